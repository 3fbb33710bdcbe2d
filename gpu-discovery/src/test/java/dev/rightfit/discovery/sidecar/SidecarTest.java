package dev.rightfit.discovery.sidecar;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rightfit.discovery.FakeHost;
import dev.rightfit.discovery.Host;
import dev.rightfit.discovery.folder.ReportFolder;
import dev.rightfit.discovery.report.Device;
import dev.rightfit.discovery.report.DiscoveryResult;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class SidecarTest {
    @TempDir
    Path root;

    private static Socket connect(ReportServer server, int lastByte) throws IOException {
        return new Socket(
                InetAddress.getByAddress(new byte[] {127, 0, 0, (byte) lastByte}),
                URI.create(server.url()).getPort());
    }

    private static String ask(ReportServer server, String requestLine) throws IOException {
        try (Socket socket = connect(server, 1)) {
            socket.getOutputStream().write((requestLine + " HTTP/1.0\r\n\r\n").getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    @Test
    void servesAReportOnceItIsWrittenEvenBesideAStalledClient() throws IOException {
        ReportFolder folder = new ReportFolder(root);
        try (ReportServer server = ReportServer.start(folder, 0);
                Socket stalled = connect(server, 1)) {
            stalled.getOutputStream().write('G');
            assertThat(ask(server, "GET /v1/resources/gpu")).contains(" 404 ");

            DiscoveryResult.of("gpu", List.of(Device.indexed(0).with("name", "Ä \"1\"")))
                    .writeTo(folder);

            assertThat(ask(server, "GET /v1/resources/gpu"))
                    .contains(" 200 ", "application/json")
                    .endsWith(Files.readString(root.resolve("gpu.json")));
            assertThat(ask(server, "DELETE /v1/resources/gpu")).contains(" 405 ");
        }
    }

    @Test
    void servesNothingOutsideItsFolder() throws IOException {
        Files.writeString(root.resolve("other.json"), "[]");
        try (ReportServer server =
                ReportServer.start(new ReportFolder(Files.createDirectory(root.resolve("reports"))), 0)) {
            assertThat(ask(server, "GET /v1/resources/../other")).contains(" 404 ");
            assertThat(ask(server, "GET /v1/resources/..%2Fother")).contains(" 404 ");
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void listensOnOneAddressOnly() throws IOException {
        try (ReportServer server = ReportServer.start(new ReportFolder(root), 0)) {
            assertThatThrownBy(() -> connect(server, 2).close()).isInstanceOf(ConnectException.class);
        }
    }

    @Test
    void aTakenPortIsNamedWithTheCure() throws IOException {
        try (ReportServer other = ReportServer.start(new ReportFolder(root), 0)) {
            Host host = new Host(
                    root, Map.of("RIGHTFIT_DISCOVERY_URL", other.url(), "RIGHTFIT_RESOURCES_DIR", root.toString()));

            assertThatThrownBy(() -> Sidecar.start(host)).hasMessageContainingAll(other.url(), "discovery.port");
        }
    }

    @Test
    void endsWellOnSigterm() throws Exception {
        ProcessBuilder builder =
                new ProcessBuilder(FakeHost.java(root.toString(), "dev.rightfit.discovery.command.Main", "sidecar"));
        builder.environment()
                .putAll(Map.of(
                        "RIGHTFIT_DISCOVERY_URL", "http://127.0.0.1:0", "RIGHTFIT_RESOURCES_DIR", root.toString()));
        Process sidecar = builder.start();
        try {
            assertThat(sidecar.errorReader().lines().anyMatch(line -> line.startsWith("serving")))
                    .isTrue();
            assertThat(sidecar.isAlive()).isTrue();

            sidecar.destroy();

            assertThat(sidecar.waitFor()).isZero();
        } finally {
            sidecar.destroyForcibly();
        }
    }
}
