package dev.rightfit.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rightfit.api.status.StageState;
import dev.rightfit.api.status.StageStatus;
import dev.rightfit.e2e.harness.EndToEnd;
import dev.rightfit.e2e.harness.PipelineHandle;
import dev.rightfit.e2e.harness.Sandbox;
import org.junit.jupiter.api.Test;

/** A shard that will not run again is reported while the others still run, since they may wait for it for ever. */
@EndToEnd
class DeadShardTest {
    private static final String SPEC = """
            steps:
              - name: train
                parallelism: 2
                command: [sh, -c, '[ $RIGHTFIT_SHARD = 0 ] && exec sleep 600; echo last words; %s']
            """;

    @Test
    void oneThatFailed(Sandbox sandbox) {
        StageStatus stage = awaitReport(sandbox.start("failed", SPEC.formatted("exit 1")), "StepFailed");

        assertThat(stage.message()).contains("shard 1", "last words");
    }

    @Test
    void oneThatWaitsToGrow(Sandbox sandbox) {
        String spec = SPEC.formatted("exec dd if=/dev/zero of=/dev/null bs=300M count=1")
                + "onOutOfMemory: Grow\nhints: {max_ram: 1Gi}";

        StageStatus stage = awaitReport(sandbox.start("killed", spec), "OutOfMemory");

        assertThat(stage.message()).contains("shard 1", "memory");
    }

    private static StageStatus awaitReport(PipelineHandle pipeline, String reason) {
        StageStatus stage = pipeline.awaitStage(
                "train",
                "running with " + reason,
                seen -> seen.state() == StageState.RUNNING && reason.equals(seen.reason()));
        assertThat(pipeline.status().message()).contains("shard 1");
        assertThat(pipeline.awaitEvent(reason).getType()).isEqualTo("Warning");
        return stage;
    }
}
