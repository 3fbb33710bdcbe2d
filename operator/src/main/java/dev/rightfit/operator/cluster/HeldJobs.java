package dev.rightfit.operator.cluster;

import dev.rightfit.api.ApiNames;
import dev.rightfit.engine.WriteResult;
import dev.rightfit.operator.queue.Key;
import dev.rightfit.operator.watch.PipelineResource;
import dev.rightfit.planner.render.Names;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes our finalizer off the Jobs that no Pipeline will ever record, so that they can be deleted. */
public final class HeldJobs {
    private static final Logger LOG = LoggerFactory.getLogger(HeldJobs.class);

    private HeldJobs() {}

    public static boolean anyOf(Connection connection, PipelineResource pipeline) {
        return held(connection, Key.of(pipeline)).anyMatch(pipeline::owns);
    }

    /** Returns whether all of those with this Pipeline's label could be let go. */
    public static boolean releaseAbandoned(Connection connection, Key key, Optional<PipelineResource> pipeline) {
        Requests requests = new Requests(connection.client(), key.namespace());
        boolean all = true;
        for (Job job : held(connection, key).toList()) {
            if (pipeline.filter(cached -> isLiveOwner(cached, job)).isEmpty()
                    && hasNoLiveOwner(job, requests)
                    && requests.setHeld(job.getMetadata().getName(), false) instanceof WriteResult.Refused refused) {
                LOG.warn(
                        "Cannot take the finalizer off Job {}: {}",
                        Key.of(job),
                        refused.error().message());
                all = false;
            }
        }
        return all;
    }

    private static Stream<Job> held(Connection connection, Key pipeline) {
        return connection.caches().jobsOf(pipeline).stream()
                .filter(job -> job.hasFinalizer(Names.UNRECORDED_FINALIZER));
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
