package dev.rightfit.e2e.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;

import dev.rightfit.api.status.Phase;
import dev.rightfit.api.status.PipelineStatus;
import dev.rightfit.api.status.StageState;
import dev.rightfit.api.status.StageStatus;
import dev.rightfit.api.status.StepStatus;
import dev.rightfit.e2e.harness.Cluster;
import dev.rightfit.e2e.harness.Journal;
import dev.rightfit.e2e.harness.PipelineHandle;
import dev.rightfit.e2e.harness.Sandbox;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import java.io.ByteArrayInputStream;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/** A steady stream of random pipelines, and the judgement of each. */
final class Workload {
    private static final int AT_ONCE = 3;

    /** A pipeline that has ended stays for a few more kills, in which it could still be repeated. */
    private static final int KEPT = 4;

    private final Sandbox sandbox;
    private final Random random;
    private final Map<String, RandomPipeline> all = new LinkedHashMap<>();
    private final Set<String> running = new LinkedHashSet<>();
    private final Map<String, PipelineStatus> ends = new HashMap<>();
    private final Deque<String> kept = new ArrayDeque<>();
    private final Set<String> vanishedJobs = new HashSet<>();

    Workload(Sandbox sandbox, long seed) {
        this.sandbox = sandbox;
        random = new Random(seed);
    }

    /** Starts pipelines in place of those that have ended. */
    void topUp() {
        collect();
        while (running.size() < AT_ONCE) {
            submit();
        }
    }

    void submit() {
        running.add(create(false).name());
    }

    /** One whose first step waits at a gate, and which counts as running only after {@link #release}. */
    PipelineHandle submitGated() {
        return sandbox.pipeline(create(true).name());
    }

    void release(PipelineHandle gated) {
        sandbox.journal().open(gated.name());
        running.add(gated.name());
    }

    List<PipelineHandle> running() {
        return running.stream().map(sandbox::pipeline).toList();
    }

    /** Notes a Job that went before its outcome was in status. Only its stage may end in JobDeleted. */
    void excuse(Job job) {
        vanishedJobs.add(job.getMetadata().getName());
    }

    void awaitEnds() {
        Cluster.await("the last pipelines to end").untilAsserted(() -> {
            collect();
            assertThat(running).isEmpty();
        });
    }

    String summary() {
        long failed = ends.values().stream()
                .filter(end -> end.phase() != Phase.SUCCEEDED)
                .count();
        return "%d pipelines, %d failed, %d Jobs vanished unrecorded"
                .formatted(all.size(), failed, vanishedJobs.size());
    }

    void check() {
        List<Journal.Entry> journal = sandbox.journal().entries();
        assertAll(all.values().stream().map(pipeline -> () -> check(pipeline, journal)));
    }

    private void check(RandomPipeline pipeline, List<Journal.Entry> journal) {
        PipelineStatus end = ends.get(pipeline.name());
        assertThat(end.phase()).as("%s: %s", pipeline.name(), end.message()).isIn(Phase.SUCCEEDED, Phase.FAILED);
        Set<String> lost = new HashSet<>();
        for (StageStatus stage : end.stages()) {
            if (stage.state() == StageState.FAILED) {
                assertThat(stage.reason())
                        .as("%s: %s", pipeline.name(), stage.message())
                        .isEqualTo("JobDeleted");
                assertThat(vanishedJobs)
                        .as("the Jobs that the test took from %s", pipeline.name())
                        .contains(stage.attempt().job());
                lost.addAll(stepsOf(stage));
            }
        }
        assertThat(lost.isEmpty())
                .as("%s: %s", pipeline.name(), end.message())
                .isEqualTo(end.phase() == Phase.SUCCEEDED);
        Set<String> later = pipeline.after(lost);
        Set<String> held = new HashSet<>(later);
        // A step also waits for the inputs of those that share its pod.
        end.stages().stream()
                .map(Workload::stepsOf)
                .filter(steps -> !Collections.disjoint(steps, later))
                .forEach(held::addAll);
        held.addAll(pipeline.after(held));
        pipeline.check(journal, held);
    }

    private static List<String> stepsOf(StageStatus stage) {
        return stage.steps().stream().map(StepStatus::path).toList();
    }

    private RandomPipeline create(boolean gated) {
        RandomPipeline pipeline = RandomPipeline.draw("p" + all.size(), gated, random);
        all.put(pipeline.name(), pipeline);
        sandbox.client()
                .genericKubernetesResources(PipelineHandle.TYPE)
                .load(new ByteArrayInputStream(sandbox.manifest(pipeline.name(), pipeline.spec())
                        .toString()
                        .getBytes(UTF_8)))
                .create();
        return pipeline;
    }

    private void collect() {
        for (PipelineHandle pipeline : running()) {
            PipelineStatus status = pipeline.status();
            if (status.completionTime() != null || status.phase() == Phase.INVALID) {
                ends.put(pipeline.name(), status);
                running.remove(pipeline.name());
                kept.add(pipeline.name());
            }
        }
        while (kept.size() > KEPT) {
            sandbox.client()
                    .genericKubernetesResources(PipelineHandle.TYPE)
                    .withName(kept.remove())
                    .delete();
        }
    }
}
