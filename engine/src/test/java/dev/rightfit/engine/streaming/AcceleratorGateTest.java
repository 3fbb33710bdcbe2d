package dev.rightfit.engine.streaming;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.Pod;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AcceleratorGateTest {
    private static final String SPEC = """
            maxAccelerators: 4
            steps:
              - {name: keda, hints: {gpu: 1}, autoscale: {external: true, min: 0}}
              - {name: fixed, hints: {gpu: 2}}
            """;

    private final FakeNamespace cluster = new FakeNamespace(SPEC);

    @Test
    void aTerminatingPodKeepsItsRoomUntilItHasEnded() {
        fill("keda", 2);
        Pod old = fill("fixed", 1).get(0);
        old.getMetadata().setDeletionTimestamp(FakeNamespace.START.toString());
        Pod replacement = cluster.addPod("fixed");

        assertThat(cluster.admit()).isEmpty();
        assertThat(cluster.report().status().accelerators()).isEqualTo(4);
        assertThat(cluster.status.stages().get(1).reason()).isEqualTo("Throttled");

        old.getStatus().setPhase("Failed");
        assertThat(cluster.admit()).containsExactly(replacement);
    }

    @Test
    void anExternalAutoscalerCannotTakeAnotherPoolsShare() {
        assertThat(fill("keda", 9)).hasSize(2);
        assertThat(cluster.reconcile()).isEmpty();
        assertThat(fill("fixed", 1)).hasSize(1);
    }

    @Test
    void anEditThatShrinksAShareScalesTheExternalPoolDown() {
        fill("keda", 2);

        cluster.edit(SPEC.replace("4", "3"));

        assertThat(cluster.replicas("keda")).isOne();
    }

    @Test
    void theLastCapHoldsWhileTheSpecIsInvalid() {
        cluster.edit(SPEC.replace("4", "40") + "retries: 1");

        assertThat(fill("keda", 9)).hasSize(2);
    }

    @Test
    void noPodPassesWhileSuspended() {
        cluster.addPod("fixed");

        cluster.edit(SPEC + "suspend: true");

        assertThat(cluster.admit()).isEmpty();
    }

    @Test
    void theOldPodsOfAStepThatGaveUpItsGpusStayGated() {
        fill("keda", 5);

        cluster.edit(SPEC.replace("hints: {gpu: 1}, ", ""));

        assertThat(cluster.admit()).isEmpty();
    }

    @Test
    void aPoolWhoseEditIsRefusedStillGetsItsPodsReplaced() {
        Pod replacement = cluster.addPod("fixed");

        cluster.editWithoutWrites(SPEC + "image: other");

        assertThat(cluster.admit()).isEmpty();
        assertThat(cluster.admit("fixed")).containsExactly(replacement);
    }

    private List<Pod> fill(String step, int replicas) {
        cluster.scale(step, replicas);
        Stream.generate(() -> step).limit(replicas).forEach(cluster::addPod);
        return cluster.admit();
    }
}
