package dev.rightfit.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rightfit.api.status.Phase;
import dev.rightfit.api.status.StageState;
import dev.rightfit.e2e.harness.Cluster;
import dev.rightfit.e2e.harness.EndToEnd;
import dev.rightfit.e2e.harness.Journal;
import dev.rightfit.e2e.harness.PipelineHandle;
import dev.rightfit.e2e.harness.Sandbox;
import org.junit.jupiter.api.Test;

/** Retries and the three time limits. */
@EndToEnd
class LimitsOfTimeTest {
    @Test
    void eachShardHasItsRetriesAndAnAttemptItsTimeout(Sandbox sandbox) {
        Journal journal = sandbox.journal();
        PipelineHandle flaky = sandbox.start("flaky", """
                retries: 1
                steps: [{name: flaky, parallelism: 2, command: [sh, -c, '/journal/step; ! mkdir /journal/tried$RIGHTFIT_SHARD']}]
                """);
        PipelineHandle slow =
                sandbox.start("slow", "attemptTimeout: 5s\nsteps: [{name: slow, command: [sleep, '600']}]");

        assertThat(slow.awaitPhase(Phase.FAILED).message()).contains("Step slow, shard 0", "attemptTimeout");
        flaky.awaitSuccess();
        assertThat(EditsTest.startsOf(journal)).containsExactlyInAnyOrder("flaky 0", "flaky 0", "flaky 1", "flaky 1");
    }

    @Test
    void theDeadlineStopsTheRunAndRaisingItGoesOn(Sandbox sandbox) {
        Journal journal = sandbox.journal();
        PipelineHandle pipeline = sandbox.start(
                "late", "steps: [{name: a, command: [/journal/step]}, {name: b, command: [/journal/step, go]}]");
        pipeline.await("a's end", status -> "1/2".equals(status.progress()));
        journal.awaitStarts("b", 1);

        assertThat(pipeline.patch("spec: {deadline: 2s}")
                        .awaitCondition("Failed")
                        .message())
                .contains("deadline of 2s");
        Cluster.await("its pod to go").until(() -> pipeline.pods().isEmpty());
        journal.open("go");
        pipeline.patch("spec: {deadline: 1h}").awaitSuccess();

        assertThat(journal.starts()).containsExactly("a", "b", "b");
    }

    @Test
    void pendingTimeoutFailsAStageThatStaysStuck(Sandbox sandbox) {
        PipelineHandle pipeline = sandbox.start(
                "stuck", "pendingTimeout: 3s\nsteps: [{name: big, command: ['true'], hints: {cpu_count: 500}}]");

        assertThat(pipeline.awaitPhase(Phase.FAILED).message())
                .contains("pendingTimeout of 3s", "Step big", "Insufficient cpu", "cpu_count");
        Cluster.await("its Job to go").until(() -> pipeline.jobs().isEmpty());
    }

    @Test
    void theDeadlineHoldsWhileTheRestOfTheSpecIsInvalid(Sandbox sandbox) {
        Journal journal = sandbox.journal();
        PipelineHandle pipeline = sandbox.start("late", "steps: [{name: a, command: [/journal/step, never]}]");
        journal.awaitStarts("a", 1);

        pipeline.patch("spec: {deadline: 2s, hints: {min_ram: 512m}}");

        assertThat(pipeline.awaitStage("a", "failed", stage -> stage.state() == StageState.FAILED)
                        .reason())
                .isEqualTo("DeadlineExceeded");
        Cluster.await("its pod to go").until(() -> pipeline.pods().isEmpty());
        assertThat(journal.starts()).containsExactly("a");
    }
}
