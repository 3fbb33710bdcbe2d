package dev.rightfit.engine.run;

import dev.rightfit.engine.Subject;
import dev.rightfit.engine.status.Diagnosis;
import dev.rightfit.engine.status.Moments;
import dev.rightfit.engine.status.Reason;
import dev.rightfit.planner.plan.Plan;
import dev.rightfit.planner.value.Durations;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Bounds how long a stage or a pool may be stuck. It does not run out under an invalid or a suspended spec. */
public record PendingTimeout(@Nullable Duration patience) {

    public static PendingTimeout of(Subject pipeline) {
        Plan plan = pipeline.validPlan();
        return new PendingTimeout(
                plan == null || plan.pipeline().suspended()
                        ? null
                        : plan.pipeline().pendingTimeout());
    }

    public Optional<Instant> endFor(@Nullable String stuckSince) {
        return patience == null || stuckSince == null
                ? Optional.empty()
                : Optional.of(Moments.after(stuckSince, patience));
    }

    /** The failure, if the time has run out. {@code cause} says why it is stuck. */
    public Optional<Diagnosis> failure(@Nullable String stuckSince, String cause, Instant now) {
        return endFor(stuckSince)
                .filter(end -> !now.isBefore(end))
                .map(end -> new Diagnosis(
                        Reason.PENDING_TIMEOUT,
                        "Stuck for longer than the pendingTimeout of "
                                + Durations.format(Objects.requireNonNull(patience)) + ". " + cause));
    }
}
