package dev.rightfit.engine.batch;

import dev.rightfit.api.ApiNames;
import dev.rightfit.engine.observe.PodFailure;
import dev.rightfit.engine.observe.PodView;
import dev.rightfit.engine.observe.StepRun;
import dev.rightfit.engine.status.Diagnosis;
import dev.rightfit.engine.status.LogTail;
import dev.rightfit.engine.status.Reason;
import dev.rightfit.planner.plan.PlannedStep;
import dev.rightfit.planner.problem.Excerpt;
import dev.rightfit.planner.value.Sizes;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Words the loss of a shard: the step, the shard, the cause, what to change, and the end of the log.
 *
 * @param position of the step in its pod
 * @param outdated whether its Job was made before an edit that would change its pod
 * @param logs by pod
 */
record FailureReport(LostShard lost, PlannedStep planned, int position, boolean outdated, Map<String, String> logs) {

    /** {@code others} follows the shard's number, and {@code outlook} the cause. */
    Diagnosis diagnosis(String others, String outlook) {
        Diagnosis cause = cause();
        String edit = outdated
                ? ". It began before the last edit: to run it as now specified, change the annotation "
                        + ApiNames.RETRY_ANNOTATION
                : "";
        return new Diagnosis(cause.reason(), subject() + others + ", " + cause.message() + outlook + edit + log());
    }

    Diagnosis growth() {
        return new Diagnosis(
                Reason.OUT_OF_MEMORY,
                subject() + ", ran out of memory at " + Sizes.format(Growth.size(planned)) + ". It starts again with "
                        + Sizes.format(Growth.nextSize(planned)) + " once the other shards have ended");
    }

    Map<String, String> logWanted() {
        PodView pod = lost.pod();
        StepRun end = end();
        return pod == null || end == null ? Map.of() : Map.of(pod.name(), end.container());
    }

    private String subject() {
        return "Step " + lost.step().path() + ", shard " + lost.shard();
    }

    private Diagnosis cause() {
        PodFailure failure = lost.pod() == null ? null : lost.pod().failure();
        if (lost.ranOutOfMemory()) {
            return new Diagnosis(Reason.OUT_OF_MEMORY, outOfMemory(failure));
        }
        if (failure == null) {
            StepRun end = end();
            return new Diagnosis(
                    Reason.STEP_FAILED,
                    end == null ? "failed, and its pod is gone" : "failed with exit code " + end.exitCode());
        }
        return switch (failure.kind()) {
            case TIMED_OUT ->
                new Diagnosis(Reason.ATTEMPT_TIMEOUT, "ran longer than its attemptTimeout. Raise attemptTimeout");
            case DISCOVERY_FAILED ->
                new Diagnosis(Reason.DISCOVERY_FAILED, "did not start, since discovery failed for " + failure.detail());
            case DISRUPTED, EVICTED_FOR_MEMORY, OTHER ->
                new Diagnosis(Reason.STEP_FAILED, "failed: " + Excerpt.head(failure.detail(), LogTail.BYTES));
        };
    }

    private String outOfMemory(@Nullable PodFailure failure) {
        Long limit = planned.resources().memoryLimit();
        if (outdated) {
            return "ran out of memory";
        }
        if (limit == null || (failure != null && failure.kind() == PodFailure.Kind.EVICTED_FOR_MEMORY)) {
            return "ran out of memory: its node had none left, and it had asked for "
                    + Sizes.format(Growth.size(planned)) + ". Raise min_ram";
        }
        return "ran out of memory (OOMKilled) at its max_ram of " + Sizes.format(limit) + ". Raise max_ram";
    }

    private @Nullable StepRun end() {
        PodView pod = lost.pod();
        return pod != null && position < pod.steps().size() ? pod.steps().get(position) : null;
    }

    private String log() {
        PodView pod = lost.pod();
        StepRun end = end();
        if (pod == null || end == null) {
            return "";
        }
        String text = logs.getOrDefault(pod.name(), "");
        return LogTail.of(text.isBlank() ? end.message() : text);
    }
}
