package dev.rightfit.engine.run;

import dev.rightfit.api.status.PipelineStatus;
import dev.rightfit.engine.status.Moments;
import dev.rightfit.planner.plan.ResolvedPipeline;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Which run of a Pipeline this is.
 *
 * @param number from 1; 0 until a spec has been valid
 * @param startTime null until then too
 */
public record RunIdentity(
        int number, @Nullable String runId, @Nullable String startTime) {

    public static RunIdentity stored(@Nullable PipelineStatus status) {
        return status == null || status.ledger() == null
                ? new RunIdentity(0, null, null)
                : new RunIdentity(status.ledger().run(), status.runId(), status.startTime());
    }

    public boolean isReplacedBy(ResolvedPipeline pipeline) {
        return startTime != null && !pipeline.runId().equals(Objects.toString(runId, ""));
    }

    /** This run, or the one that the spec begins. */
    public RunIdentity following(ResolvedPipeline pipeline, Instant now) {
        if (startTime != null && !isReplacedBy(pipeline)) {
            return this;
        }
        return new RunIdentity(
                startTime == null ? Math.max(1, number) : number + 1,
                pipeline.runId().isEmpty() ? null : pipeline.runId(),
                Moments.format(now));
    }
}
