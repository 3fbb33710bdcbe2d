package dev.rightfit.engine.batch;

import static dev.rightfit.engine.batch.Scene.DONE;
import static dev.rightfit.engine.batch.Scene.FAILED;
import static dev.rightfit.engine.batch.Scene.RUNNING;
import static dev.rightfit.engine.batch.Scene.WAITING;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rightfit.api.status.Phase;
import dev.rightfit.api.status.PipelineStatus;
import dev.rightfit.api.status.StageState;
import dev.rightfit.api.status.StageStatus;
import dev.rightfit.engine.Specs;
import dev.rightfit.engine.observe.Belongings;
import dev.rightfit.engine.observe.ClaimView;
import dev.rightfit.engine.observe.JobView;
import dev.rightfit.engine.observe.PodView;
import dev.rightfit.engine.observe.Pods;
import dev.rightfit.engine.status.StatusBudget;
import dev.rightfit.engine.status.Urgency;
import dev.rightfit.planner.json.Json;
import dev.rightfit.planner.render.Names;
import dev.rightfit.planner.settings.Settings;
import dev.rightfit.planner.value.Sizes;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A step that has finished runs again only because its user asked. */
class NeverRepeatedTest {
    private static final String FUSED = "steps: [{name: train, command: [t]}, {name: evaluate, command: [e]}]\n";
    private static final String CHAIN =
            "fusion: None\nsteps: [{name: train, command: [t]}, {name: last, command: [l]}]\n";
    private static final String TYPO = "waiting: {reason: ImagePullBackOff}";

    private Scene scene = new Scene(FUSED);

    @Test
    void aJobIsHeldFromItsMakingUntilTheStatusKnowsOfIt() {
        Scene.Job job = scene.start();
        assertThat(job.order().job().getFinalizers()).containsExactly(Names.UNRECORDED_FINALIZER);

        var decision = scene.decide(job.view(JobView.Presence.DELETED, "0", ""));

        assertThat(scene.status.phase()).isEqualTo(Phase.SUCCEEDED);
        assertThat(decision.actions()).isEqualTo(List.of(new JobAction.ReleaseJob(job.name())));
    }

    @Test
    void aJobThatWasNeverMadeIsMadeUnderTheSameName() {
        assertThat(scene.start().name()).isEqualTo(scene.start().name());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                FUSED,
                FUSED + "hints: {min_ram: 1Gi}",
                FUSED + "suspend: true",
                "steps: [{name: train, command: [t]}, {name: evaluate, command: [other]}]"
            })
    void aJobThatVanishedUnobservedIsNotRepeatedUnaskedWhateverWasEditedMeanwhile(String edited) {
        Scene.Job job = scene.start();
        scene.decide(job.running(job.pod(0, "phase: Pending", RUNNING, WAITING)));
        scene.edit(edited);
        scene.retry = "set before anyone knew";

        var decision = scene.decide();

        assertThat(decision.needsLiveRead()).isTrue();
        assertThat(decision.actions()).isEmpty();
        assertThat(scene.stageOf("train").reason()).isEqualTo("JobDeleted");
        assertThat(scene.stageOf("train").message()).contains("may or may not have finished", "rightfit.dev/retry");
        scene.edit(FUSED + "hints: {min_ram: 2Gi}");
        assertThat(scene.decide().actions()).isEmpty();
        scene.retry = "asked";
        assertThat(scene.start().steps()).startsWith("train");
    }

    @Test
    void aShardThatEndsWith0AsItsJobIsStoppedIsNeitherCountedNorRepeated() {
        scene = new Scene(FUSED + "deadline: 1s");
        Scene.Job job = scene.start();
        scene.now = scene.now.plusSeconds(5);
        scene.decide(job.running(job.pod(0, "phase: Running", DONE, RUNNING)));

        scene.decide(job.view(JobView.Presence.DELETED, "0", ""));

        assertThat(scene.status.progress()).isEqualTo("1/2");
        assertThat(scene.stageOf("evaluate").reason()).isEqualTo("JobDeleted");
    }

    @Test
    void whatOnlyThePodOfADeletedJobShowsIsNotLeftToALaterWrite() {
        scene = new Scene("steps: [{name: train, parallelism: 2, command: [t]}]");
        Scene.Job job = scene.start();
        PodView other = job.pod(1, "phase: Running", RUNNING);
        scene.decide(job.running(other));

        var decision =
                scene.decide(job.view(JobView.Presence.DELETING, "", "", job.pod(0, "phase: Succeeded", DONE), other));

        assertThat(scene.step("train").completedShards()).isEqualTo("0");
        assertThat(decision.needsLiveRead()).isTrue();
    }

    @Test
    void anIdleJobThatGetsGoingBeforeItsDeletionIsSpared() {
        Scene.Job job = scene.start();
        scene.edit(FUSED + "hints: {min_ram: 1Gi}");
        assertThat(scene.decide(job.running()).actions()).contains(new JobAction.DeleteJob(job.name()));

        assertThat(scene.decide(job.running(job.pod(0, "phase: Pending", RUNNING, WAITING)))
                        .actions())
                .isEmpty();
        assertThat(scene.status.ledger().stopping()).isEmpty();
    }

    @Test
    void anIdleJobIsReplacedOnceItIsGone() {
        Scene.Job job = scene.start();
        scene.edit(FUSED + "hints: {min_ram: 1Gi}");
        scene.decide(job.running());

        assertThat(scene.start(job.deleted()).order().stage().memoryBytes()).isEqualTo(Sizes.GIB);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anUpgradeReplacesNoIdleJobAndAnEditDoes(boolean madeByTheFirstRelease) {
        String spec = FUSED + "hints: {accelerator: gpu}\n";
        scene = new Scene(spec);
        Scene.Job job = scene.start();
        scene.decide(job.running());
        if (madeByTheFirstRelease) {
            JsonNode stored = Json.tree(scene.status);
            ((ObjectNode) stored.at("/stages/0/attempt")).remove("specHash");
            scene.status = Json.convert(stored, PipelineStatus.class);
        }
        scene.settings = Settings.read(Specs.yaml("helperImage: rightfit:next")).orThrow();
        assertThat(scene.decide(job.running()).actions()).isEmpty();

        scene.edit(spec + "retries: 1");

        assertThat(scene.decide(job.running()).actions()).contains(new JobAction.DeleteJob(job.name()));
        assertThat(scene.decide(job.running()).actions())
                .as("after a crash")
                .contains(new JobAction.DeleteJob(job.name()));
    }

    @Test
    void anAdminsChangeOfTheSettingsReplacesAnIdleJob() {
        Scene.Job job = scene.start();
        scene.settings = Settings.read(Specs.yaml("config: {sql.resource.default.cpu: 2}"))
                .orThrow();

        assertThat(scene.decide(job.running()).actions()).contains(new JobAction.DeleteJob(job.name()));
    }

    @Test
    void aRetryThatBeganAStepAgainWithdrawsItAtOnce() {
        String spec =
                "fusion: Greedy\nretries: 1\nparallelism: 2\nsteps: [{name: a, command: [a]}, {name: b, exchange: Forward, command: [%s]}]";
        scene = new Scene(spec.formatted("b"));
        Scene.Job job = scene.start();
        PodView failed = job.pod(0, "phase: Failed", DONE, FAILED);
        PodView other = job.pod(1, "phase: Pending", RUNNING, WAITING);
        scene.decide(job.running(failed, other));
        PipelineStatus before = scene.status;
        assertThat(scene.step("a").completedShards()).isEqualTo("0");

        scene.decide(job.running(Pods.counted(failed), other, job.retryPod(0, "phase: Pending", RUNNING, WAITING)));
        assertThat(Urgency.mustStoreAtOnce(before, scene.status)).isTrue();
        scene.edit(spec.formatted("fixed"));
        scene.decide(job.running(Pods.counted(failed), other));

        Scene.Job next = scene.start(job.deleted());
        assertThat(next.steps()).startsWith("a");
        assertThat(next.order().finished().isEmpty()).isTrue();
    }

    @Test
    void aRetryThatCameAndWentUnobservedWithdrawsItToo() {
        scene = new Scene(FUSED + "fusion: Greedy\nretries: 1");
        Scene.Job job = scene.start();
        PodView failed = job.pod(0, "phase: Failed", DONE, FAILED);
        scene.decide(job.running(failed));
        assertThat(scene.status.progress()).isEqualTo("1/2");

        scene.decide(job.running(Pods.counted(failed)));

        assertThat(scene.status.progress()).isEqualTo("0/2");
    }

    @Test
    void anEmptyOrAHugeRetryAnnotationIsActedOnAtMostOnce() {
        for (String value : List.of("", "x".repeat(200_000))) {
            scene = new Scene(FUSED);
            scene.retry = value;
            JobView failed = failInEvaluate();

            assertThat(scene.decide(failed).actions()).isEmpty();
            assertThat(StatusBudget.storedBytes(scene.status)).isLessThan(10_000);
        }
    }

    @Test
    void anEditMendsOnlyTheStepThatFailed() {
        JobView failed = failInEvaluate();

        scene.edit(FUSED.replace("[t]", "[t], hints: {min_ram: 100Mi}"));
        assertThat(scene.decide(failed).actions()).isEmpty();
        scene.edit(FUSED.replace("[e]", "[e], hints: {min_ram: 100Mi}"));
        assertThat(scene.start(failed).steps()).containsExactly("evaluate");
    }

    @Test
    void otherWorkForALaterStepOfItsPodDoesNotMendAStep() {
        Scene.Job job = scene.start();
        JobView failed = job.failed(job.pod(0, "phase: Failed", FAILED, WAITING));
        scene.decide(failed);
        scene.edit(FUSED.replace("[e]", "[other]"));

        assertThat(scene.decide(failed).actions()).isEmpty();
        assertThat(scene.status.phase()).isEqualTo(Phase.FAILED);
    }

    @Test
    void anEditMendsNoFailureThatWasNotInStatusBeforeIt() {
        Scene.Job job = scene.start();
        scene.edit(FUSED + "hints: {min_ram: 100Mi}");
        JobView failed = job.failed(job.pod(0, "phase: Failed", DONE, FAILED));

        assertThat(scene.decide(failed).actions()).isEmpty();
        assertThat(scene.decide(failed).actions()).isEmpty();
        assertThat(scene.status.message())
                .contains("Step evaluate", "began before the last edit", "rightfit.dev/retry");
    }

    @Test
    void theRetryAnnotationRestartsNoFailureThatWasNotInStatusBeforeIt() {
        Scene.Job job = scene.start();
        scene.retry = "set before anyone knew";

        assertThat(Scene.orders(scene.decide(job.view(JobView.Presence.DELETED, "", "0"))))
                .isEmpty();
        assertThat(scene.status.phase()).isEqualTo(Phase.FAILED);
    }

    @Test
    void anEditAfterADeadShardWasToldOfMendsItOnceTheOthersHaveEnded() {
        String spec = "steps: [{name: train, parallelism: 2, command: [t]}]\n";
        scene = new Scene(spec);
        Scene.Job job = scene.start();
        PodView dead = job.pod(1, "phase: Failed", FAILED);
        JobView halfDead = job.view(JobView.Presence.PRESENT, "", "1", job.pod(0, "phase: Running", RUNNING), dead);
        scene.decide(halfDead);
        scene.edit(spec + "hints: {min_ram: 1Gi}");
        assertThat(scene.decide(halfDead).actions()).isEmpty();

        Scene.Job next =
                scene.start(job.view(JobView.Presence.PRESENT, "0", "1", job.pod(0, "phase: Succeeded", DONE), dead));

        assertThat(next.order().finished()).hasToString("0");
    }

    @Test
    void newSettingsRestartNoFailedStageNotEvenWithAnEditThatLeavesItAlone() {
        JobView failed = failInEvaluate();
        scene.settings = Settings.read(Specs.yaml("config: {sql.resource.default.cpu: 2}"))
                .orThrow();
        assertThat(scene.decide(failed).actions()).isEmpty();
        scene.edit(FUSED + "pendingTimeout: 1h");

        assertThat(scene.decide(failed).actions()).isEmpty();
        assertThat(scene.status.phase()).isEqualTo(Phase.FAILED);
    }

    @Test
    void undoingMistypedTagsBringsTheFinishedStepBackWithoutAJob() {
        Scene.Job typo = mistypeAfterTrainHasSucceeded();
        scene.decide(typo.running(typo.pod(0, "phase: Pending", TYPO)));
        scene.edit(CHAIN + "image: busybox:another-typo");
        scene.decide(typo.running(typo.pod(0, "phase: Pending", TYPO)));
        Scene.Job second = scene.start(typo.deleted());
        scene.edit(CHAIN);
        scene.decide(second.running(second.pod(0, "phase: Pending", TYPO)));

        assertThat(scene.start(second.deleted()).steps()).containsExactly("last");
        assertThat(scene.stageOf("train"))
                .returns(StageState.SUCCEEDED, StageStatus::state)
                .returns(null, StageStatus::attempt);
        assertThat(scene.start().steps()).containsExactly("last");
    }

    @Test
    void aPodThatCouldNotPullItsImageMayBeEvictedOrDeletedWithoutCostingTheUndo() {
        Scene.Job typo = mistypeAfterTrainHasSucceeded();
        scene.decide(typo.running(typo.pod(0, "phase: Pending", TYPO)));
        scene.decide(typo.running(typo.retryPod(0, "phase: Pending", WAITING)));
        scene.decide(typo.running(typo.retryPod(0, "phase: Pending", TYPO)));
        scene.decide(typo.failed());
        scene.edit(CHAIN);

        assertThat(scene.start(typo.failed()).steps()).containsExactly("last");
    }

    @Test
    void anUndoAfterAPodOfTheNewWorkWentUnseenAsks() {
        Scene.Job other = mistypeAfterTrainHasSucceeded();
        scene.decide(other.running(other.pod(0, "phase: Pending", WAITING)));
        scene.edit(CHAIN);
        scene.decide(other.running(other.retryPod(0, "phase: Pending", WAITING)));

        assertThat(Scene.orders(scene.decide(other.deleted()))).isEmpty();
        assertThat(scene.stageOf("train").reason()).isEqualTo("JobDeleted");
    }

    @Test
    void aFusedPodThatFailedAndWentUnseenLeavesItsStepsInDoubt() {
        Scene.Job job = scene.start();
        scene.decide(job.running(job.pod(0, "phase: Pending", RUNNING, WAITING)));
        scene.decide(job.failed());
        scene.edit(FUSED + "hints: {min_ram: 1Gi}");

        assertThat(scene.decide(job.failed()).actions()).isEmpty();
        assertThat(scene.stageOf("train").reason()).isEqualTo("JobDeleted");
    }

    @Test
    void anEarlierPodDoesNotSpeakForALastOneThatWentUnseen() {
        scene = new Scene(FUSED + "fusion: Greedy\nretries: 1");
        Scene.Job job = scene.start();

        assertThat(scene.decide(job.failed(Pods.counted(job.pod(0, "phase: Failed", DONE, FAILED))))
                        .actions())
                .isEmpty();
        assertThat(scene.stageOf("train").reason()).isEqualTo("JobDeleted");
    }

    @Test
    void anUndoAfterAContainerHasStartedRunsTheStepAgain() {
        Scene.Job other = mistypeAfterTrainHasSucceeded();
        scene.edit(CHAIN);
        scene.decide(other.running(other.pod(0, "phase: Running", RUNNING)));

        assertThat(scene.start(other.deleted()).steps()).containsExactly("train");
    }

    @Test
    void anUndoAfterTheNewJobVanishedAsks() {
        Scene.Job other = mistypeAfterTrainHasSucceeded();
        scene.decide(other.running());
        scene.edit(CHAIN);

        assertThat(scene.decide().actions()).isEmpty();
        assertThat(scene.stageOf("train").reason()).isEqualTo("JobDeleted");
    }

    @ParameterizedTest
    @ValueSource(strings = {CHAIN, CHAIN + "image: busybox:typo"})
    void goingBackToEitherOfTwoWorksInDoubtAsks(String undone) {
        Scene.Job other = mistypeAfterTrainHasSucceeded();
        scene.decide(other.running());
        scene.decide();
        scene.edit(CHAIN + "image: busybox:third");
        scene.start();
        scene.edit(undone);

        assertThat(scene.decide().actions()).isEmpty();
        assertThat(scene.stageOf("train").reason()).isEqualTo("JobDeleted");
    }

    @Test
    void anUndoDoesNotBringBackAStepWhoseInputHasRunAgainSince() {
        scene = new Scene(CHAIN);
        scene.decide(scene.start(scene.start().succeeded()).succeeded());
        String retrained = CHAIN.replace("[t]", "[t2]");
        scene.edit(retrained.replace("[l]", "[l2]"));
        Scene.Job stuck = scene.start(scene.start().succeeded());
        scene.edit(retrained);
        scene.decide(stuck.running());

        assertThat(scene.start(stuck.deleted()).steps()).containsExactly("last");
    }

    @Test
    void aLostWorkspaceIsNotReplacedByAnEmptyOne() {
        scene = new Scene(FUSED + Specs.WORKSPACE);
        String claim = scene.decide().actions().get(0).subject();
        scene.belongings = new Belongings(List.of(new ClaimView(claim, true, false)), List.of());
        JobView failed = failInEvaluate();
        scene.belongings = Belongings.NONE;
        scene.edit(FUSED.replace("[e]", "[fixed]") + Specs.WORKSPACE);

        assertThat(scene.decide(failed).actions()).isEmpty();
        assertThat(scene.status.message()).contains("Step evaluate", "workspace claim was deleted", "runId");
    }

    private JobView failInEvaluate() {
        Scene.Job job = scene.start();
        JobView failed = job.failed(job.pod(0, "phase: Failed", DONE, FAILED));
        scene.decide(failed);
        assertThat(scene.status.phase()).isEqualTo(Phase.FAILED);
        return failed;
    }

    private Scene.Job mistypeAfterTrainHasSucceeded() {
        scene = new Scene(CHAIN);
        Scene.Job last = scene.start(scene.start().succeeded());
        scene.decide(last.failed(last.pod(0, "phase: Failed", FAILED)));
        scene.edit(CHAIN + "image: busybox:typo");
        return scene.start();
    }
}
