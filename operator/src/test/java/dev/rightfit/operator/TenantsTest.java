package dev.rightfit.operator;

import static dev.rightfit.operator.MockCluster.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import io.fabric8.mockwebserver.http.MockResponse;
import io.fabric8.mockwebserver.http.WebSocketListener;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** No Pipeline, namespace or connection stops the others. */
@Execution(ExecutionMode.CONCURRENT)
class TenantsTest {
    private static final String SPEC = "steps: [{name: a}]";

    private final MockCluster cluster = new MockCluster();

    @AfterEach
    void close() {
        cluster.close();
    }

    @Test
    void aStatusThatCannotBeReadSaysSoAndKeepsItsRecord() {
        cluster.create(SPEC);
        cluster.patchStatus("team", "demo", MockCluster.yaml("{ledger: {run: 99999999999, attempts: 3}}"));
        cluster.create("team", "other", SPEC);

        cluster.start().awaitStatus("/message", "status.ledger.run");

        assertThat(cluster.status().path("phase").asText()).isEqualTo("Invalid");
        assertThat(cluster.status().at("/ledger/attempts").asInt()).isEqualTo(3);
        await().until(() -> cluster.requests("POST events").stream()
                .anyMatch(event -> event.body().contains("UnreadableStatus")));
        await().until(() -> cluster.all(Job.class).size() == 1);
        assertThat(cluster.all(Job.class).get(0).getMetadata().getName()).startsWith("other");

        cluster.patchStatus("team", "demo", MockCluster.yaml("{ledger: {run: 1}}"));
        await().until(() -> cluster.all(Job.class).size() == 2);
    }

    @Test
    void aReconcileThatThrowsSaysSoInItsOwnStatusAndRecovers() {
        cluster.create(SPEC);
        cluster.intercept("POST jobs", request -> MockCluster.error(409, "exists"));

        cluster.intercept(
                "GET jobs", request -> request.path().contains("/jobs/") ? MockCluster.error(403, "no rights") : null);

        cluster.start();

        await().until(() -> cluster.requests("POST events").stream()
                .anyMatch(event ->
                        event.body().contains("ReconcileError") && event.body().contains("no rights")));
        assertThat(cluster.requests("PATCH pipelines/status"))
                .anyMatch(request -> request.body().contains("ReconcileError"));
        cluster.mend("POST jobs");
        cluster.awaitStatus("/stages/0/state", "Scheduling");
        assertThat(cluster.status().path("phase").asText()).isEqualTo("Pending");
    }

    @Test
    void aListThatFailsIsTriedAgainInSmallerPages() {
        cluster.create(SPEC);
        AtomicInteger tries = new AtomicInteger();
        cluster.intercept(
                "GET pipelines", request -> tries.incrementAndGet() <= 2 ? MockCluster.error(504, "too slow") : null);

        cluster.start().awaitStatus("/stages/0/state", "Scheduling");

        assertThat(cluster.requests("GET pipelines").subList(0, 2))
                .map(request -> request.path().replaceFirst(".*limit=(\\d+).*", "$1"))
                .containsExactly("5", "1");
    }

    @Test
    void theStartEndsAndReconcilesBeginOnlyOnceEveryCacheIsFilled() {
        cluster.create(SPEC);
        cluster.refuse("GET pods", 503, "not yet");
        CompletableFuture<MockCluster> started =
                CompletableFuture.supplyAsync(cluster::start, task -> new Thread(task).start());
        await().until(() -> cluster.requests("GET pods").size() >= 3);
        assertThat(started).isNotDone();
        assertThat(cluster.writes()).isEmpty();

        cluster.mend("GET pods");

        started.join().awaitStatus("/stages/0/state", "Scheduling");
    }

    @Test
    void aListThatIsForbiddenEndsTheStart() {
        cluster.refuse("GET limitranges", 403, "no rights");

        assertThatThrownBy(cluster::start).hasStackTraceContaining("no rights");
    }

    @Test
    void aWatchThatDiesSilentlyIsReplaced() {
        AtomicInteger watches = new AtomicInteger();
        cluster.intercept(
                "WATCH pipelines",
                request -> watches.incrementAndGet() == 1
                        ? new MockResponse().withWebSocketUpgrade(new WebSocketListener() {})
                        : null);
        cluster.start(Duration.ofSeconds(2));

        cluster.create(SPEC);

        cluster.awaitStatus("/stages/0/state", "Scheduling");
        assertThat(cluster.requests("GET pipelines"))
                .as("lists")
                .filteredOn(request -> request.path().contains("limit="))
                .hasSize(1);
    }

    @Test
    void aFinishedRunIsNotPlannedAgainUntilItIsAskedFor() {
        cluster.create(SPEC);
        // A decision would not leave this status as it is.
        cluster.patchStatus(
                "team",
                "demo",
                MockCluster.yaml(
                        "{observedGeneration: 1, phase: Failed, completionTime: '2030-01-01T00:00:00Z', ledger: {run: 1, attempts: 1}}"));
        cluster.create("team", "other", SPEC);
        cluster.start();
        await().until(() ->
                cluster.status("team", "other").at("/stages/0/state").asText().equals("Scheduling"));
        assertThat(cluster.requests).noneMatch(request -> request.path().contains("/demo"));

        cluster.patch("metadata: {annotations: {rightfit.dev/retry: now}}");

        cluster.awaitStatus("/ledger/retry", "now");
    }

    @Test
    void aJobIsLetGoOnceItsStatusIsStoredOrItsPipelineIsGone() {
        cluster.create(SPEC);
        cluster.start();
        await().until(
                        () -> cluster.all(Job.class),
                        jobs -> jobs.size() == 1 && jobs.get(0).getFinalizers().isEmpty());
        assertThat(cluster.writes())
                .containsExactly("PATCH pipelines/status", "POST jobs", "PATCH pipelines/status", "PATCH jobs");
        cluster.stop();
        cluster.client
                .resource(cluster.all(Job.class).get(0))
                .patch(
                        PatchContext.of(PatchType.JSON_MERGE),
                        "{\"metadata\": {\"finalizers\": [\"rightfit.dev/unrecorded\"]}}");
        cluster.pipelines("team").withName("demo").delete();

        cluster.start();

        await().until(() -> cluster.all(Job.class).get(0).getFinalizers().isEmpty());
    }
}
