package dev.rightfit.discovery.gpu;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rightfit.discovery.FakeHost;
import dev.rightfit.discovery.report.DiscoveryResult;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AmdGpusTest {
    private FakeHost host;

    @BeforeEach
    void makeHost(@TempDir Path root) {
        host = new FakeHost(root);
        host.file("dev/kfd", "");
    }

    private DiscoveryResult discover(long amount) {
        return host.gpus(amount, "amd.com/gpu", Map.of());
    }

    private void grant(int... minors) {
        for (int minor : minors) {
            host.file("dev/dri/renderD" + minor, "");
        }
    }

    private void node(int number, int simdCount, int minor, String uniqueId) {
        host.file(
                "sys/class/kfd/kfd/topology/nodes/" + number + "/properties",
                "simd_count %d\ndevice_id 29857\ndrm_render_minor %d\nunique_id %s\n"
                        .formatted(simdCount, minor, uniqueId));
    }

    private static List<String> ranks(DiscoveryResult result) {
        return result.devices().stream()
                .map(gpu ->
                        gpu.properties().get("index") + "=" + gpu.properties().get("renderNode"))
                .toList();
    }

    @Test
    void ranksRenderNodesByNumberWithoutATopology() {
        grant(136, 129);
        host.file("dev/dri/card1", "");

        assertThat(ranks(discover(2))).containsExactly("0=/dev/dri/renderD129", "1=/dev/dri/renderD136");
    }

    @Test
    void ranksOnlyGrantedGpusInTheTopologysOrder() {
        node(0, 0, 0, "0");
        node(2, 304, 144, "21");
        node(3, 304, 128, "22");
        node(10, 304, 136, "23");
        grant(136, 144, 200);

        assertThat(ranks(discover(2))).containsExactly("0=/dev/dri/renderD144", "1=/dev/dri/renderD136");
        assertThat(discover(3).error()).contains("2 of the 3");
    }

    @Test
    void skipsNodesThatCannotBeOpenedOrRead() {
        host.folder("sys/class/kfd/kfd/topology/nodes/1/properties");
        node(2, 304, 128, "1");
        node(3, 304, 129, "2");
        host.folder("dev/dri/renderD128");
        grant(129);

        assertThat(ranks(discover(1))).containsExactly("0=/dev/dri/renderD129");
    }

    @Test
    void partitionsOfOneCardStayApartAndHugeIdsSurvive() {
        node(1, 152, 128, "18446744073709551614");
        node(2, 152, 129, "18446744073709551614");
        node(3, 304, 130, "18446744073709551615");
        grant(128, 129, 130);

        assertThat(discover(3).ids()).containsExactly("0", "1", "GPU-ffffffffffffffff");
    }

    @Test
    void theKeyChoosesTheVendorAndNoKeyTriesBoth() {
        grant(128);

        assertThat(host.gpus(1, "nvidia.com/gpu", Map.of()).error()).contains("0 of the 1");
        assertThat(host.gpus(1, null, Map.of()).ids()).containsExactly("0");
    }
}
