package dev.rightfit.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rightfit.api.ApiNames;
import dev.rightfit.api.status.Phase;
import dev.rightfit.api.status.StageState;
import dev.rightfit.e2e.harness.Audit;
import dev.rightfit.e2e.harness.Backup;
import dev.rightfit.e2e.harness.Cluster;
import dev.rightfit.e2e.harness.EndToEnd;
import dev.rightfit.e2e.harness.Journal;
import dev.rightfit.e2e.harness.PipelineHandle;
import dev.rightfit.e2e.harness.Sandbox;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The manual's procedure for restoring a Batch pipeline. */
@EndToEnd
class BackupTest {
    private static final String SPEC = """
            fusion: None
            workspace: {volumeClaimTemplate: {spec: {accessModes: [ReadWriteOnce], resources: {requests: {storage: 1Mi}}}}}
            steps:
              - {name: a, command: [sh, -ec, '/journal/step; touch /workspace/a']}
              - {name: b, command: [sh, -ec, '%s; test -e /workspace/a']}
            """;

    @Test
    void aStatusThatArrivesLaterIsCarriedOnFromWithItsClaim(Sandbox sandbox) {
        Journal journal = sandbox.journal();
        PipelineHandle pipeline = sandbox.start("saved", SPEC.formatted("/journal/step; test -e /journal/ok.open"));
        // So that the saved generation is not the restored one.
        pipeline.patch("spec: {deadline: 1h}").awaitPhase(Phase.FAILED);
        String claim = claimsOf(sandbox).get(0).getMetadata().getName();
        List<String> before = journal.starts();
        var backup = new Backup(sandbox, pipeline);
        backup.loseOriginal();

        backup.restoreSpec();
        awaitWaiting(pipeline);
        backup.restoreStatus();
        String uid = pipeline.get().at("/metadata/uid").asText();
        pipeline.await("its new UID", status -> uid.equals(status.uid()));
        Audit.awaitRest(sandbox);

        assertThat(pipeline.status().phase()).isEqualTo(Phase.FAILED);
        assertThat(journal.starts()).isEqualTo(before);
        journal.open("ok");
        assertThat(pipeline.retry().awaitPhase(Phase.SUCCEEDED).workspaceClaim())
                .isEqualTo(claim);
        assertThat(journal.starts()).containsOnlyOnce("a").hasSize(before.size() + 1);
        assertThat(claimsOf(sandbox)).singleElement().matches(adopted -> adopted.hasOwnerReferenceFor(uid));
        assertThat(pipeline.jobs())
                .singleElement()
                .matches(job -> "true".equals(job.getMetadata().getLabels().get(Backup.EXCLUDE_LABEL)));
    }

    @Test
    void aStageThatRanDuringTheBackupIsInDoubtAndItsRestoredPodIsDeleted(Sandbox sandbox) {
        Journal journal = sandbox.journal();
        PipelineHandle pipeline = sandbox.start("saved", SPEC.formatted("/journal/step go"));
        journal.awaitStarts("b", 1);
        pipeline.awaitStage("b", "running", stage -> stage.state() == StageState.RUNNING);
        var backup = new Backup(sandbox, pipeline);
        backup.loseOriginal();
        journal.open("go");

        Pod restored = backup.restorePod();
        backup.restoreSpec();
        backup.restoreStatus();

        Cluster.await("the restored pod to go")
                .until(() -> sandbox.client().resource(restored).get() == null);
        pipeline.awaitReason("JobDeleted");
        assertThat(journal.starts()).containsExactly("a", "b");
        pipeline.retry().awaitPhase(Phase.SUCCEEDED);
        assertThat(journal.starts()).containsExactly("a", "b", "b");
    }

    @Test
    void withNoStatusItWaitsForTheRetryAnnotationAndRunsFromTheStart(Sandbox sandbox) {
        Journal journal = sandbox.journal();
        PipelineHandle pipeline = sandbox.start("saved", SPEC.formatted("/journal/step"));
        pipeline.awaitSuccess();
        var backup = new Backup(sandbox, pipeline);
        backup.loseOriginal();

        backup.restoreSpec();
        awaitWaiting(pipeline);
        Audit.awaitRest(sandbox);
        assertThat(pipeline.jobs()).isEmpty();

        pipeline.retry().awaitPhase(Phase.SUCCEEDED);
        assertThat(journal.starts()).containsExactly("a", "b", "a", "b");
    }

    private static void awaitWaiting(PipelineHandle pipeline) {
        assertThat(pipeline.awaitReason("Restored").phase()).isEqualTo(Phase.PENDING);
    }

    private static List<PersistentVolumeClaim> claimsOf(Sandbox sandbox) {
        return sandbox.client()
                .persistentVolumeClaims()
                .withLabel(ApiNames.PIPELINE_LABEL)
                .list()
                .getItems();
    }
}
