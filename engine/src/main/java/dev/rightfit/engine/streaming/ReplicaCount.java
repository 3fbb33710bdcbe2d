package dev.rightfit.engine.streaming;

import dev.rightfit.planner.plan.Pool;
import dev.rightfit.planner.render.PoolRenderer;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decides the replica count of a pool: an autoscaler's own, except where that cannot act, and none while suspended. */
final class ReplicaCount {
    private static final String RESUME = PoolAction.Scale.RESUME_ANNOTATION;

    private ReplicaCount() {}

    /** Completes a rendered Deployment. {@code admitted} counts the pool's pods that are past the gate. */
    static void fillIn(Deployment wanted, Pool pool, @Nullable Deployment live, long admitted, boolean suspended) {
        int running = live == null || pool.scaling() == Pool.Scaling.FIXED ? pool.initial() : running(pool, live);
        int share = PoolPods.number(wanted, PoolRenderer.SHARE, Integer.MAX_VALUE);
        if (suspended) {
            wanted.getMetadata().getAnnotations().put(RESUME, Integer.toString(running));
        } else if (pool.scaling() == Pool.Scaling.EXTERNAL && admitted > share) {
            // An edit took accelerators from the pool, and an external autoscaler knows nothing of that.
            wanted.getSpec().setReplicas(Math.min(running, share));
        } else {
            wanted.getSpec().setReplicas(running);
        }
    }

    /** Follows {@code suspend} while the rest of the spec is invalid. */
    static Optional<PoolAction> withoutSpec(Deployment live, boolean suspended) {
        int replicas = live.getSpec().getReplicas();
        String name = live.getMetadata().getName();
        int resume = PoolPods.number(live, RESUME, replicas);
        if (suspended) {
            return replicas == 0
                    ? Optional.empty()
                    : Optional.of(new PoolAction.Scale(name, 0, Integer.toString(resume)));
        }
        return live.getMetadata().getAnnotations().containsKey(RESUME)
                ? Optional.of(new PoolAction.Scale(name, resume, null))
                : Optional.empty();
    }

    private static int running(Pool pool, Deployment live) {
        if (live.getMetadata().getAnnotations().containsKey(RESUME)) {
            return pool.within(PoolPods.number(live, RESUME, pool.initial()));
        }
        int replicas = live.getSpec().getReplicas();
        // A HorizontalPodAutoscaler never brings a Deployment back from zero.
        return replicas == 0 && pool.scaling() == Pool.Scaling.AUTOSCALER ? pool.initial() : replicas;
    }
}
