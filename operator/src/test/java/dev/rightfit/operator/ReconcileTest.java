package dev.rightfit.operator;

import static dev.rightfit.operator.MockCluster.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rightfit.api.Mode;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import io.fabric8.mockwebserver.http.MockResponse;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The writes of a reconcile, in both modes, when the API server does not simply take them. */
@ParameterizedClass
@EnumSource(Mode.class)
@Execution(ExecutionMode.CONCURRENT)
class ReconcileTest {
    private static final String STORE = "PATCH pipelines/status";

    private final MockCluster cluster = new MockCluster();
    private final Mode mode;
    private final String spec;
    private final String create;
    private final Class<? extends HasMetadata> kind;

    ReconcileTest(Mode mode) {
        this.mode = mode;
        this.spec =
                "mode: %s\nsteps: [{name: a, parallelism: 2}]\n".formatted(mode == Mode.BATCH ? "Batch" : "Streaming");
        this.create = mode == Mode.BATCH ? "POST jobs" : "POST deployments";
        this.kind = mode == Mode.BATCH ? Job.class : Deployment.class;
    }

    @AfterEach
    void close() {
        cluster.close();
    }

    @Test
    void theStatusIsStoredBeforeAnythingIsMade() {
        cluster.create(spec);

        cluster.start();

        awaitWorkload();
        assertThat(cluster.writes()).startsWith(STORE, create);
    }

    @Test
    void aChangeBetweenTheReadAndTheStatusCreatesNothing() {
        cluster.create(spec);
        cluster.intercept(STORE, request -> {
            cluster.mend(STORE);
            cluster.patch("spec: {retries: -1}");
            return null;
        });

        cluster.start().awaitStatus("/phase", "Invalid");

        assertThat(cluster.writes()).containsOnly(STORE);
    }

    @Test
    void aChangeThatTheCacheLacksCreatesNothingEvenIfTheStatusNeedsNoWrite() {
        cluster.create(spec);
        cluster.refuse(create, 429, "busy");
        cluster.start();
        await().until(() -> !cluster.requests(create).isEmpty());
        cluster.stop();
        cluster.requests.clear();
        cluster.mend(create);
        cluster.intercept("GET pipelines", request -> {
            if (request.path().endsWith("/demo")) {
                cluster.mend("GET pipelines");
                cluster.patch("spec: {retries: -1}");
            }
            return null;
        });

        cluster.start().awaitStatus("/phase", "Invalid");

        assertThat(cluster.writes()).containsOnly(STORE);
    }

    @ParameterizedTest
    @ValueSource(ints = {409, 429, 500, 503})
    void aFaultThatPassesIsTriedAgainAndBlamesNobody(int code) {
        cluster.create(spec);
        cluster.refuse(create, code, "not now");
        cluster.start();
        await().until(() -> cluster.requests(create).size() >= 2);

        cluster.mend(create);

        awaitWorkload();
        assertThat(cluster.requests(STORE))
                .isNotEmpty()
                .noneMatch(request -> request.body().contains("not now"));
    }

    @ParameterizedTest
    @ValueSource(ints = {409, 429, 500})
    void nothingIsMadeWhileTheStatusCannotBeStored(int code) {
        cluster.create(spec);
        cluster.refuse(STORE, code, "not now");
        cluster.start();
        await().until(() -> cluster.requests(STORE).size() >= 2);
        assertThat(cluster.writes()).containsOnly(STORE);

        cluster.mend(STORE);

        awaitWorkload();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        403 | exceeded quota: few                 | QuotaExceeded
        422 | spec.dnsPolicy: Unsupported value   | Refused
        500 | failed calling webhook "slow.test"  | Refused
        504 | request did not complete            | Refused
        """)
    void anAdmissionErrorGoesIntoStatusAndAnEditTriesAgainAtOnce(int code, String words, String reason) {
        cluster.create(spec);
        cluster.refuse(create, code, words);

        cluster.start().awaitStatus("/message", words);

        assertThat(cluster.status().at("/stages/0/reason").asText()).isEqualTo(reason);
        assertThat(cluster.status().path("phase").asText())
                .isEqualTo(code == 422 && mode == Mode.STREAMING ? "Invalid" : "Pending");
        assertThat(cluster.writes()).startsWith(STORE, create, STORE);
        await().until(() -> cluster.requests("POST events").stream()
                .anyMatch(event -> event.body().contains(reason)));
        cluster.mend(create);
        cluster.patch("spec: {hints: {min_ram: 1Gi}}");
        awaitWorkload();
    }

    @Test
    void whatOnlyTheCacheLacksIsReadLiveAndNotTakenToBeGone() {
        cluster.create(spec);
        cluster.start();
        HasMetadata made = awaitWorkload();
        cluster.awaitStatus("/stages/0/state", "Scheduling");
        cluster.stop();
        // The watch selects by this label.
        cluster.client
                .resource(made)
                .patch(
                        PatchContext.of(PatchType.JSON),
                        "[{\"op\": \"remove\", \"path\": \"/metadata/labels/rightfit.dev~1pipeline\"}]");
        cluster.patch("spec: {pendingTimeout: 1h}");
        cluster.requests.clear();

        cluster.start().awaitStatus("/observedGeneration", "2");

        assertThat(cluster.status().at("/stages/0/state").asText()).isEqualTo("Scheduling");
        assertThat(cluster.requests)
                .anyMatch(request -> request.what().startsWith("GET")
                        && request.path().endsWith(made.getMetadata().getName()));
        assertThat(cluster.writes()).doesNotContain(create);
    }

    @Test
    void countersAreGatheredAndThenStored() {
        cluster.create(spec.replace("2", "12"));
        cluster.start();
        HasMetadata workload = awaitWorkload();
        cluster.awaitStatus("/stages/0/state", "Scheduling");
        addRunningPod(workload, 0);
        cluster.awaitStatus("/stages/0/state", "Running");
        cluster.requests.clear();

        for (int shard = 1; shard < 12; shard++) {
            addRunningPod(workload, shard);
        }

        cluster.awaitStatus("/stages/0/shards/running", "12");
        assertThat(cluster.requests(STORE)).hasSizeBetween(1, 3);
    }

    @Test
    void aLimitRangeWithNoLimitsStopsNothing() {
        cluster.intercept(
                "GET limitranges",
                request -> new MockResponse().setResponseCode(200).setBody("""
        {"kind": "LimitRangeList", "apiVersion": "v1", "metadata": {"resourceVersion": "1"}, "items": [
          {"metadata": {"name": "a", "namespace": "team"}, "spec": {"limits": null}},
          {"metadata": {"name": "b", "namespace": "team"}},
          {"metadata": {"name": "c", "namespace": "team"}, "spec": {"limits": [{"type": "Container", "default": null}]}}]}
        """));
        cluster.create(spec);

        cluster.start();

        assertThat(awaitWorkload().getMetadata().getLabels()).containsEntry("velero.io/exclude-from-backup", "true");
    }

    private HasMetadata awaitWorkload() {
        return await().until(() -> cluster.all(kind), made -> made.size() == 1).get(0);
    }

    private void addRunningPod(HasMetadata workload, int shard) {
        PodTemplateSpec template = workload instanceof Job job
                ? job.getSpec().getTemplate()
                : ((Deployment) workload).getSpec().getTemplate();
        cluster.client
                .resource(new PodBuilder()
                        .withMetadata(template.getMetadata())
                        .editMetadata()
                        .withName("pod-" + shard)
                        .withNamespace(MockCluster.NAMESPACE)
                        .addToLabels(
                                "batch.kubernetes.io/job-name",
                                workload.getMetadata().getName())
                        .addToAnnotations("batch.kubernetes.io/job-completion-index", Integer.toString(shard))
                        .addNewOwnerReference()
                        .withKind(workload.getKind())
                        .withName(workload.getMetadata().getName())
                        .withUid(workload.getMetadata().getUid())
                        .endOwnerReference()
                        .endMetadata()
                        .withSpec(template.getSpec())
                        .editSpec()
                        .withNodeName("node")
                        .endSpec()
                        .withNewStatus()
                        .withPhase("Running")
                        .addNewContainerStatus()
                        .withName("a")
                        .withRestartCount(0)
                        .withNewState()
                        .withNewRunning()
                        .endRunning()
                        .endState()
                        .endContainerStatus()
                        .endStatus()
                        .build())
                .create();
    }
}
