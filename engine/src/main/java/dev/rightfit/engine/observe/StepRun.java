package dev.rightfit.engine.observe;

import org.jspecify.annotations.Nullable;

/**
 * A step that has begun in one pod.
 *
 * @param exitCode null while it runs
 * @param message its termination message: its statistics, or after a failure the end of its log
 */
public record StepRun(String container, @Nullable Integer exitCode, boolean outOfMemory, String message) {

    private static final int KILLED = 137;

    /** Whether it ended by SIGKILL. */
    public boolean killed() {
        return exitCode != null && exitCode == KILLED;
    }

    public boolean endedWell() {
        return exitCode != null && exitCode == 0 && !outOfMemory;
    }
}
