package dev.rightfit.engine.streaming;

import dev.rightfit.planner.plan.Pool;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one pool needs.
 *
 * @param wanted its Deployment, with a replica count
 * @param writes in order; each only if those before it succeeded
 * @param foreignObject an object with the pool's name that the Pipeline does not own
 */
record PoolChange(
        Pool pool,
        Deployment wanted,
        List<PoolAction> writes,
        @Nullable HasMetadata foreignObject) {

    String name() {
        return wanted.getMetadata().getName();
    }

    boolean isInPlace() {
        return writes.isEmpty() && foreignObject == null;
    }
}
