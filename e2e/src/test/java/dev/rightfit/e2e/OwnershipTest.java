package dev.rightfit.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rightfit.e2e.harness.Audit;
import dev.rightfit.e2e.harness.Cluster;
import dev.rightfit.e2e.harness.EndToEnd;
import dev.rightfit.e2e.harness.Journal;
import dev.rightfit.e2e.harness.PipelineHandle;
import dev.rightfit.e2e.harness.Sandbox;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Pods and Jobs that carry a Pipeline's labels and are not its own. */
@EndToEnd
class OwnershipTest {
    @Test
    void aCopyOfAStepsPodFinishesNothing(Sandbox sandbox) {
        Journal journal = sandbox.journal();
        PipelineHandle pipeline = sandbox.start(
                "copied",
                "fusion: None\nsteps: [{name: a, command: [/journal/step, go]}, {name: b, command: [/journal/step]}]");
        journal.awaitStarts("a", 1);
        Pod original = pipeline.pods("a").get(0);
        Pod copy = new PodBuilder()
                .withNewMetadata()
                .withName("copy")
                .withLabels(original.getMetadata().getLabels())
                .withAnnotations(original.getMetadata().getAnnotations())
                .endMetadata()
                .withSpec(original.getSpec())
                .build();
        copy.getSpec().getContainers().get(0).setCommand(List.of("true"));

        // The Job would adopt a pod that its selector matches.
        copy.getMetadata().getLabels().keySet().removeIf(label -> label.endsWith("controller-uid"));
        sandbox.client().resource(copy).create();
        Cluster.await("the copy to end")
                .until(() -> sandbox.client()
                        .resource(copy)
                        .require()
                        .getStatus()
                        .getPhase()
                        .equals("Succeeded"));
        Audit.awaitRest(sandbox);

        assertThat(sandbox.client().resource(copy).require().getMetadata().getOwnerReferences())
                .isEmpty();
        assertThat(pipeline.status().progress()).isEqualTo("0/2");
        journal.open("go");
        pipeline.awaitSuccess();
        assertThat(journal.entries())
                .extracting(entry -> entry.step() + " " + entry.word())
                .containsExactly("a start", "a end", "b start", "b end");
    }

    @Test
    void anOrphanedJobThatStillRunsIsWarnedOf(Sandbox sandbox) {
        Journal journal = sandbox.journal();
        String spec = "steps: [{name: a, command: [/journal/step, go]}]";
        PipelineHandle pipeline = sandbox.start("again", spec);
        journal.awaitStarts("a", 1);
        String orphan = pipeline.jobs().get(0).getMetadata().getName();

        sandbox.kubectl("delete", "rfp", "again", "--cascade=orphan").ok();
        sandbox.start("again", spec);

        pipeline.await(
                "a warning of " + orphan,
                status -> status.warnings().stream().anyMatch(warning -> warning.contains(orphan)));
        Event event = pipeline.awaitEvent("OrphanedJob");
        assertThat(event.getType()).isEqualTo("Warning");
        assertThat(event.getMessage()).contains(orphan);
    }
}
