package dev.rightfit.e2e.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rightfit.api.status.Phase;
import dev.rightfit.api.status.StageState;
import dev.rightfit.e2e.harness.Audit;
import dev.rightfit.e2e.harness.Cluster;
import dev.rightfit.e2e.harness.Command;
import dev.rightfit.e2e.harness.EndToEnd;
import dev.rightfit.e2e.harness.Journal;
import dev.rightfit.e2e.harness.Operator;
import dev.rightfit.e2e.harness.PipelineHandle;
import dev.rightfit.e2e.harness.Sandbox;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** Objects that the API server stores and the operator's types cannot hold, met in a watch and in the first list. */
@EndToEnd
@Isolated
class UnreadablePipelineTest {
    private static final String STEP = "steps: [{name: a, command: ['true']}]";

    @Test
    void eachSaysSoAndStopsNoOther(Sandbox sandbox) {
        Journal journal = sandbox.journal();
        PipelineHandle damaged = sandbox.start("damaged", "steps: [{name: work, command: [/journal/step, go]}]");
        journal.awaitStarts("work", 1);
        damaged.awaitStage("work", "running", stage -> stage.state() == StageState.RUNNING);
        Audit.awaitRest(sandbox);
        JsonNode ledger = damaged.get().at("/status/ledger");
        String pipelines = "/apis/rightfit.dev/v1alpha1/namespaces/" + sandbox.name() + "/pipelines";
        try {
            setShardTotal(sandbox, 99_999_999_999L);
            // As text throughout: this test's own parser stops at keys of 50,000 characters.
            Command.of("kubectl", "create", "--raw", pipelines, "-f", "-")
                    .input("""
                    {"apiVersion": "rightfit.dev/v1alpha1", "kind": "Pipeline", "metadata": {"name": "long-key"},
                     "spec": {"image": "i", "config": {"%s": "1"}, "steps": [{"name": "a"}]}}
                    """.formatted("k".repeat(50_001)))
                    .run()
                    .ok();
            sandbox.start("before", STEP).awaitSuccess();
            Operator.killLeader();
            sandbox.start("after", STEP).awaitSuccess();

            Cluster.await("long-key to be invalid")
                    .until(() -> field(sandbox, "long-key", "phase").equals("Invalid"));
            assertThat(field(sandbox, "long-key", "message")).isNotBlank().hasSizeLessThan(5000);
            assertThat(damaged.awaitEvent("UnreadableStatus").getType()).isEqualTo("Warning");
            assertThat(field(sandbox, "damaged", "phase")).isEqualTo("Invalid");
            assertThat(field(sandbox, "damaged", "conditions[*].reason")).contains("UnreadableStatus");
            assertThat(damaged.get().at("/status/ledger")).isEqualTo(ledger);
            assertThat(Operator.pods()).allMatch(pod -> Operator.container(pod).getRestartCount() == 0);

            setShardTotal(sandbox, 1);
            journal.open("go");
            damaged.awaitPhase(Phase.SUCCEEDED);
            assertThat(journal.starts()).containsExactly("work");
        } finally {
            sandbox.kubectl("delete", "--raw", pipelines).ok();
        }
    }

    private static void setShardTotal(Sandbox sandbox, long total) {
        String patch =
                "[{\"op\": \"replace\", \"path\": \"/status/stages/0/shards/total\", \"value\": %d}]".formatted(total);
        sandbox.kubectl("patch", "rfp", "damaged", "--subresource=status", "--type=json", "-p", patch)
                .ok();
    }

    private static String field(Sandbox sandbox, String pipeline, String path) {
        return sandbox.kubectl("get", "rfp", pipeline, "-o", "jsonpath={.status." + path + "}")
                .ok();
    }
}
