package dev.rightfit.engine.observe;

/** Why a pod failed, other than by the exit code of a step. */
public record PodFailure(Kind kind, String detail) {

    /** Whose doing it is. */
    public enum Kind {
        /** Preemption, eviction or the loss of its node: not the step's fault. */
        DISRUPTED,
        EVICTED_FOR_MEMORY,
        TIMED_OUT,
        DISCOVERY_FAILED,
        OTHER
    }
}
