package dev.rightfit.engine.batch;

import dev.rightfit.api.status.StageState;
import dev.rightfit.engine.observe.JobView;

/** Enforces {@code suspend}, also while the rest of the spec is invalid. */
final class Suspension {
    private Suspension() {}

    static StageRecord apply(StageRecord stage, JobView job, boolean suspended) {
        if (!stage.isActive() || stage.isStopping() || job.finished()) {
            return stage;
        }
        if (suspended) {
            // Kueue owns the suspend field of its Jobs, so those are deleted and made again later.
            return stage.is(StageState.STARTING) || job.queued() ? stage.stop() : stage.suspend();
        }
        return job.suspended() && wouldRepeatAStep(stage) ? stage.stop() : stage;
    }

    /** A resumed Job runs all steps of each unfinished shard, the finished ones too. */
    private static boolean wouldRepeatAStep(StageRecord stage) {
        return !stage.steps().get(0).completed().equals(stage.last().completed());
    }
}
