package dev.rightfit.e2e.streaming;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rightfit.api.ApiNames;
import dev.rightfit.e2e.harness.Audit;
import dev.rightfit.e2e.harness.Cluster;
import dev.rightfit.e2e.harness.PipelineHandle;
import dev.rightfit.e2e.harness.Sandbox;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.readiness.Readiness;
import java.time.Duration;
import java.util.List;

/** A streaming pipeline on the cluster. In its spec, IDLE stands for a command that runs until it is stopped. */
record Pools(Sandbox sandbox, PipelineHandle pipeline) {
    private static final String IDLE = "command: [sh, -c, 'trap exit TERM; sleep 3600 & wait']";
    private static final Duration REST = Duration.ofSeconds(6);

    static Pools start(Sandbox sandbox, String name, String spec) {
        return new Pools(sandbox, sandbox.pipeline(name)).edit(spec);
    }

    Pools edit(String spec) {
        sandbox.start(pipeline.name(), "mode: Streaming\n" + spec.replace("IDLE", IDLE));
        return this;
    }

    Pools awaitReady() {
        pipeline.awaitCondition("Ready");
        return this;
    }

    List<Deployment> deployments() {
        return sandbox.client()
                .apps()
                .deployments()
                .withLabel(ApiNames.PIPELINE_LABEL, pipeline.name())
                .list()
                .getItems();
    }

    String nameOf(String step) {
        return pipeline.stage(step).pool().deployment();
    }

    Deployment deployment(String step) {
        return sandbox.client().apps().deployments().withName(nameOf(step)).require();
    }

    int replicas(String step) {
        return deployment(step).getSpec().getReplicas();
    }

    List<String> podNames(String step) {
        return pipeline.pods(step).stream()
                .map(pod -> pod.getMetadata().getName())
                .sorted()
                .toList();
    }

    /** Whether the pool has just so many pods, all ready. */
    boolean runs(String step, int count) {
        List<Pod> pods = pipeline.pods(step);
        return pods.size() == count
                && pods.stream().allMatch(pod -> !pod.isMarkedForDeletion() && Readiness.isPodReady(pod));
    }

    void awaitPods(String step, int count) {
        Cluster.await(count + " ready pods of " + step).until(() -> runs(step, count));
    }

    void awaitNewPods(String step, int count, List<String> old) {
        Cluster.await(count + " new pods of " + step)
                .until(() -> podNames(step).stream().noneMatch(old::contains) && runs(step, count));
    }

    void kubectl(String... arguments) {
        sandbox.kubectl(arguments).ok();
    }

    /** The operator's writes, once it has made none for a while. */
    List<String> awaitRest() {
        return Audit.awaitRest(sandbox);
    }

    /** Makes the operator look at the pipeline again, and fails if it writes anything. */
    void assertNoWriteSince(List<String> writes) {
        kubectl("annotate", "--overwrite", "rfp", pipeline.name(), "example.com/look=" + System.nanoTime());
        kubectl("annotate", "--overwrite", "deployments", "--all", "example.com/look=" + System.nanoTime());
        Cluster.await("a quiet spell").pollDelay(REST).until(() -> true);
        assertThat(writes).isNotEmpty();
        assertThat(Audit.writesIn(sandbox)).isEqualTo(writes);
    }
}
