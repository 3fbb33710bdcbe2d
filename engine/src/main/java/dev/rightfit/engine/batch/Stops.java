package dev.rightfit.engine.batch;

import dev.rightfit.api.ApiNames;
import dev.rightfit.api.status.StageState;
import dev.rightfit.engine.observe.JobView;
import dev.rightfit.engine.observe.Observation;
import dev.rightfit.engine.status.Diagnosis;
import dev.rightfit.engine.status.Reason;
import dev.rightfit.planner.plan.Plan;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Follows the Jobs that are to stop. A stop is stored before it is carried out, and after a crash in between the Job may
 * run on for hours. So a stage keeps its Job, and records what that finishes, until nothing of it runs.
 */
final class Stops {
    private Stops() {}

    /** A Job that has not been deleted yet is spared, unless a rule asks for its stop again. */
    static StageRecord reconsider(StageRecord stage, JobView job) {
        return stage.isActive() && job.present() ? stage.spare() : stage;
    }

    /** Ends the stops of the Jobs that have come to rest. {@code plan} is null while the spec is invalid. */
    static Run finish(Run run, Observation seen, @Nullable Plan plan, Instant now) {
        List<StageRecord> stages = new ArrayList<>();
        for (StageRecord stage : run.stages()) {
            if (!stage.isStopping() || !stage.jobIn(seen).quiet()) {
                stages.add(stage);
            } else if (stage.is(StageState.FAILED)) {
                stages.add(stage.spare());
            } else if (stage.failedStep().isPresent()) {
                stages.add(failForItsDeadShard(stage, stage.failedStep().get(), now)
                        .spare());
            } else {
                stages.addAll(stage.requeue(step -> !stage.hasBegun() || standsAlone(step, plan), now));
            }
        }
        return run.withStages(stages);
    }

    /** A stop is no retry. */
    private static StageRecord failForItsDeadShard(StageRecord stage, StepRecord step, Instant now) {
        if (step.inDoubt()) {
            return DeletedJobs.failInDoubt(stage, now);
        }
        String message = "Step " + step.path()
                + " had failed in a shard when its stage was stopped. Edit that step, or change the annotation "
                + ApiNames.RETRY_ANNOTATION;
        return stage.fail(
                new Diagnosis(Reason.STEP_FAILED, message), stage.shards().failed(), now);
    }

    /** The shard count may change only where no output of the old count can be left for another step to read. */
    private static boolean standsAlone(StepRecord step, @Nullable Plan plan) {
        return plan != null
                && plan.step(step.path())
                        .filter(planned -> !plan.pipeline().graph().inForwardGroup(planned.flat()))
                        .isPresent();
    }

    /** A Job that no stage names, and that is not at rest, is stopped like any other. */
    static Run followStrays(Run run, Observation seen) {
        Set<String> named =
                run.stages().stream().flatMap(stage -> stage.jobName().stream()).collect(Collectors.toSet());
        return run.withStrayJobs(Stream.concat(
                        run.strayJobs().stream(), seen.jobs().keySet().stream().filter(name -> !named.contains(name)))
                .filter(name -> !seen.job(name).quiet())
                .distinct()
                .toList());
    }
}
