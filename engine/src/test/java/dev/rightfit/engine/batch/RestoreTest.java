package dev.rightfit.engine.batch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rightfit.api.status.Phase;
import dev.rightfit.api.status.PipelineStatus;
import dev.rightfit.api.status.PipelineStatusBuilder;
import dev.rightfit.engine.Specs;
import dev.rightfit.engine.observe.Belongings;
import dev.rightfit.engine.observe.ClaimView;
import dev.rightfit.engine.run.CommonAction;
import dev.rightfit.engine.status.Notice;
import dev.rightfit.planner.render.Target;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A Pipeline that comes back from a backup, under a new UID. */
class RestoreTest {
    private static final String SPEC = Specs.WORKSPACE
            + "fusion: None\ndeadline: 1h\nsteps: [{name: train, command: [t]}, {name: last, command: [l]}]\n";

    private final Scene original = new Scene(SPEC);
    private final Scene copy = new Scene(SPEC);
    private final String claim = original.decide().actions().get(0).subject();

    RestoreTest() {
        original.belongings = new Belongings(List.of(new ClaimView(claim, true, false)), List.of());
        copy.target = Target.of("demo", "team", "another-uid", Map.of());
        copy.restored = true;
        copy.belongings = new Belongings(List.of(new ClaimView(claim, false, true)), List.of());
    }

    @Test
    void itWaitsForItsStatusAndDeletesRestoredPodsMeanwhile() {
        copy.retry = "from the backup";
        copy.belongings = new Belongings(List.of(), List.of("pod"));

        assertThat(copy.decide().actions()).isEqualTo(List.of(new CommonAction.DeletePod("pod")));
        assertThat(copy.notices).map(Notice::reason).containsExactly("Restored");
        assertThat(copy.status).returns(Phase.PENDING, PipelineStatus::phase).returns(null, PipelineStatus::ledger);
        copy.edit(SPEC + "retries: -1");
        copy.decide();
        assertThat(copy.status.conditions())
                .allMatch(condition -> condition.getReason().equals("Restored"));
    }

    @Test
    void aNewRetryValueRunsItFromTheStartOnItsRestoredWorkspace() {
        copy.decide();
        copy.retry = "go";

        Scene.Job job = copy.start();

        assertThat(job.steps()).containsExactly("train");
        assertThat(copy.status.workspaceClaim()).isEqualTo(claim);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void withItsStatusItGoesOnOnTheSameClaimAndAnotherGenerationIsNoEdit(boolean storedByTheFirstRelease) {
        original.generation = 7;
        Scene.Job last = original.start(original.start().succeeded());
        original.now = original.now.plusSeconds(7200);
        original.decide(last.running());
        original.decide(last.deleted());
        copy.now = original.now;
        copy.status = storedByTheFirstRelease
                ? PipelineStatusBuilder.builder(original.status)
                        .uid(null)
                        .workspaceClaim(null)
                        .build()
                : original.status;

        assertThat(copy.decide().actions()).isEqualTo(List.of(new CommonAction.AdoptClaim(claim)));
        assertThat(copy.stageOf("last").reason()).isEqualTo("DeadlineExceeded");
        assertThat(copy.status.uid()).isEqualTo("another-uid");

        copy.retry = "go";
        Scene.Job again = copy.start();
        assertThat(again.steps()).containsExactly("last");
        assertThat(again.order().job().getSpec().getTemplate().getSpec().getVolumes())
                .map(volume -> volume.getPersistentVolumeClaim().getClaimName())
                .containsExactly(claim);
    }

    @Test
    void aStageThatWasRunningAtTheBackupAsks() {
        original.decide(original.start().running());
        copy.status = original.status;

        assertThat(Scene.orders(copy.decide())).isEmpty();
        assertThat(copy.stageOf("train").reason()).isEqualTo("JobDeleted");
    }

    @Test
    void aClaimOfItsOwnWhoseOwnerWasTakenOffIsUsedAndNotAdopted() {
        original.belongings = copy.belongings;

        assertThat(original.decide().actions()).singleElement().isInstanceOf(JobAction.CreateJob.class);
    }
}
