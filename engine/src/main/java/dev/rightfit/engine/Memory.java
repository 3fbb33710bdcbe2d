package dev.rightfit.engine;

import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one reconcile leaves for the next. It only saves writes, so it may be lost at any time.
 *
 * @param generation of the spec whose writes were refused
 * @param refusedWrites by subject
 * @param storeDue when the changes to status that could wait must be stored
 * @param wakeAt when to reconcile again even if nothing changes
 */
public record Memory(
        long generation,
        Map<String, RefusedWrite> refusedWrites,
        @Nullable Instant storeDue,
        @Nullable Instant wakeAt) {
    public static final Memory NONE = new Memory(0, Map.of(), null, null);

    public record RefusedWrite(AdmissionError error, Instant nextTry) {}
}
