package dev.rightfit.engine;

/**
 * The rules of one mode, as a pure function.
 *
 * @param <O> what it observes
 * @param <H> what carries out its actions
 */
@FunctionalInterface
public interface Decider<O, H> {
    Decision<? super H> decide(Situation situation, O seen);
}
