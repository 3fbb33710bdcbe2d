package dev.rightfit.e2e;

import static java.util.concurrent.CompletableFuture.supplyAsync;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.rightfit.api.status.Phase;
import dev.rightfit.api.status.StageState;
import dev.rightfit.e2e.harness.Command;
import dev.rightfit.e2e.harness.EndToEnd;
import dev.rightfit.e2e.harness.PipelineHandle;
import dev.rightfit.e2e.harness.Sandbox;
import dev.rightfit.e2e.harness.Yaml;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@EndToEnd
class StatusAndLogsTest {
    private static final String TALKATIVE = """
            steps:
              - name: index
                parallelism: 2
                steps:
                  - {name: Decode, command: [sh, -c, 'echo "one $RIGHTFIT_SHARD"; sleep 4; echo "two é"']}
                  - {name: embed, exchange: Forward, command: [sh, -c, 'printf three >&2']}
              - {name: publish, command: [echo, four]}
            """;

    @Test
    void aRunIsFollowedToItsEndAndItsLogsAreFoundByStep(Sandbox sandbox) {
        PipelineHandle run = sandbox.start("talk", TALKATIVE);
        var followed = inBackground(sandbox, "logs", "talk", "-f");

        String watched = sandbox.rightfit("status", "talk", "--watch").ok();

        assertThat(watched)
                .contains("talk: Succeeded, 3/3 steps done")
                .containsPattern(
                        "index/Decode +Succeeded +2/2 done +10m +16Mi +- +\\d.*\n\\+ index/embed +Succeeded +2/2 done\n");
        assertThat(followed.join().ok().lines())
                .hasSize(7)
                .containsSubsequence("[index/Decode 0] one 0", "[index/Decode 0] two é", "[index/embed 0] three")
                .containsSubsequence("[index/Decode 1] one 1", "[index/Decode 1] two é", "[index/embed 1] three")
                .contains("[publish 0] four");
        assertThat(sandbox.rightfit("logs", "talk", "index/Decode", "--shard", "1")
                        .ok())
                .isEqualTo("one 1\ntwo é\n");
        assertThat(sandbox.rightfit("logs", "talk", "index", "--shard", "2").refusal())
                .contains("no shard 2; write 0 to 1");

        JsonNode rendered = Yaml.parse(Command.rightfit("render", "-", "-o", "json")
                .input(run.get().toString())
                .run()
                .ok());
        JsonNode planned = rendered.at("/items/1/spec/template/spec/containers/0");
        JsonNode real = new ObjectMapper()
                .valueToTree(
                        run.pods("publish").get(0).getSpec().getContainers().get(0));
        assertThat(real.get("resources")).isEqualTo(planned.get("resources"));
        // The API server drops an empty value.
        assertThat(real.get("env"))
                .containsAll(planned.get("env")
                        .valueStream()
                        .filter(variable ->
                                !variable.path("value").asText("set").isEmpty())
                        .toList());
    }

    @Test
    void aStuckStageSaysWhyAndAFailureIsTheWatchsExitCode(Sandbox sandbox) {
        String spec = "steps: [{name: train, hints: {min_ram: %s}, command: [sh, -c, 'echo diverged; exit 3']}]";
        sandbox.start("sad", spec.formatted("100TB")).awaitMessage("Insufficient memory");

        assertThat(sandbox.rightfit("status", "sad").ok())
                .containsPattern("train +Scheduling \\(\\w+\\)")
                .contains("Insufficient memory", "min_ram");

        sandbox.start("sad", spec.formatted("32Mi"));
        Command.Result failed = sandbox.rightfit("status", "sad", "--watch", "-o", "html");

        assertThat(failed.exit()).as(failed.err()).isEqualTo(1);
        assertThat(failed.out()).startsWith("<!DOCTYPE html>").contains("diverged", "class=\"bar waiting\"");
        assertThat(sandbox.rightfit("logs", "sad", "train", "-f").ok()).isEqualTo("diverged\n");
    }

    @Test
    void anExpiredLoginIsToldFromAClusterThatIsDown(@TempDir Path folder) throws IOException {
        JsonNode config = Yaml.parse(Command.of("kubectl", "config", "view", "--minify", "--flatten")
                .run()
                .ok());
        config.withObject("/users/0").putObject("user").put("token", "expired");
        Path file = Files.writeString(folder.resolve("kubeconfig"), config.toString());

        Command.Result status = Command.rightfit("status", "any", "--kubeconfig", file.toString())
                .run();

        assertThat(status.exit()).isEqualTo(1);
        assertThat(status.err()).contains("does not accept your credentials").hasLineCount(1);
    }

    @Test
    void eachFusedStepShowsItsOwnState(Sandbox sandbox) {
        PipelineHandle pipeline = sandbox.start("fused", """
                steps:
                  - {name: train, command: [echo, trained]}
                  - {name: evaluate, command: [echo, evaluated]}
                  - {name: publish, command: [sh, -c, 'exit 1']}
                """);

        assertThat(pipeline.awaitPhase(Phase.FAILED).stages()).hasSize(1);

        assertThat(sandbox.rightfit("status", "fused").out())
                .containsPattern("train +Succeeded")
                .containsPattern("evaluate +Succeeded")
                .containsPattern("publish +Failed");
    }

    @Test
    void aRunThatANewRunIdStopsLeavesAnEventAndStatusShowsTheNewOne(Sandbox sandbox) {
        PipelineHandle pipeline = sandbox.start("daily", "runId: monday\nsteps: [{name: a, command: [sleep, '600']}]");
        pipeline.awaitStage("a", "running", stage -> stage.state() == StageState.RUNNING);

        pipeline.patch("spec: {runId: tuesday}").await("the new run", status -> "tuesday".equals(status.runId()));

        assertThat(pipeline.awaitEvent("RunStopped").getMessage()).contains("monday");
        assertThat(sandbox.rightfit("status", "daily").ok()).contains("tuesday");
    }

    private static CompletableFuture<Command.Result> inBackground(Sandbox sandbox, String... arguments) {
        return supplyAsync(() -> sandbox.rightfit(arguments), task -> new Thread(task).start());
    }
}
