package dev.rightfit.engine.run;

import dev.rightfit.engine.Subject;
import dev.rightfit.planner.plan.Plan;
import dev.rightfit.planner.problem.BadValueException;
import dev.rightfit.planner.value.Durations;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The fields that stop a run. They are read by themselves, so that they work while the rest of the spec is invalid.
 *
 * @param deadline null if there is none, or if it is itself the mistake
 */
public record Controls(boolean suspended, @Nullable Duration deadline) {

    public static Controls of(Subject pipeline) {
        Plan plan = pipeline.validPlan();
        if (plan != null) {
            return new Controls(plan.pipeline().suspended(), plan.pipeline().deadline());
        }
        return new Controls(
                pipeline.spec().path("suspend").booleanValue(),
                duration(pipeline.spec().path("deadline").asText()));
    }

    private static @Nullable Duration duration(String text) {
        try {
            return Durations.parse(text);
        } catch (BadValueException e) {
            return null;
        }
    }
}
