package dev.rightfit.engine.streaming;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rightfit.api.status.Phase;
import dev.rightfit.api.status.PipelineStatus;
import dev.rightfit.engine.AdmissionError;
import dev.rightfit.engine.Decision;
import dev.rightfit.engine.Situation;
import dev.rightfit.engine.Specs;
import dev.rightfit.engine.Subject;
import dev.rightfit.engine.observe.Belongings;
import dev.rightfit.engine.observe.ClaimView;
import dev.rightfit.engine.run.CommonAction;
import dev.rightfit.engine.status.StatusBudget;
import dev.rightfit.planner.render.Names;
import io.fabric8.kubernetes.api.model.Condition;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamingStatusTest {
    private static final String SPEC =
            "steps: [{name: work, autoscale: {max: 3}, readinessProbe: {tcpSocket: {port: 80}}}]\n";
    private static final String RUNNING = "started: true, state: {running: {startedAt: '" + FakeNamespace.START + "'}}";
    private static final String HEALTHY = "restartCount: 0, " + RUNNING;

    private final FakeNamespace cluster = new FakeNamespace(SPEC);

    @Test
    void anEditIsNotReadyUntilItsRolloutHasEnded() {
        assertThat(trueConditions()).containsExactly("Reconciling");
        becomeReady();

        cluster.edit(SPEC + "runId: two");
        assertThat(trueConditions()).as("before the controller has seen it").containsExactly("Reconciling");
        cluster.run("work", true, HEALTHY);
        cluster.rollout("work", 2, 1, 1);
        assertThat(trueConditions()).as("while an old pod serves").containsExactly("Reconciling");
        cluster.rollout("work", 1, 1, 1);
        assertThat(trueConditions()).containsExactly("Ready");
    }

    @Test
    void scalingUpLeavesItReadyAndTimeAloneChangesNothing() {
        becomeReady();
        cluster.scale("work", 3);
        cluster.deployment("work").getMetadata().setGeneration(9L);

        assertThat(trueConditions()).containsExactly("Ready");
        PipelineStatus before = cluster.status;
        cluster.now = cluster.now.plusSeconds(3600);
        assertThat(cluster.report()).returns(before, Decision::status).returns(null, Decision::wakeAt);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            exitCode: 3, message: no broker   | CrashLooping | exit code 3. Its log ends:
            exitCode: 0                       | CrashLooping | must keep running
            exitCode: 137, reason: OOMKilled  | OutOfMemory  | Raise min_ram
            """)
    void aCrashLoopReadsTheSameInEachOfItsStates(String end, String reason, String words) {
        String last = "restartCount: 2, lastState: {terminated: {" + end + "}}, ";
        cluster.rollout("work", 1, 1, 1);
        for (String state : List.of(
                "state: {terminated: {" + end + "}}", "state: {waiting: {reason: CrashLoopBackOff}}", RUNNING)) {
            cluster.pods.clear();
            cluster.run("work", state.equals(RUNNING), last + state);

            assertThat(trueConditions()).containsExactly("Reconciling");
            assertThat(cluster.status.stages().get(0).reason()).isEqualTo(reason);
            assertThat(cluster.status.message())
                    .startsWith("Step work is crash-looping")
                    .contains(words);
        }
        cluster.now = cluster.report().wakeAt();
        assertThat(trueConditions()).containsExactly("Ready");
    }

    @Test
    void aPoolThatStaysUnreadyFailsAfterPendingTimeoutAndMayRecover() {
        cluster.edit(SPEC + "pendingTimeout: 5m");
        cluster.run("work", false, HEALTHY);
        assertThat(cluster.report().status().message()).isEqualTo("Rolling out work (0 of 1 ready)");

        cluster.now = cluster.report().wakeAt();
        assertThat(cluster.report().status().message()).contains("readiness probe does not pass");
        assertThat(trueConditions()).containsExactly("Reconciling");

        cluster.now = cluster.report().wakeAt();
        assertThat(trueConditions()).containsExactly("Failed", "Stalled");

        cluster.pods.clear();
        becomeReady();
    }

    @Test
    void theTroubleOfAPodThatAnEditReplacesIsNotTold() {
        cluster.run("work", false, "restartCount: 0, state: {terminated: {exitCode: 1}}");
        assertThat(cluster.report().status().message()).contains("crash-looping");

        cluster.edit(SPEC + "image: mended");

        assertThat(cluster.report().status().message()).startsWith("Rolling out");
    }

    @Test
    void underAnInvalidSpecThePoolsAreStillCounted() {
        becomeReady();
        cluster.edit(SPEC + "retries: 1");
        cluster.run("work", true, HEALTHY);

        assertThat(trueConditions()).containsExactly("Stalled");
        assertThat(cluster.status.stages().get(0).pool().ready()).isEqualTo(2);
    }

    @Test
    void aRefusalIsFinalOnlyIfTheObjectIsInvalid() {
        String name = Names.deployment("demo", "work");

        assertThat(cluster.report(Map.of(name, new AdmissionError("exceeded quota: few", false)))
                        .status())
                .returns(Phase.PENDING, PipelineStatus::phase)
                .returns("QuotaExceeded", status -> status.stages().get(0).reason());
        assertThat(cluster.report(Map.of(name, new AdmissionError("bad dnsPolicy", true)))
                        .status())
                .returns(Phase.INVALID, PipelineStatus::phase);
    }

    @Test
    void aRestoredPipelineStartsAtOnceOnTheClaimThatCameWithIt() {
        JsonNode spec = Specs.spec(Specs.WORKSPACE + SPEC).put("mode", "Streaming");
        Subject restored = new Subject(spec, Specs.plan(spec), Specs.TARGET, 1, null, true);
        Belongings belongings = new Belongings(List.of(new ClaimView("from-the-backup", false, true)), List.of());

        var decision = StreamingDecider.decide(
                new Situation(restored, null, Map.of(), Map.of(), FakeNamespace.START),
                new PoolObjects(Map.of(), Map.of(), List.of(), belongings, pod -> List.of()));

        assertThat(decision.status().workspaceClaim()).isEqualTo("from-the-backup");
        assertThat(decision.actions().get(0)).isEqualTo(new CommonAction.AdoptClaim("from-the-backup"));
        Deployment pool = (Deployment) ((PoolAction.Create) decision.actions().get(1)).object();
        assertThat(pool.getSpec().getTemplate().getSpec().getVolumes())
                .map(volume -> volume.getPersistentVolumeClaim().getClaimName())
                .containsExactly("from-the-backup");
    }

    @Test
    void theLargestPipelineInTroubleFitsTheBudget() {
        List<String> steps =
                IntStream.range(0, 1000).mapToObj(i -> i + "x".repeat(249)).toList();
        FakeNamespace large = new FakeNamespace(
                steps.stream().map(step -> "{name: " + step + "}").collect(Collectors.joining(", ", "steps: [", "]")));

        PipelineStatus status = large.report(steps.stream()
                        .collect(Collectors.toMap(
                                step -> Names.deployment("demo", step),
                                step -> new AdmissionError("<".repeat(9000), false))))
                .status();

        assertThat(status.stages()).hasSize(1000);
        assertThat(StatusBudget.storedBytes(status.stages())).isLessThan(StatusBudget.BYTES);
    }

    private void becomeReady() {
        cluster.run("work", true, HEALTHY);
        cluster.rollout("work", 1, 1, 1);
        assertThat(trueConditions()).containsExactly("Ready");
    }

    private List<String> trueConditions() {
        return cluster.report().status().conditions().stream()
                .filter(condition -> condition.getStatus().equals("True"))
                .map(Condition::getType)
                .toList();
    }
}
