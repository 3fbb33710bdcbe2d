package dev.rightfit.engine;

/**
 * One write. Each may be repeated, and a lost one is asked for again.
 *
 * @param <H> what carries it out. It has a method for each kind of action, so none can be overlooked
 */
public interface Action<H> {
    /** What it writes to. While one write to a subject stands refused, the others wait too. */
    String subject();

    WriteResult applyTo(H handler);

    /** Whether it may wait for the next status that is stored anyway. */
    default boolean canWait() {
        return false;
    }
}
