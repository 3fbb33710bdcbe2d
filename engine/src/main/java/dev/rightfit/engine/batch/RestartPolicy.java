package dev.rightfit.engine.batch;

import dev.rightfit.api.status.StageState;
import dev.rightfit.engine.Situation;
import dev.rightfit.engine.observe.JobView;
import dev.rightfit.engine.observe.Observation;
import dev.rightfit.engine.observe.PodView;
import dev.rightfit.engine.status.Reason;
import dev.rightfit.engine.status.RetryAnnotation;
import java.time.Instant;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** Which failed and which stuck stages start again as now specified. */
final class RestartPolicy {
    private RestartPolicy() {}

    /** Any edit restarts a stage that a time limit failed. */
    static StageRecord afterTimeLimit(StageRecord stage, Situation situation) {
        boolean timedOut = stage.hasReason(Reason.DEADLINE) || stage.hasReason(Reason.PENDING_TIMEOUT);
        return stage.is(StageState.FAILED) && timedOut && situation.edited() ? restart(stage) : stage;
    }

    /** {@code stored} is the run as it was before this decision. */
    static Run apply(Run run, Run stored, Observation seen, Blueprint blueprint, Situation situation) {
        boolean retried = situation.pipeline().asksForRetry(run.retry());
        Set<String> knownDoubts = stored.stages().stream()
                .filter(stage -> stage.hasReason(Reason.JOB_DELETED))
                .map(StageRecord::name)
                .collect(Collectors.toSet());
        return run.acknowledgeRetry(
                        RetryAnnotation.inLedger(situation.pipeline().retry()))
                .mapStages(stage -> {
                    if (stage.hasReason(Reason.JOB_DELETED)) {
                        // It may have finished, so only someone who has been told so can ask for it again.
                        return retried && knownDoubts.contains(stage.name()) ? restart(stage) : stage;
                    }
                    if (stage.is(StageState.FAILED)) {
                        return retried || wasMended(stage, blueprint, situation) ? restart(stage) : stage;
                    }
                    JobView job = stage.jobIn(seen);
                    boolean outdated = stage.isActive()
                            && hasNothingToLose(stage, job, situation.now())
                            && (wasRespecified(stage, stored, blueprint, situation) || cannotPullAHelper(job))
                            && blueprint.differsFromItsJob(stage);
                    return outdated ? stage.stop() : stage;
                });
    }

    /** By an edit to the step that failed, made after the failure was in status. Version 0.1.0 stored no hash of it. */
    private static boolean wasMended(StageRecord stage, Blueprint blueprint, Situation situation) {
        boolean edited = stage.failedStep()
                .map(step -> !blueprint
                        .specHash(step)
                        .equals(Objects.requireNonNull(step.failure()).specHash()))
                .orElse(situation.edited());
        return edited && blueprint.differsFromItsJob(stage);
    }

    private static boolean hasNothingToLose(StageRecord stage, JobView job, Instant now) {
        return !job.busy(now)
                && !job.finished()
                && (!stage.hasBegun() || stage.times().stuck() != null || stage.is(StageState.SUSPENDED));
    }

    /** An upgrade changes pods too, and must replace no Job. Of a Job of version 0.1.0 only an edit tells. */
    private static boolean wasRespecified(StageRecord stage, Run stored, Blueprint blueprint, Situation situation) {
        String hash = stage.attempt().specHash();
        return hash != null
                ? !hash.equals(blueprint.specHash(stage))
                : situation.edited()
                        || stored.stoppingJobs().contains(stage.attempt().job());
    }

    /** The one fault that another helper image mends. */
    private static boolean cannotPullAHelper(JobView job) {
        return job.pods().stream()
                .map(PodView::blockage)
                .anyMatch(blockage ->
                        blockage != null && blockage.reason() == Reason.IMAGE_PULL && blockage.step() == null);
    }

    private static StageRecord restart(StageRecord stage) {
        return stage.mapSteps(step ->
                        step.renew(stage.hasReason(Reason.OUT_OF_MEMORY)).setFailure(null))
                .restart();
    }
}
