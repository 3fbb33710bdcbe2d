package dev.rightfit.e2e.streaming;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rightfit.e2e.harness.Cluster;
import dev.rightfit.e2e.harness.EndToEnd;
import dev.rightfit.e2e.harness.PipelineHandle;
import dev.rightfit.e2e.harness.Sandbox;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What others do to the claim of a templated workspace. */
@EndToEnd
class PoolWorkspaceTest {
    private static final String SPEC = """
            workspace: {volumeClaimTemplate: {spec: {accessModes: [ReadWriteOnce], resources: {requests: {storage: 1Mi}}}}}
            steps: [{name: work, IDLE, env: [{name: V, value: '%d'}]}]
            """;

    @Test
    void aDeletedOneIsNotReplacedByAnEmptyOne(Sandbox sandbox) {
        Pools pools = Pools.start(sandbox, "lost", SPEC.formatted(1)).awaitReady();

        pools.kubectl("delete", "pvc", "--all", "--wait=false");
        // A claim stays for as long as a pod uses it.
        pools.kubectl("delete", "pods", "--all");

        pools.pipeline().awaitReason("WorkspaceLost");
        Cluster.await("the claim to go").until(() -> claimUids(sandbox).isEmpty());
        pools.awaitRest();
        assertThat(claimUids(sandbox)).isEmpty();
        assertThat(PipelineHandle.isTrue(pools.pipeline().awaitReason("WorkspaceLost"), "Ready"))
                .isFalse();
    }

    @Test
    void oneWhoseOwnerWasTakenOffIsUsedAsItIs(Sandbox sandbox) {
        Pools pools = Pools.start(sandbox, "kept", SPEC.formatted(1)).awaitReady();
        List<String> claims = claimUids(sandbox);
        List<String> pods = pools.podNames("work");
        String claim = sandbox.kubectl("get", "pvc", "-o", "name").ok().strip();

        pools.kubectl("patch", claim, "--type=merge", "-p", "metadata: {ownerReferences: null}");
        pools.edit(SPEC.formatted(2));

        pools.awaitNewPods("work", 1, pods);
        pools.awaitReady();
        assertThat(pools.awaitRest())
                .filteredOn(write -> write.startsWith("create persistentvolumeclaims"))
                .hasSizeLessThan(3);
        assertThat(claimUids(sandbox)).hasSize(1).isEqualTo(claims);
    }

    private static List<String> claimUids(Sandbox sandbox) {
        return sandbox.client().persistentVolumeClaims().list().getItems().stream()
                .map(claim -> claim.getMetadata().getUid())
                .toList();
    }
}
