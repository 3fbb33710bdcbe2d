package dev.rightfit.operator.cluster;

import dev.rightfit.api.ApiNames;
import dev.rightfit.engine.WriteResult;
import dev.rightfit.operator.queue.Key;
import dev.rightfit.operator.watch.PipelineResource;
import dev.rightfit.planner.render.Names;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.util.Optional;

/** Takes our finalizer off the Jobs that no Pipeline will ever record, so that they can be deleted. */
public final class HeldJobs {
    private HeldJobs() {}

    /** Returns whether the Pipeline of this key, if there is one, has held Jobs of its own. */
    public static boolean releaseAbandoned(Connection connection, Key key, Optional<PipelineResource> pipeline) {
        Requests requests = new Requests(connection.client(), key.namespace());
        boolean holdsItsOwn = false;
        for (Job job : connection.caches().jobsOf(key)) {
            if (!job.hasFinalizer(Names.UNRECORDED_FINALIZER)) {
                continue;
            }
            if (pipeline.filter(cached -> isLiveOwner(cached, job)).isPresent()) {
                holdsItsOwn = true;
            } else if (hasNoLiveOwner(job, requests)
                    && requests.setHeld(job.getMetadata().getName(), false) instanceof WriteResult.Refused refused) {
                throw new KubernetesClientException("cannot take the finalizer off Job "
                        + job.getMetadata().getName() + ": " + refused.error().message());
            }
        }
        return holdsItsOwn;
    }

    private static boolean hasNoLiveOwner(Job job, Requests requests) {
        return job.getMetadata().getOwnerReferences().stream()
                .filter(owner -> ApiNames.KIND.equals(owner.getKind()))
                .flatMap(owner -> requests.get(PipelineResource.class, owner.getName()).stream())
                .noneMatch(owner -> isLiveOwner(owner, job));
    }

    private static boolean isLiveOwner(PipelineResource pipeline, Job job) {
        return pipeline.owns(job) && !pipeline.isMarkedForDeletion();
    }
}
