package dev.rightfit.operator.cluster;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rightfit.api.Mode;
import dev.rightfit.engine.Situation;
import dev.rightfit.engine.WriteResult;
import dev.rightfit.engine.batch.JobAction;
import dev.rightfit.engine.observe.Observation;
import dev.rightfit.engine.observe.ObservationReader;
import dev.rightfit.operator.queue.Key;
import dev.rightfit.operator.watch.Trim;
import dev.rightfit.planner.render.Names;
import dev.rightfit.planner.value.ShardSet;
import io.fabric8.kubernetes.api.model.DeletionPropagation;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The Jobs of a Batch Pipeline. */
public final class JobPort extends ClusterPort<Observation> implements JobAction.Handler {
    private static final Logger LOG = LoggerFactory.getLogger(JobPort.class);
    private static final int LOG_LINES = 20;
    private static final int LOG_BYTES = 512 * 1024;
    private static final int MOST_LOGS = 10;

    public JobPort(Connection connection, StatusWriter statusWriter) {
        super(connection, statusWriter, Mode.BATCH);
    }

    @Override
    public Observation observeCached(Situation situation) {
        List<Job> jobs = caches.jobsOf(key);
        return new ObservationReader(uid, caches.podsOf(key), caches::warningsAbout)
                .read(
                        ObservationReader.awaitedJobs(situation.status()),
                        jobs,
                        name -> caches.deletedJob(new Key(key.namespace(), name)),
                        caches.claimsOf(key));
    }

    /** Jobs are read before pods, so each pod that a Job has counted is seen at its end. */
    @Override
    public Observation observeLive(Situation situation) {
        List<String> awaited = ObservationReader.awaitedJobs(situation.status());
        List<Job> jobs = requests.list(Job.class, key, awaited, Trim::job);
        return new ObservationReader(uid, livePods(), caches::warningsAbout)
                .read(awaited, jobs, this::lastStateOf, liveClaims(situation));
    }

    /** Without the event that is on its way, the Job would seem to have gone unobserved. */
    private Optional<Job> lastStateOf(String name) {
        Key job = new Key(key.namespace(), name);
        if (caches.hasJob(job)
                && caches.deletedJob(job).isEmpty()
                && requests.get(Job.class, name).isEmpty()) {
            throw new CacheBehindException("the watch has not shown yet how Job " + name + " ended");
        }
        return caches.deletedJob(job);
    }

    @Override
    public Map<String, String> logs(Map<String, String> containersByPod) {
        Map<String, String> tails = new HashMap<>();
        containersByPod.entrySet().stream().limit(MOST_LOGS).forEach(wanted -> {
            try {
                String tail = connection
                        .hastyClient()
                        .pods()
                        .inNamespace(key.namespace())
                        .withName(wanted.getKey())
                        .inContainer(wanted.getValue())
                        .limitBytes(LOG_BYTES)
                        .tailingLines(LOG_LINES)
                        .withReadyWaitTimeout(0)
                        .getLog();
                tails.put(wanted.getKey(), Objects.toString(tail, ""));
            } catch (KubernetesClientException e) {
                LOG.debug("No log of pod {}: {}", wanted.getKey(), e.getMessage());
            }
        });
        return tails;
    }

    @Override
    public WriteResult createJob(JobAction.CreateJob order) {
        return create(order.job(), created -> {});
    }

    @Override
    public WriteResult setHeld(String job, boolean held) {
        return requests.setHeld(job, held);
    }

    @Override
    public WriteResult deleteJob(String job) {
        return requests.delete(new Job(), job, DeletionPropagation.FOREGROUND);
    }

    @Override
    public WriteResult markFinished(String name, ShardSet shards) {
        Job job = requests.get(Job.class, name)
                .filter(found -> found.getSpec().getParallelism() == 0)
                .orElse(null);
        if (job == null) {
            return WriteResult.OVERTAKEN;
        }
        ObjectNode patch = JsonNodeFactory.instance.objectNode();
        patch.putObject("metadata").put("resourceVersion", job.getMetadata().getResourceVersion());
        patch.putObject("status").put("completedIndexes", shards.toString());
        return ApiErrors.attempt(() -> requests.named(new Job(), name)
                .subresource("status")
                .patch(PatchContext.of(PatchType.JSON_MERGE), patch.toString()));
    }

    @Override
    public WriteResult setParallelism(String job, int parallelism) {
        return requests.patch(
                new Job(),
                job,
                PatchType.JSON_MERGE,
                patch -> patch.putObject("spec").put("parallelism", parallelism));
    }

    @Override
    public WriteResult setSuspended(String job, boolean suspended) {
        return requests.patch(new Job(), job, PatchType.JSON_MERGE, patch -> {
            patch.putObject("spec").put("suspend", suspended);
            patch.withObject("/metadata/annotations").put(Names.SUSPENDED_ANNOTATION, suspended ? "true" : null);
        });
    }

    @Override
    public WriteResult endPod(String pod) {
        return requests.patch(
                new Pod(),
                pod,
                PatchType.JSON_MERGE,
                patch -> patch.putObject("spec").put("activeDeadlineSeconds", 1));
    }
}
