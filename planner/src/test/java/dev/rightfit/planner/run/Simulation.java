package dev.rightfit.planner.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rightfit.api.status.Phase;
import dev.rightfit.api.status.PipelineStatus;
import dev.rightfit.api.status.StageState;
import dev.rightfit.planner.Planner;
import dev.rightfit.planner.json.Json;
import dev.rightfit.planner.observe.JobView;
import dev.rightfit.planner.observe.Observation;
import dev.rightfit.planner.observe.PodView;
import dev.rightfit.planner.plan.Overrides;
import dev.rightfit.planner.plan.Plan;
import dev.rightfit.planner.problem.Checked;
import dev.rightfit.planner.render.Target;
import dev.rightfit.planner.report.Changes;
import dev.rightfit.planner.settings.Settings;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** A model cluster, and an operator that follows {@link NextAction} through lagging caches, lost writes and crashes. */
final class Simulation {
    private static final Settings SETTINGS = Settings.defaults();
    private static final Target TARGET = Target.of("p", "ns", "uid", Map.of());

    final RandomSpec author;
    final Witness witness = new Witness(this::isBeingStopped);
    PipelineStatus status;

    private final Random random;
    private final Map<String, ModelJob> jobs = new TreeMap<>();
    private final Set<String> claims = new TreeSet<>();
    private Map<String, JobView> cachedJobs = Map.of();
    private Map<String, List<PodView>> cachedPods = Map.of();
    private Instant now = Instant.parse("2030-01-01T00:00:00Z");
    private Checked<Plan> plan;
    private long planned;

    static void run(long seed, boolean faulty, Consumer<Simulation> script) {
        Simulation simulation = new Simulation(seed, faulty);
        try {
            script.accept(simulation);
        } catch (AssertionError | RuntimeException e) {
            throw new AssertionError(
                    "seed " + seed + ":\n" + String.join("\n", simulation.witness.trace) + "\n" + e, e);
        }
    }

    private Simulation(long seed, boolean faulty) {
        random = new Random(seed);
        author = new RandomSpec(random, faulty);
    }

    /** Lets the cluster, the caches and the operator take turns at random. */
    void churn(int turns) {
        for (int turn = 0; turn < turns; turn++) {
            switch (random.nextInt(8)) {
                case 0 -> cachedJobs = liveJobs();
                case 1 -> cachedPods = livePods();
                case 2, 3 -> reconcile(true);
                case 4 -> deleteAFinishedJob();
                default -> advanceCluster();
            }
        }
    }

    void evictAPod() {
        for (ModelJob job : jobs.values()) {
            job.pods.stream()
                    .filter(ModelJob.ModelPod::live)
                    .findFirst()
                    .filter(pod -> random.nextBoolean())
                    .ifPresent(job::evict);
        }
    }

    /** Runs with no further fault until nothing moves. As with watches, the operator looks only when it has cause to. */
    void settle() {
        for (int round = 0; round < 5000; round++) {
            cachedJobs = liveJobs();
            cachedPods = livePods();
            Decision decision = reconcile(false);
            if (decision.actions().isEmpty() && !now.equals(decision.wakeAt()) && !advanceCluster()) {
                Decision atRest = reconcile(false);
                assertThat(atRest.actions()).isEmpty();
                assertThat(atRest.status()).isEqualTo(decision.status());
                return;
            }
        }
        throw new AssertionError("never comes to rest: " + status);
    }

    void assertAllFinished() {
        assertThat(status.phase()).as("%s", status).isEqualTo(Phase.SUCCEEDED);
        Plan last = Blueprint.replan(
                        new Run(situation(Observation.of(Map.of(), Set.of()))),
                        plan.orThrow().pipeline())
                .orThrow();
        last.steps().forEach(step -> witness.assertFinished(last, step));
        assertThat(claims).hasSizeLessThanOrEqualTo(1);
    }

    private Decision reconcile(boolean unreliable) {
        Observation seen = observe(cachedJobs, cachedPods);
        Decision decision = NextAction.decide(situation(seen));

        if (decision.irreversible()) {
            decision = NextAction.decide(situation(observe(liveJobs(), livePods())));
        }
        boolean mayWait = decision.actions().isEmpty() && !Changes.areUrgent(status, decision.status());
        if (unreliable && random.nextInt(mayWait ? 2 : 8) == 0) {
            return decision;
        }
        if (!decision.status().equals(status)) {
            status = Json.convert(Json.tree(decision.status()), PipelineStatus.class);
            witness.trace.add("store " + status.ledger().stopping()
                    + status.stages().stream()
                            .map(stage -> stage.state() + " " + Json.tree(stage.steps()))
                            .toList());
        }
        for (Action action : decision.actions()) {
            if (unreliable && random.nextInt(5) == 0) {
                break;
            }
            apply(action);
        }
        return decision;
    }

    private Situation situation(Observation seen) {
        if (planned != author.generation) {
            planned = author.generation;
            witness.trace.add("edit " + author.spec);
            plan = Planner.plan(author.spec.deepCopy(), SETTINGS, Overrides.NONE);
        }
        return new Situation(plan, TARGET, author.generation, author.retry, status, seen, now);
    }

    private Observation observe(Map<String, JobView> seenJobs, Map<String, List<PodView>> seenPods) {
        Map<String, JobView> views = new HashMap<>();
        seenPods.forEach((job, pods) -> views.put(job, JobView.vanished(job, pods)));
        views.keySet()
                .removeIf(job -> !status.ledger().stopping().contains(job)
                        && status.stages().stream()
                                .noneMatch(stage -> stage.attempt() != null
                                        && stage.attempt().job().equals(job)));
        seenJobs.forEach((name, job) -> views.put(
                name,
                new JobView(
                        name,
                        job.presence(),
                        job.finished(),
                        job.suspended(),
                        job.queued(),
                        job.parallelism(),
                        job.work(),
                        job.completed(),
                        job.failed(),
                        null,
                        seenPods.getOrDefault(name, List.of()))));
        return Observation.of(views, Set.copyOf(claims));
    }

    private void apply(Action action) {
        witness.trace.add(action.getClass().getSimpleName());
        if (action instanceof Action.CreateJob create) {
            jobs.computeIfAbsent(create.attempt().job(), name -> new ModelJob(create, witness));
        } else if (action instanceof Action.CreateClaim create) {
            claims.add(create.claim().getMetadata().getName());
        } else if (action instanceof Action.DeleteClaim delete) {
            claims.remove(delete.name());
        } else if (action instanceof Action.DeleteJob delete) {
            change(delete.job(), job -> job.deleting = true);
        } else if (action instanceof Action.MarkFinished mark) {
            change(mark.job(), job -> job.completed = mark.shards());
        } else if (action instanceof Action.SetParallelism set) {
            change(set.job(), job -> job.parallelism = set.parallelism());
        } else if (action instanceof Action.SetSuspended set) {
            change(set.job(), job -> job.suspended = set.suspended());
        } else if (action instanceof Action.EndPod end) {
            jobs.values().forEach(job -> job.pods.forEach(pod -> pod.deadlineCut |= pod.name.equals(end.pod())));
        }
    }

    private void change(String name, Consumer<ModelJob> change) {
        Optional.ofNullable(jobs.get(name)).ifPresent(change);
    }

    private boolean advanceCluster() {
        List<ModelJob> shuffled = new ArrayList<>(jobs.values());
        Collections.shuffle(shuffled, random);
        boolean moved = jobs.values().removeIf(job -> job.deleting && job.pods.isEmpty())
                || shuffled.stream().anyMatch(job -> job.advance(random, now));
        now = moved ? now.plusSeconds(1) : now;
        assertPodsKeepTheirBounds();
        return moved;
    }

    private void assertPodsKeepTheirBounds() {
        int accelerators = 0;
        Map<String, String> jobsByStep = new HashMap<>();
        for (ModelJob job : jobs.values()) {
            int live = (int) job.pods.stream().filter(ModelJob.ModelPod::live).count();
            accelerators += live * job.order.attempt().accelerators();
            if (live > 0) {
                job.order
                        .stage()
                        .steps()
                        .forEach(step -> assertThat(jobsByStep.put(step.path(), job.name()))
                                .as("a second Job of a step")
                                .isNull());
            }
        }
        assertThat(accelerators)
                .isLessThanOrEqualTo(author.spec.path("maxAccelerators").asInt(Integer.MAX_VALUE));
    }

    /** As a user or a TTL would, once the status shows the stage as ended. */
    private void deleteAFinishedJob() {
        if (status != null && random.nextInt(4) == 0) {
            status.stages().stream()
                    .filter(stage -> stage.state() == StageState.SUCCEEDED || stage.state() == StageState.FAILED)
                    .forEach(stage -> change(stage.attempt().job(), job -> job.deleting |= job.finished()));
        }
    }

    private boolean isBeingStopped(String job) {
        return status.ledger().stopping().contains(job)
                || status.stages().stream()
                        .anyMatch(stage -> stage.state() == StageState.SUSPENDED
                                && stage.attempt().job().equals(job));
    }

    private Map<String, JobView> liveJobs() {
        return jobs.values().stream().collect(Collectors.toMap(ModelJob::name, job -> job.view(List.of())));
    }

    private Map<String, List<PodView>> livePods() {
        return jobs.values().stream()
                .collect(Collectors.toMap(
                        ModelJob::name,
                        job -> job.pods.stream().map(ModelJob.ModelPod::view).toList()));
    }
}
