package dev.rightfit.discovery.script;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rightfit.discovery.FakeHost;
import dev.rightfit.discovery.process.ProcessTable;
import dev.rightfit.discovery.report.DiscoveryResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DiscoveryScriptTest {
    /** Starts a child, an orphan, an orphan with no environment, and an orphan in a new session, and lists them. */
    private static final String BROOD = """
            sleep 600 & echo $! >> "$PIDS"
            (sleep 600 & echo $! >> "$PIDS")
            (env -i PATH="$PATH" sleep 600 & echo $! >> "$PIDS")
            (setsid sleep 600 & echo $! >> "$PIDS")
            """;

    private FakeHost host;
    private Path pids;

    @BeforeEach
    void makeHost(@TempDir Path root) {
        host = new FakeHost(root);
        pids = host.file("pids", "");
        host.set("PIDS", pids).set("RIGHTFIT_SCRIPTS_DIR", host.folder("my scripts"));
    }

    private DiscoveryResult run(long amount, String body) {
        return run(amount, body, "", "2 min");
    }

    private DiscoveryResult run(long amount, String body, String args, String timeout) {
        host.script("my scripts/find.sh", body);
        return host.gpus(
                amount,
                null,
                Map.of(
                        "discovery-script.path",
                        "find.sh",
                        "discovery-script.args",
                        args,
                        "discovery-script.timeout",
                        timeout));
    }

    private DiscoveryResult runPath(Object path) {
        return host.gpus(1, null, Map.of("discovery-script.path", path.toString()));
    }

    private void assertBroodIsGone() throws IOException {
        assertThat(Files.readAllLines(pids))
                .hasSize(4)
                .noneMatch(pid -> ProcessHandle.of(Long.parseLong(pid))
                        .filter(ProcessTable::isRunning)
                        .isPresent());
    }

    @Test
    void getsTheAmountAndThenTheArgsThroughNoShell() {
        assertThat(run(2, "IFS=,; echo \"$*\"", "  --flag\t$HOME;id  * ", "2 min")
                        .ids())
                .containsExactly("2", "--flag", "$HOME;id", "*");
    }

    @Test
    void isAChildOfThisProcessAsFlinksCoordinationExpects() {
        assertThat(run(1, "echo $PPID").ids())
                .containsExactly(Long.toString(ProcessHandle.current().pid()));
    }

    @Test
    void seesTheEndOfItsInput() {
        assertThat(run(1, "cat; echo 4").ids()).containsExactly("4");
    }

    @Test
    void relativePathsStartAtTheConfigMapElseAtFlinkHome() {
        host.script("flink/plugins/mine/find.sh", "echo flink");
        host.script("my scripts/find.sh", "echo configmap");
        host.set("FLINK_HOME", host.folder("flink"));

        assertThat(runPath("plugins/mine/find.sh").ids()).containsExactly("configmap");
        host.set("RIGHTFIT_SCRIPTS_DIR", "");
        assertThat(runPath("plugins/mine/find.sh").ids()).containsExactly("flink");
    }

    @Test
    void aScriptThatCannotRunIsNamedWithTheCure() throws IOException {
        assertThat(runPath("gone.sh").error()).contains("my scripts/gone.sh does not exist");
        assertThat(runPath(host.file("plain.sh", "echo 0")).error()).contains("plain.sh is not executable", "chmod +x");
        Path fromWindows = Files.writeString(host.script("crlf.sh", ""), "#!/bin/sh\r\necho 0\r\n");
        assertThat(runPath(fromWindows).error()).contains("crlf.sh", "line endings");
        assertThat(runPath(" ").error()).contains("param.discovery-script.path is empty");
    }

    @Test
    void aNonZeroExitGivesNoInformationAndQuotesBothStreams() {
        DiscoveryResult result = run(1, "echo 0; echo 'no licence' >&2; exit 3");

        assertThat(result.devices()).isEmpty();
        assertThat(result.error())
                .isEqualTo("discovery script find.sh exited with code 3; stdout: 0; stderr: no licence");
    }

    @Test
    void tooFewIndexesAreAFailure() {
        DiscoveryResult result = run(2, "echo 1,1; echo 'card 2 is off' >&2");

        assertThat(result.devices()).isEmpty();
        assertThat(result.error()).contains("too few indexes: 1 of the 2", "card 2 is off");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aHangIsKilledWithAllThatItStarted() throws IOException {
        DiscoveryResult result = run(1, "trap '' TERM; echo 'waiting for the bus' >&2\n" + BROOD + "wait", "", "3s");

        assertThat(result.error()).contains("timed out after 3s", "waiting for the bus");
        assertBroodIsGone();
    }

    @ParameterizedTest
    @ValueSource(strings = {"yes", "yes 'in a loop' >&2"})
    @EnabledOnOs(OS.LINUX)
    void aFloodIsKilledWithAllThatItStarted(String flood) throws IOException {
        DiscoveryResult result = run(1, "echo 'in a loop' >&2\n" + BROOD + flood);

        assertThat(result.error())
                .contains("printed more than 1 MiB", "in a loop")
                .hasSizeLessThan(2000);
        assertBroodIsGone();
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void whatASuccessfulScriptLeavesBehindIsKilledToo() throws IOException {
        assertThat(run(1, BROOD + "echo 7").ids()).containsExactly("7");
        assertBroodIsGone();
    }

    @Test
    void aBadTimeoutNamesTheParam() {
        assertThat(run(1, "echo 0", "", "soon").error())
                .startsWith("param.discovery-script.timeout is \"soon\": write a duration");
        assertThat(run(1, "echo 0", "", "0").error()).startsWith("param.discovery-script.timeout is 0");
    }
}
