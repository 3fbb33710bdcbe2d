package dev.rightfit.e2e.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rightfit.e2e.harness.Cluster;
import dev.rightfit.e2e.harness.Operator;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** The leading operator, with its process found beforehand, so that a kill lands within a millisecond. */
record Leader(Pod pod, List<ProcessHandle> processes) {
    /** Waits for one whose process lives: a pod's status may still name one that was killed. */
    static Leader await() {
        return Cluster.await("a live leader").until(() -> of(Operator.awaitLeader()), Leader::isAlive);
    }

    /** A leader ends by itself if the API server is away for long. */
    Leader orSuccessor() {
        return isAlive() ? this : await();
    }

    private boolean isAlive() {
        return processes.stream().anyMatch(ProcessHandle::isAlive);
    }

    /** Sends SIGKILL. The kubelet starts it again, and it takes up the lease that still has its name. */
    void crash() {
        processes.forEach(ProcessHandle::destroyForcibly);
        Cluster.await("the leader to end").pollInterval(Duration.ofMillis(10)).until(() -> !isAlive());
    }

    /** Sends SIGKILL and has its pod replaced. No standby takes over until {@link #letStandbyIn}. */
    void kill() {
        crash();
        Operator.lease()
                .patch(
                        PatchContext.of(PatchType.JSON_MERGE),
                        "{\"spec\": {\"holderIdentity\": \"nobody\", \"renewTime\": \"2999-01-01T00:00:00.000000Z\"}}");
        // The kubelet would start it again only after a growing pause.
        Cluster.client().resource(pod).withGracePeriod(0).delete();
    }

    static void letStandbyIn() {
        Operator.lease().delete();
    }

    /** The test cluster's containers are processes of this machine, each in a control group named by its ID. */
    private static Leader of(Pod pod) {
        String id = Operator.container(pod).getContainerID().replaceFirst(".*//", "");
        assertThat(id).matches("[0-9a-f]{64}");
        return new Leader(
                pod,
                ProcessHandle.allProcesses()
                        .filter(process -> groupsOf(process).contains(id))
                        .toList());
    }

    private static String groupsOf(ProcessHandle process) {
        try {
            return Files.readString(Path.of("/proc/" + process.pid() + "/cgroup"));
        } catch (IOException endedMeanwhile) {
            return "";
        }
    }
}
