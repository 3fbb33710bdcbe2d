package dev.rightfit.planner.nodes;

import java.util.function.Supplier;

/**
 * One reason why a node cannot take a pod.
 *
 * @param weight how far off the node is: a shortage counts as the share that is lacking, anything else as 1
 * @param words built only for the node that is shown
 */
record Mismatch(double weight, Supplier<String> words) {
    static Mismatch absolute(Supplier<String> words) {
        return new Mismatch(1, words);
    }
}
