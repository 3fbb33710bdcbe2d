package dev.rightfit.discovery.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rightfit.discovery.FakeHost;
import dev.rightfit.discovery.folder.ReportFolder;
import dev.rightfit.discovery.probe.ResourceRequest;
import dev.rightfit.discovery.process.ToolRun;
import dev.rightfit.discovery.report.DiscoveryResult;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FpgaExampleTest {
    @TempDir
    static Path built;

    private static FakeHost host;

    @BeforeAll
    static void build() throws Exception {
        run(
                List.of("../examples/fpga-plugin/build", "target/classes", built.toString()),
                Map.of("JAVA_HOME", System.getProperty("java.home")));
        host = new FakeHost(built).set("RIGHTFIT_PLUGINS_DIR", built.resolve("plugins"));
        host.file("dev/dfl-port.3", "");
    }

    private static String run(List<String> command, Map<String, String> variables) throws Exception {
        Map<String, String> environment = new HashMap<>(System.getenv());
        environment.putAll(variables);
        return ToolRun.of(command, environment, Duration.ofMinutes(3)).outputOrFail(command.get(0));
    }

    private static DiscoveryResult discover(long amount) {
        return host.discover(new ResourceRequest(
                "fpga",
                amount,
                null,
                "example.fpga.FpgaDriverFactory",
                Map.of("device-folder", built.resolve("dev").toString(), "bitstream", "fft")));
    }

    @Test
    void itsPropertiesReachAJavaTaskThroughTheClient() throws Exception {
        Path reports = host.folder("reports");
        discover(1).writeTo(new ReportFolder(reports));

        String printed = run(
                FakeHost.java(built.resolve("classes").toString(), "example.fpga.FpgaTask"),
                Map.of("RIGHTFIT_RESOURCES_DIR", reports.toString()));

        assertThat(printed).isEqualTo("FPGA 0 at " + built + "/dev/dfl-port.3, bitstream fft\n");
    }

    @Test
    void itsFailureIsReportedInItsOwnWords() {
        assertThat(discover(2).error())
                .contains("example.fpga.FpgaDriverFactory failed", "has 1 FPGA ports, and the step needs 2");
    }
}
