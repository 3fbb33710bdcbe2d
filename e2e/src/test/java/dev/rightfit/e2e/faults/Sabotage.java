package dev.rightfit.e2e.faults;

import dev.rightfit.api.status.StageState;
import dev.rightfit.e2e.harness.Cluster;
import dev.rightfit.e2e.harness.PipelineHandle;
import dev.rightfit.e2e.harness.Sandbox;
import io.fabric8.kubernetes.api.model.DeletionPropagation;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;

/** What the chaos test does to a workload's objects. Each method tells how many it hit. */
final class Sabotage {
    private final Sandbox sandbox;
    private final Workload workload;
    private final Random random;
    private int edits;

    Sabotage(Sandbox sandbox, Workload workload, Random random) {
        this.sandbox = sandbox;
        this.workload = workload;
        this.random = random;
    }

    /** For an outage: lets the Jobs finish, and deletes half of those that status does not know to have finished. */
    int deleteFinishedJobs() {
        List<Job> jobs = awaitEnds(state -> state != StageState.SUCCEEDED);
        Collections.shuffle(jobs, random);
        return delete(jobs.subList(0, (jobs.size() + 1) / 2));
    }

    /** The same for all of which status does not even know that they exist. */
    int deleteNewJobs() {
        return delete(awaitEnds(state -> state == StageState.STARTING));
    }

    private int delete(List<Job> chosen) {
        for (Job job : chosen) {
            sandbox.client()
                    .resource(job)
                    .withPropagationPolicy(DeletionPropagation.BACKGROUND)
                    .delete();
            if (sandbox.client().resource(job).get() == null) {
                workload.excuse(job);
            }
            deletePodsOf(job);
        }
        return chosen.size();
    }

    /** For an outage: lets the Jobs finish, and leaves them with no pods. */
    int deleteFinishedPods() {
        return awaitEnds(state -> state != StageState.SUCCEEDED).stream()
                .mapToInt(this::deletePodsOf)
                .sum();
    }

    /** Changes a hint of every running pipeline, and so no work. */
    int editHints() {
        String patch = "spec: {hints: {min_ram: %dMi}}".formatted(17 + edits++ % 8);
        List<PipelineHandle> running = workload.running();
        running.forEach(pipeline -> pipeline.patch(patch));
        return running.size();
    }

    /** Evicts the pod that waits at its gate, and opens the gate for the next one. */
    int evict(PipelineHandle gated) {
        var pod = sandbox.client()
                .pods()
                .resource(gated.pods(RandomPipeline.FIRST_STEP).get(0));
        Cluster.await("the eviction").until(pod::evict);
        // Opened any earlier, the gate would let the evicted pod finish its work.
        Cluster.await("the evicted pod to end")
                .until(
                        pod::get,
                        seen -> seen == null || "Failed".equals(seen.getStatus().getPhase()));
        workload.release(gated);
        return 1;
    }

    private int deletePodsOf(Job job) {
        return sandbox.client()
                .pods()
                .withLabel("batch.kubernetes.io/job-name", job.getMetadata().getName())
                .delete()
                .size();
    }

    private List<Job> awaitEnds(Predicate<StageState> inStatus) {
        List<Job> jobs = new ArrayList<>();
        for (PipelineHandle pipeline : workload.running()) {
            List<String> open = pipeline.status().stages().stream()
                    .filter(stage -> stage.attempt() != null && inStatus.test(stage.state()))
                    .map(stage -> stage.attempt().job())
                    .toList();
            // One that waits for the operator to widen it or to let it go would never end.
            pipeline.jobs().stream()
                    .filter(job -> open.contains(job.getMetadata().getName()))
                    .filter(job -> job.getSpec().getParallelism() > 0 && !job.isMarkedForDeletion())
                    .forEach(jobs::add);
        }
        for (Job job : jobs) {
            Cluster.await(job.getMetadata().getName() + " to finish")
                    .until(() ->
                            sandbox.client().resource(job).require().getStatus().getCompletionTime() != null);
        }
        return jobs;
    }
}
