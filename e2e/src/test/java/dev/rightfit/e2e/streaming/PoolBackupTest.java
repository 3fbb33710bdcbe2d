package dev.rightfit.e2e.streaming;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rightfit.e2e.harness.Backup;
import dev.rightfit.e2e.harness.Cluster;
import dev.rightfit.e2e.harness.EndToEnd;
import dev.rightfit.e2e.harness.Sandbox;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.List;
import org.junit.jupiter.api.Test;

@EndToEnd
class PoolBackupTest {
    @Test
    void restoredPoolsStartAtOnceAndAStatusThatArrivesLaterRollsNone(Sandbox sandbox) {
        Pools pools = Pools.start(sandbox, "saved", "steps: [{name: work, IDLE, autoscale: {max: 2}}]")
                .awaitReady();
        var backup = new Backup(sandbox, pools.pipeline());
        backup.loseOriginal();

        Pod restored = backup.restorePod();
        backup.restoreSpec();
        pools.awaitReady();
        Cluster.await("the restored pod to go")
                .until(() -> sandbox.client().resource(restored).get() == null);
        pools.awaitPods("work", 1);
        List<String> pods = pools.podNames("work");
        backup.restoreStatus();

        String uid = pools.pipeline().get().at("/metadata/uid").asText();
        pools.pipeline().await("its new UID", status -> uid.equals(status.uid()));
        pools.awaitReady().awaitRest();
        assertThat(pools.podNames("work")).isEqualTo(pods);
        assertThat(sandbox.kubectl("get", "deploy,hpa", "-l", Backup.EXCLUDE_LABEL + "=true", "-o", "name")
                        .ok())
                .hasLineCount(2);
    }
}
