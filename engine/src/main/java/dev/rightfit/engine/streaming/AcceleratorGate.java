package dev.rightfit.engine.streaming;

import dev.rightfit.planner.render.PoolRenderer;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * Keeps {@code maxAccelerators}: a pod passes its scheduling gate once the cap and its pool's share have room for it.
 * The limits are read from the Deployments, so pods are still replaced while the Pipeline's spec is invalid.
 */
final class AcceleratorGate {
    private static final Comparator<Pod> OLDEST_FIRST = Comparator.comparing(
                    (Pod pod) -> pod.getMetadata().getCreationTimestamp())
            .thenComparing(pod -> pod.getMetadata().getName());

    private AcceleratorGate() {}

    /** The pods that may pass now. The cap holds only if {@code pods} shows every earlier admission. */
    static List<Pod> of(Collection<Deployment> pools, List<Pod> pods) {
        Map<String, List<Pod>> byPool = PoolPods.byPool(pods);
        long claimed = PoolPods.claimed(pods);
        List<Pod> passing = new ArrayList<>();
        for (Deployment pool : pools) {
            List<Pod> own = byPool.getOrDefault(PoolPods.poolOf(pool), List.of());
            int cap = PoolPods.number(pool, PoolRenderer.CAP, Integer.MAX_VALUE);
            int share = PoolPods.number(pool, PoolRenderer.SHARE, Integer.MAX_VALUE);
            long room = Math.min(share, pool.getSpec().getReplicas()) - PoolPods.admitted(own);
            for (Pod pod : waiting(pool, own)) {
                if (room > 0 && claimed + PoolPods.accelerators(pod) <= cap) {
                    room--;
                    claimed += PoolPods.accelerators(pod);
                    passing.add(pod);
                }
            }
        }
        return passing;
    }

    /** A gated pod of an older spec never passes: it is on its way out, and the limits are not for its size. */
    static List<Pod> waiting(Deployment pool, List<Pod> pods) {
        return pods.stream()
                .filter(pod -> PoolPods.isActive(pod)
                        && PoolPods.isGated(pod)
                        && PoolPods.isOf(pool.getSpec().getTemplate(), pod))
                .sorted(OLDEST_FIRST)
                .toList();
    }
}
