package dev.rightfit.engine.batch;

import dev.rightfit.planner.plan.PlannedStep;
import dev.rightfit.planner.value.Counts;
import java.util.Objects;

/** The sizes of {@code onOutOfMemory: Grow}. */
final class Growth {
    private Growth() {}

    static boolean isPossible(PlannedStep step) {
        return step.scope().grows() && size(step) < cap(step);
    }

    static long size(PlannedStep step) {
        return step.resources().memory().value();
    }

    static long nextSize(PlannedStep step) {
        return Math.min(cap(step), Counts.saturatedSum(size(step), size(step)));
    }

    private static long cap(PlannedStep step) {
        return Objects.requireNonNullElse(step.resources().memoryCap(), 0L);
    }
}
