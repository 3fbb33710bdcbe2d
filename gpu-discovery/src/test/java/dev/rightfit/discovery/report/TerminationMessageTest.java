package dev.rightfit.discovery.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rightfit.discovery.json.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TerminationMessageTest {
    private static List<Device> gpus(int count) {
        return IntStream.range(0, count)
                .mapToObj(n -> Device.indexed(n).with("uuid", "GPU-%036d".formatted(n)))
                .toList();
    }

    private static String message(List<DiscoveryResult> results) throws IOException {
        byte[] bytes = TerminationMessage.of(results);
        assertThat(bytes.length).isLessThanOrEqualTo(640);
        String text = new String(bytes, UTF_8);
        Json.read(text, json -> json.skipChildren());
        return text;
    }

    @Test
    void namesEachDeviceByUuidElseIndex() throws IOException {
        List<Device> devices = List.of(Device.indexed(0).with("uuid", "GPU-a"), Device.indexed(1));

        assertThat(message(List.of(DiscoveryResult.of("gpu", devices), DiscoveryResult.failed("fpga", "no \"port\""))))
                .isEqualTo("""
                {"resources":[{"name":"gpu","count":2,"ids":["GPU-a","1"]},\
                {"name":"fpga","count":0,"ids":[],"error":"no \\"port\\""}]}""");
    }

    @Test
    void cutsIdsAndKeepsTheCountTrue() throws IOException {
        assertThat(message(List.of(DiscoveryResult.of("gpu", gpus(64)))))
                .contains("\"count\":64", "%036d".formatted(12))
                .doesNotContain("%036d".formatted(63));
    }

    @Test
    void keepsTheCauseAndTheScriptsLastWords() throws IOException {
        assertThat(message(List.of(DiscoveryResult.failed("gpu", "the cause " + "x".repeat(3000) + " last words"))))
                .contains("the cause", "last words");
    }

    @Test
    void alwaysFitsAndNeverHidesThatSomethingFailed() throws IOException {
        Random random = new Random(7);
        for (int round = 0; round < 60; round++) {
            List<DiscoveryResult> results = new ArrayList<>();
            for (int n = random.nextInt(25); n > 0; n--) {
                results.add(DiscoveryResult.of("r" + n + "n".repeat(random.nextInt(50)), gpus(random.nextInt(20))));
            }
            results.add(
                    random.nextInt(results.size() + 1),
                    DiscoveryResult.failed("bad", "\"é\n😀".repeat(1 + random.nextInt(300))));

            assertThat(message(results)).contains("{\"name\":\"bad\",\"count\":0,\"ids\":[],\"error\":");
        }
    }
}
