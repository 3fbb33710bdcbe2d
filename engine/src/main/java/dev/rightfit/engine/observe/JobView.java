package dev.rightfit.engine.observe;

import dev.rightfit.planner.value.ShardSet;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A Job and its pods.
 *
 * @param finished whether it has ended, well or badly, and will make no more pods
 * @param held whether our finalizer keeps it from going away
 * @param suspended whether we have suspended it
 * @param queued whether Kueue manages it
 * @param work the work hashes of its steps
 * @param completed the shards that it counts as finished
 * @param failed the shards that it will not try again
 * @param blockage why it makes no pod
 */
public record JobView(
        String name,
        Presence presence,
        boolean finished,
        boolean held,
        boolean suspended,
        boolean queued,
        int parallelism,
        List<String> work,
        ShardSet completed,
        ShardSet failed,
        @Nullable Blockage blockage,
        List<PodView> pods) {

    /** Whether the Job itself is still there. */
    public enum Presence {
        PRESENT,
        DELETING,
        /** Gone, or kept by our finalizer alone, and this is its last state. */
        DELETED,
        /** Gone unobserved. Only its pods are known. */
        VANISHED
    }

    public static JobView vanished(String name, List<PodView> pods) {
        return new JobView(
                name,
                Presence.VANISHED,
                false,
                false,
                false,
                false,
                0,
                List.of(),
                ShardSet.EMPTY,
                ShardSet.EMPTY,
                null,
                pods);
    }

    public boolean present() {
        return presence == Presence.PRESENT;
    }

    public boolean gone() {
        return presence == Presence.DELETED || presence == Presence.VANISHED;
    }

    /** Whether nothing of it runs or ever will. */
    public boolean quiet() {
        return (finished || gone()) && pods.stream().allMatch(PodView::ended);
    }

    /** Whether one of its pods runs, or is on a node and about to. */
    public boolean busy(Instant now) {
        return pods.stream()
                .anyMatch(pod -> pod.state() == PodView.State.PLACED
                        && (pod.blockage() == null || !pod.blockage().isDue(now)));
    }

    /** For each shard, the pod that succeeded, or else its newest among those that the filter lets through. */
    public SortedMap<Integer, PodView> latestPods(Predicate<PodView> filter) {
        BinaryOperator<PodView> later = BinaryOperator.maxBy(Comparator.comparing(PodView::succeededCleanly)
                .thenComparing(PodView::created)
                .thenComparing(PodView::predecessors)
                .thenComparing(pod -> !pod.ended() && !pod.terminating())
                .thenComparing(PodView::name));
        return pods.stream().filter(filter).collect(Collectors.toMap(PodView::shard, pod -> pod, later, TreeMap::new));
    }
}
