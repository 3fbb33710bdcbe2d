package dev.rightfit.engine;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rightfit.planner.plan.Plan;
import dev.rightfit.planner.problem.Checked;
import dev.rightfit.planner.render.Target;
import dev.rightfit.planner.value.Hashes;
import org.jspecify.annotations.Nullable;

/**
 * The Pipeline as it is written now.
 *
 * @param spec as a tree, which may not be valid
 * @param plan of that spec, with no progress
 * @param generation changes whenever the spec does
 * @param retry the value of the retry annotation
 * @param restored whether it has the label of a restore from backup
 */
public record Subject(
        JsonNode spec,
        Checked<Plan> plan,
        Target target,
        long generation,
        @Nullable String retry,
        boolean restored) {
    private static final int LONGEST_RETRY = 253;

    public @Nullable Plan validPlan() {
        return plan instanceof Checked.Valid<Plan> valid ? valid.value() : null;
    }

    /** The retry annotation as the ledger holds it. A status cannot hold an empty text, so that counts as none. */
    public static @Nullable String retryInLedger(@Nullable String annotation) {
        if (annotation == null || annotation.isEmpty()) {
            return null;
        }
        return annotation.length() <= LONGEST_RETRY ? annotation : Hashes.of(20, annotation);
    }

    /** Dropping the annotation, as a GitOps tool may, is no request. */
    public boolean asksForRetry(@Nullable String lastActedOn) {
        String token = retryInLedger(retry);
        return token != null && !token.equals(retryInLedger(lastActedOn));
    }
}
