package dev.rightfit.e2e.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;

import dev.rightfit.api.ApiNames;
import dev.rightfit.api.status.Phase;
import dev.rightfit.api.status.StageState;
import dev.rightfit.e2e.harness.Cluster;
import dev.rightfit.e2e.harness.EndToEnd;
import dev.rightfit.e2e.harness.Journal;
import dev.rightfit.e2e.harness.Operator;
import dev.rightfit.e2e.harness.PipelineHandle;
import dev.rightfit.e2e.harness.Policy;
import dev.rightfit.e2e.harness.Sandbox;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** What happens while no operator runs. One outage serves all cases, each with a pipeline of its own. */
@EndToEnd
@Isolated
class OutageTest {
    private static final String FINALIZER = "rightfit.dev/unrecorded";
    private static final String SPEC = """
            fusion: None
            steps:
              - {name: a, command: [sh, -c, '/journal/step %s; exit %d']}
              - {name: b, command: [/journal/step]}
            """;

    private Sandbox sandbox;
    private Journal journal;

    @AfterAll
    static void restore() {
        Operator.install();
    }

    @Test
    void nothingThatEndsUnseenIsRepeated(Sandbox namespace) {
        sandbox = namespace;
        journal = sandbox.journal();
        // To these Pipelines, it is as if the operator had died just after it made their Jobs.
        Policy justCreated = Policy.refuseStatus(
                sandbox,
                "object.metadata.name.startsWith('new-') && has(object.status.stages)"
                        + " && object.status.stages.exists(s, !(s.state in ['Pending', 'Starting']))");
        PipelineHandle unrecorded = sandbox.start("new-deleted", SPEC.formatted("outage", 0));
        PipelineHandle dropped = sandbox.start("new-dropped", SPEC.formatted("never", 0));
        PipelineHandle droppedUnseen = sandbox.start("new-dropped-unseen", SPEC.formatted("never", 0));
        PipelineHandle vanished = sandbox.start("vanished", SPEC.formatted("outage", 0));
        PipelineHandle failed = sandbox.start("failed", SPEC.formatted("outage", 1));
        List.of(unrecorded, dropped, droppedUnseen, vanished, failed)
                .forEach(pipeline -> journal.awaitStart(pipeline.name(), "a"));
        for (PipelineHandle recorded : List.of(vanished, failed)) {
            recorded.awaitStage("a", "running", stage -> stage.state() == StageState.RUNNING);
            Cluster.await("its Job to be let go")
                    .until(() -> !recorded.jobs().get(0).hasFinalizer(FINALIZER));
        }
        List<Job> held = Stream.of(unrecorded, dropped, droppedUnseen)
                .map(pipeline -> pipeline.jobs().get(0))
                .toList();
        sandbox.kubectl("delete", "rfp", dropped.name()).ok();
        Cluster.await("the Job of a deleted Pipeline to go")
                .until(() -> dropped.jobs().isEmpty());

        Operator.stop();
        justCreated.lift();
        assertThat(unrecorded.stage("a").state()).isEqualTo(StageState.STARTING);
        journal.open("outage");
        sandbox.kubectl("delete", "rfp", droppedUnseen.name()).ok();
        List.of(unrecorded, vanished, failed).forEach(OutageTest::awaitEndOfJob);
        List.of(unrecorded, vanished).forEach(this::deleteJobAndPods);
        List.of(vanished, failed).forEach(pipeline -> pipeline.patch("spec: {hints: {min_ram: 20Mi}}"));
        Operator.install();

        assertAll(
                () -> assertThat(held).extracting(Job::getFinalizers).allMatch(names -> names.contains(FINALIZER)),
                () -> aJobThatWasNotRecordedYetTellsItsOutcome(unrecorded),
                () -> aJobThatVanishedNeedsTheRetryAnnotation(vanished),
                () -> anEditMendsNoFailureThatWasNotInStatus(failed),
                () -> Cluster.await("the Job of a Pipeline deleted unseen to go")
                        .until(() -> droppedUnseen.jobs().isEmpty()));
    }

    private void aJobThatWasNotRecordedYetTellsItsOutcome(PipelineHandle pipeline) {
        pipeline.awaitSuccess();
        assertThat(journal.starts(pipeline.name())).as(pipeline.name()).containsExactly("a", "b");
        Cluster.await("the deleted Job to go").until(() -> pipeline.jobs().size() == 1);
    }

    private void aJobThatVanishedNeedsTheRetryAnnotation(PipelineHandle pipeline) {
        pipeline.await("its end", status -> status.completionTime() != null);
        assertThat(journal.starts(pipeline.name())).as(pipeline.name()).containsExactly("a");
        assertThat(pipeline.stage("a").reason()).isEqualTo("JobDeleted");

        assertThat(pipeline.patch("spec: {hints: {min_ram: 24Mi}}")
                        .await("the edit", status -> true)
                        .phase())
                .isEqualTo(Phase.FAILED);
        pipeline.retry().awaitPhase(Phase.SUCCEEDED);
        assertThat(journal.starts(pipeline.name())).containsExactly("a", "a", "b");
    }

    private void anEditMendsNoFailureThatWasNotInStatus(PipelineHandle pipeline) {
        pipeline.awaitPhase(Phase.FAILED);
        assertThat(journal.starts(pipeline.name())).as(pipeline.name()).containsExactly("a");
    }

    private static void awaitEndOfJob(PipelineHandle pipeline) {
        Cluster.await("the Job of " + pipeline.name() + " to end")
                .until(() -> pipeline.jobs().get(0).getStatus().getConditions().stream()
                        .anyMatch(condition -> Set.of("Complete", "Failed").contains(condition.getType())));
    }

    private void deleteJobAndPods(PipelineHandle pipeline) {
        sandbox.kubectl("delete", "jobs,pods", "-l", ApiNames.PIPELINE_LABEL + "=" + pipeline.name(), "--wait=false")
                .ok();
        Cluster.await("its pods to go").until(() -> pipeline.pods().isEmpty());
    }
}
