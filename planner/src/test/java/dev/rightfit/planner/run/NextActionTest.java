package dev.rightfit.planner.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rightfit.api.status.Phase;
import dev.rightfit.api.status.PipelineStatus;
import dev.rightfit.api.status.StepStatus;
import dev.rightfit.planner.Planner;
import dev.rightfit.planner.Plans;
import dev.rightfit.planner.observe.JobView;
import dev.rightfit.planner.observe.Observation;
import dev.rightfit.planner.observe.PodView;
import dev.rightfit.planner.observe.Pods;
import dev.rightfit.planner.plan.Overrides;
import dev.rightfit.planner.plan.Plan;
import dev.rightfit.planner.problem.Checked;
import dev.rightfit.planner.report.StatusBudget;
import dev.rightfit.planner.settings.Settings;
import dev.rightfit.planner.value.ShardSet;
import dev.rightfit.planner.value.Sizes;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Single decisions, for what is rare on a cluster. */
class NextActionTest {
    private static final String FUSED = "steps: [{name: train, command: [t]}, {name: evaluate, command: [e]}]\n";
    private static final String DONE = "terminated: {exitCode: 0, reason: Completed}";
    private static final String KILLED = "terminated: {exitCode: 137, reason: Error}";
    private static final String WAITING = "waiting: {reason: PodInitializing}";
    private static final String RUNNING = "running: {}";

    private PipelineStatus status;
    private String spec = FUSED;
    private long generation = 1;
    private Settings settings = Plans.DEFAULTS;
    private Instant now = Pods.CREATED;

    @Test
    void aJobThatVanishedUnobservedIsNotRepeatedUnasked() {
        decide(job(start(), false, Pods.view("phase: Running", DONE, RUNNING)));

        Decision decision = decide();

        assertThat(decision.irreversible()).isTrue();
        assertThat(decision.actions()).isEmpty();
        assertThat(status.phase()).isEqualTo(Phase.FAILED);
        assertThat(status.message()).contains("may or may not have finished", "rightfit.dev/retry");
        assertThat(status.progress()).isEqualTo("1/2");
    }

    @Test
    void aPodThatItsNodeTurnedAwayStartsAgainAfterAPauseAndUsesNoRetry() {
        JobView refused = job(start(), true, Pods.view("phase: Failed, reason: OutOfcpu", WAITING, WAITING));

        Decision pause = decide(refused);
        assertThat(pause.actions()).isEmpty();
        now = pause.wakeAt();

        assertThat(created(decide(refused)).stage().steps()).hasSize(2);
        assertThat(status.stages().get(0).steps()).allMatch(step -> step.retriesUsed() == null);
    }

    @Test
    void anEvictionAboveTheRequestFailsTheStepThoughItsJobWouldGoOn() {
        String job = start();
        String words = "Container evaluate was using 1Gi, request is 16Mi, has larger consumption of memory.";

        Decision decision = decide(
                job(job, false, Pods.view("phase: Failed, reason: Evicted, message: '" + words + "'", DONE, KILLED)));

        assertThat(status.message()).contains("Step evaluate, shard 0, ran out of memory", "Raise min_ram");
        assertThat(decision.actions()).containsExactly(new Action.DeleteJob(job));
    }

    @Test
    void anIdleJobThatGetsGoingBeforeItsDeletionIsSpared() {
        String job = start();
        edit(FUSED + "hints: {min_ram: 1Gi}");
        assertThat(decide(job(job, false)).actions()).containsExactly(new Action.DeleteJob(job));

        assertThat(decide(job(job, false, Pods.view("phase: Pending", RUNNING, WAITING)))
                        .actions())
                .isEmpty();
        assertThat(status.ledger().stopping()).isEmpty();
    }

    @Test
    void aReplacedJobThatIsAlreadyGoneNeedsNoFurtherEvent() {
        String job = start();
        edit(FUSED + "hints: {min_ram: 1Gi}");
        decide(job(job, false));

        assertThat(decide().wakeAt()).isEqualTo(now);
        assertThat(created(decide()).stage().memoryBytes()).isEqualTo(Sizes.GIB);
    }

    @Test
    void aNodeThatTurnsEveryPodAwayIsNamedAndTriedEverLessOften() {
        String rejected =
                "phase: Failed, reason: Evicted, message: 'Pod was rejected: The node had condition: [DiskPressure].'";
        String job = start();
        List<Long> pauses = new ArrayList<>();
        for (int round = 0; round < 3; round++) {
            now = Pods.CREATED;
            JobView failed = job(job, true, Pods.view(rejected, WAITING, WAITING));
            now = decide(failed).wakeAt();
            assertThat(status.message()).contains("Step train", "DiskPressure");
            pauses.add(Duration.between(Pods.CREATED, now).toSeconds());
            job = created(decide(failed)).attempt().job();
        }

        assertThat(pauses).containsExactly(10L, 20L, 40L);
    }

    @Test
    void aRefusedChangeOfAJobIsNamed() {
        JobView running = job(start(), false);

        decide(Observation.of(Map.of(running.name(), running), Set.of())
                .withRefusals(Map.of(running.name(), "failed calling webhook")));

        assertThat(status.message()).contains("Step train", "failed calling webhook");
    }

    @Test
    void aFailedPodDoesNotVouchForAStepThatItsRetryBeganAgain() {
        spec = FUSED + "fusion: Greedy\nretries: 1";
        String job = start();
        decide(job(job, false, Pods.view("phase: Running", DONE, RUNNING)));
        PodView failed = Pods.view("phase: Failed", DONE, KILLED);
        decide(job(job, false, failed));
        assertThat(status.progress()).isEqualTo("1/2");
        decide(job(job, false, failed, Pods.view("phase: Pending", RUNNING, WAITING)));

        decide(job(job, false, failed));

        assertThat(status.progress()).isEqualTo("0/2");
    }

    @Test
    void newSettingsAloneRestartNoFailedStage() {
        JobView failed = job(start(), true, Pods.view("phase: Failed", DONE, KILLED));
        decide(failed);
        edit(FUSED + "pendingTimeout: 1h");
        decide(failed);
        settings = Plans.settings("hints: {}\nconfig: {sql.resource.default.cpu: 2}");

        assertThat(decide(failed).actions()).isEmpty();
        assertThat(status.phase()).isEqualTo(Phase.FAILED);
    }

    @Test
    void aLostWorkspaceIsNotReplacedByAnEmptyOne() {
        spec = FUSED
                + "workspace: {volumeClaimTemplate: {spec: {accessModes: [ReadWriteOnce], resources: {requests: {storage: 1Gi}}}}}";
        JobView failed = job(start(), true, Pods.view("phase: Failed", DONE, KILLED));
        decide(failed);

        edit(spec.replace("[e]", "[fixed]"));

        assertThat(decide(failed).actions()).isEmpty();
        assertThat(status.message()).contains("Step evaluate", "workspace claim was deleted", "runId");
    }

    @Test
    void aFailureQuotesTheEndOfTheLogWithoutControlCharacters() {
        String log = IntStream.rangeClosed(1, 30)
                .mapToObj(line -> "\\e[31mline " + line + "\\0")
                .collect(Collectors.joining("\\n"));

        Decision decision = decide(job(
                start(),
                true,
                Pods.view("phase: Failed", DONE, "terminated: {exitCode: 1, message: \"" + log + "\"}")));

        assertThat(status.message())
                .contains("exit code 1. Its log ends:\nline 21\n")
                .endsWith("line 30");
        assertThat(decision.logsWanted()).isEqualTo(Map.of("pod", "evaluate"));
    }

    @Test
    void theLongestStatusFitsItsBudget() {
        String name = "<".repeat(50);
        spec = "order: Parallel\nhints: {accelerator: gpu, min_disk: 1Gi}\nparallelism: 10000\nsteps:\n"
                + IntStream.range(0, 1000)
                        .mapToObj(step -> "  - {name: '%s%d', command: [c]}\n".formatted(name, step))
                        .collect(Collectors.joining());
        Map<String, String> refusals = decide().actions().stream()
                .collect(Collectors.toMap(
                        action -> ((Action.CreateJob) action).attempt().job(), action -> "<".repeat(5000)));

        decide(Observation.of(Map.of(), Set.of()).withRefusals(refusals));

        assertThat(status.stages()).hasSize(1000).allMatch(stage -> stage.reason() != null && stage.attempt() != null);
        assertThat(StatusBudget.storedBytes(status)).isLessThan(1536 * 1024 - 600 * 1024 - 16 * 1024);
    }

    private String start() {
        return created(decide()).attempt().job();
    }

    private void edit(String edited) {
        spec = edited;
        generation++;
    }

    private Decision decide(JobView... jobs) {
        return decide(Observation.of(Stream.of(jobs).collect(Collectors.toMap(JobView::name, job -> job)), Set.of()));
    }

    private Decision decide(Observation seen) {
        Checked<Plan> plan = Planner.plan(Plans.spec(spec), settings, Overrides.NONE);
        assertThat(plan.errors()).isEmpty();
        Decision decision = NextAction.decide(new Situation(plan, Plans.TARGET, generation, null, status, seen, now));
        status = decision.status();
        return decision;
    }

    private static Action.CreateJob created(Decision decision) {
        return decision.actions().stream()
                .filter(Action.CreateJob.class::isInstance)
                .map(Action.CreateJob.class::cast)
                .findFirst()
                .orElseThrow();
    }

    private JobView job(String name, boolean failed, PodView... pods) {
        List<String> work =
                status.stages().get(0).steps().stream().map(StepStatus::work).toList();
        return new JobView(
                name,
                JobView.Presence.PRESENT,
                failed,
                false,
                false,
                1,
                work,
                ShardSet.EMPTY,
                ShardSet.all(failed ? 1 : 0),
                null,
                List.of(pods));
    }
}
