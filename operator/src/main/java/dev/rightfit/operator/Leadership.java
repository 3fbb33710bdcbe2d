package dev.rightfit.operator;

import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.extended.leaderelection.LeaderCallbacks;
import io.fabric8.kubernetes.client.extended.leaderelection.LeaderElectionConfigBuilder;
import io.fabric8.kubernetes.client.extended.leaderelection.LeaderElector;
import io.fabric8.kubernetes.client.extended.leaderelection.resourcelock.LeaseLock;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds the lease. It hands the lease over on shutdown, and a standby keeps no caches. Two
 * leaders at once would waste writes but repeat no work, since each action follows a conditional write of the status.
 */
final class Leadership {
    private static final Logger LOG = LoggerFactory.getLogger(Leadership.class);

    private final CompletableFuture<Void> acquired = new CompletableFuture<>();
    private final LeaderElector elector;
    private volatile boolean releasing;
    private volatile boolean anotherLeads;

    Leadership(KubernetesClient client, OperatorOptions.LeaseName lease, CompletableFuture<Void> failure) {
        Runnable lost = () -> {
            if (!releasing) {
                failure.completeExceptionally(
                        new OperatorFailure("lost the lease " + lease.namespace() + "/" + lease.name()));
            }
        };
        elector = client.leaderElector()
                .withConfig(new LeaderElectionConfigBuilder()
                        .withName(lease.name())
                        .withLock(new LeaseLock(lease.namespace(), lease.name(), lease.identity()))
                        .withLeaseDuration(Duration.ofSeconds(15))
                        .withRenewDeadline(Duration.ofSeconds(10))
                        .withRetryPeriod(Duration.ofSeconds(2))
                        .withLeaderCallbacks(new LeaderCallbacks(() -> acquired.complete(null), lost, leader -> {
                            anotherLeads = !lease.identity().equals(leader);
                            LOG.info("The leader is {}", leader);
                        }))
                        .build())
                .build();
    }

    CompletableFuture<Object> acquire() {
        return CompletableFuture.anyOf(acquired, elector.start());
    }

    boolean standsBy() {
        return anotherLeads && !acquired.isDone();
    }

    void release() {
        releasing = true;
        try {
            elector.release();
        } catch (KubernetesClientException e) {
            LOG.warn("The lease is left to expire: {}", e.getMessage());
        }
    }
}
