package dev.rightfit.planner.plan;

import dev.rightfit.planner.check.Limits;
import dev.rightfit.planner.problem.Excerpt;
import dev.rightfit.planner.problem.Place;
import dev.rightfit.planner.problem.Problems;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Shares {@code maxAccelerators} out: every pool gets its minimum, then one replica each in turn. */
public final class PoolBounds {
    private static final int LONGEST_LIST = 400;

    private PoolBounds() {}

    static List<Pool> of(List<Stage> stages, @Nullable Integer cap) {
        List<Pool> pools = stages.stream().map(Pool::stated).collect(Collectors.toCollection(ArrayList::new));
        if (cap == null) {
            return List.copyOf(pools);
        }
        long free = cap - reservedAccelerators(pools);
        Deque<Integer> turns = new ArrayDeque<>();
        int[] shares = new int[pools.size()];
        for (int i = 0; i < shares.length; i++) {
            shares[i] = reservedReplicas(pools.get(i));
            if (pools.get(i).acceleratorsEach() > 0) {
                turns.add(i);
            }
        }
        while (!turns.isEmpty()) {
            int next = turns.remove();
            Pool pool = pools.get(next);
            if (pool.acceleratorsEach() <= free
                    && shares[next] < Objects.requireNonNullElse(pool.max(), Limits.SHARDS)) {
                shares[next]++;
                free -= pool.acceleratorsEach();
                turns.add(next);
            } else {
                pools.set(next, new Pool(pool.stage(), pool.scaling(), pool.min(), shares[next]));
            }
        }
        return List.copyOf(pools);
    }

    public static void check(List<Stage> stages, @Nullable Integer cap, Problems problems) {
        List<Pool> pools = stages.stream().map(Pool::stated).toList();
        pools.forEach(pool -> checkRange(pool, cap != null, problems));
        // One replica past the cap has an error of its own.
        if (cap != null
                && reservedAccelerators(pools) > cap
                && pools.stream().allMatch(pool -> pool.acceleratorsEach() <= cap)) {
            String shares = pools.stream()
                    .filter(pool -> pool.acceleratorsEach() > 0)
                    .map(pool -> pool.step().path() + ": " + reservedReplicas(pool) + " x " + pool.acceleratorsEach())
                    .collect(Collectors.joining(", "));
            problems.error(
                    Place.SPEC.field("maxAccelerators"),
                    cap + " is less than the " + reservedAccelerators(pools)
                            + " that the pools hold at their minimums ("
                            + Excerpt.head(shares, LONGEST_LIST)
                            + "). Raise it, or lower a parallelism or an autoscale.min");
        }
    }

    private static void checkRange(Pool pool, boolean capped, Problems problems) {
        Integer max = pool.max();
        Place place = pool.step().flat().place().field("autoscale").field("max");
        if (max != null && max < pool.min()) {
            problems.error(
                    place,
                    max + " is less than the minimum of " + pool.min()
                            + ", which is autoscale.min or else the parallelism. Raise it, or write a lower"
                            + " autoscale.min");
        } else if (max != null && pool.scaling() == Pool.Scaling.EXTERNAL && !(capped && pool.acceleratorsEach() > 0)) {
            problems.warn(
                    place,
                    "does not bind an external autoscaler, except on accelerators under maxAccelerators. Set the bound"
                            + " in that autoscaler");
        }
    }

    private static long reservedAccelerators(List<Pool> pools) {
        return pools.stream()
                .mapToLong(pool -> (long) reservedReplicas(pool) * pool.acceleratorsEach())
                .sum();
    }

    /** A pool that may scale to zero still needs room for one replica, or it could never start. */
    private static int reservedReplicas(Pool pool) {
        return Math.max(1, pool.min());
    }
}
