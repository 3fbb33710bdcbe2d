package dev.rightfit.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rightfit.e2e.harness.Cluster;
import dev.rightfit.e2e.harness.EndToEnd;
import dev.rightfit.e2e.harness.HangingWebhook;
import dev.rightfit.e2e.harness.PipelineHandle;
import dev.rightfit.e2e.harness.Sandbox;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

@EndToEnd
class HangingWebhookTest {
    private static final String SPEC = """
            order: Parallel
            steps: [{name: a, command: ['true']}, {name: b, command: ['true']}, {name: c, command: ['true']}]
            """;

    @Test
    void thoseBehindItSayWhyAndOthersGoOn(Sandbox behind, Sandbox elsewhere) {
        var webhook = new HangingWebhook(Cluster.client(), behind.name());
        List<PipelineHandle> held =
                IntStream.range(0, 8).mapToObj(i -> behind.start("p" + i, SPEC)).toList();

        elsewhere.start("free", "steps: [{name: a, command: ['true']}]").awaitSuccess();
        for (PipelineHandle pipeline : held) {
            assertThat(pipeline.awaitReason("Refused").message()).contains(HangingWebhook.NAME);
        }

        held.stream()
                .skip(1)
                .forEach(pipeline ->
                        behind.kubectl("delete", "rfp", pipeline.name()).ok());
        webhook.remove();
        assertThat(held.get(0).awaitSuccess().ledger().attempts()).isEqualTo(3);
    }
}
