package dev.rightfit.engine.status;

import dev.rightfit.planner.value.Hashes;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The values of the retry annotation. A status cannot hold an empty text, so that counts as none. */
public final class RetryAnnotation {
    private static final int LONGEST_STORED = 253;

    private RetryAnnotation() {}

    public static @Nullable String inLedger(@Nullable String value) {
        if (value == null || value.isEmpty()) {
            return null;
        }
        return value.length() <= LONGEST_STORED ? value : Hashes.of(20, value);
    }

    /** Dropping the annotation, as a GitOps tool may, is no request. */
    public static boolean isNew(@Nullable String value, @Nullable String lastActedOn) {
        return inLedger(value) != null && !isRecordedAs(value, lastActedOn);
    }

    public static boolean isRecordedAs(@Nullable String value, @Nullable String recorded) {
        return Objects.equals(inLedger(value), inLedger(recorded));
    }
}
