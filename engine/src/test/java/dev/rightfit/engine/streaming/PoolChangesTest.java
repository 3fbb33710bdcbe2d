package dev.rightfit.engine.streaming;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rightfit.api.ApiNames;
import dev.rightfit.api.status.Phase;
import dev.rightfit.engine.Specs;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class PoolChangesTest {
    private static final String SPEC = """
            steps:
              - {name: fixed, parallelism: 2}
              - {name: scaled, args: [one], autoscale: {min: 2, max: 9}}
              - {name: keda, autoscale: {external: true, min: 0}}
            """;

    private final FakeNamespace cluster = new FakeNamespace(SPEC);

    @Test
    void whatAutoscalersAndOtherToolsDoIsNoDrift() {
        cluster.scale("scaled", 7);
        cluster.scale("keda", 0);
        cluster.deployment("fixed").getMetadata().getLabels().put("team", "ml");
        cluster.deployment("fixed").getMetadata().getAnnotations().put("deployment.kubernetes.io/revision", "1");
        templateAnnotations("fixed").put(Seal.RESTARTED_AT, "noon");

        assertThat(cluster.reconcile()).isEmpty();
    }

    @Test
    void anEditWritesOnlyItsPoolAndKeepsTheAutoscalersCount() {
        cluster.scale("scaled", 7);
        templateAnnotations("scaled").put(Seal.RESTARTED_AT, "noon");

        assertThat(cluster.edit(SPEC.replace("one", "two"))).containsExactly("Replace Deployment scaled");
        assertThat(cluster.replicas("scaled")).isEqualTo(7);
        assertThat(templateAnnotations("scaled")).containsEntry(Seal.RESTARTED_AT, "noon");
        assertThat(cluster.edit(SPEC.replace("one", "two").replace("9", "5")))
                .containsExactly("Replace HorizontalPodAutoscaler scaled");
    }

    @Test
    void eachHandEditIsUndoneInOneWrite() {
        List<Consumer<Deployment>> edits = List.of(
                pool -> pool.getSpec().setReplicas(5),
                pool -> pool.getSpec().setPaused(true),
                pool -> pool.getSpec().setMinReadySeconds(null),
                pool -> pool.getSpec().getTemplate().getSpec().setHostNetwork(true),
                pool -> pool.getMetadata().getLabels().remove(ApiNames.STAGE_LABEL),
                pool -> pool.getMetadata().getAnnotations().remove(Seal.ANNOTATION));

        for (Consumer<Deployment> edit : edits) {
            edit.accept(cluster.deployment("fixed"));
            assertThat(cluster.reconcile()).containsExactly("Replace Deployment fixed");
            assertThat(cluster.reconcile()).isEmpty();
        }
    }

    @Test
    void suspendedPoolsResumeInsideTheirNewBounds() {
        cluster.scale("scaled", 7);
        cluster.scale("keda", 4);

        cluster.edit(SPEC + "suspend: true");
        assertThat(List.of("fixed", "scaled", "keda")).map(cluster::replicas).containsOnly(0);
        assertThat(cluster.reconcile()).isEmpty();

        cluster.edit(SPEC.replace("9", "5"));
        assertThat(List.of("fixed", "scaled", "keda")).map(cluster::replicas).containsExactly(2, 5, 4);
        cluster.scale("keda", 1);
        assertThat(cluster.reconcile()).isEmpty();
    }

    @Test
    void anAutoscalerGoesBeforeItsPoolIsFixedOrRemoved() {
        assertThat(cluster.edit(SPEC.replace("autoscale: {min: 2, max: 9}", "parallelism: 3")))
                .containsExactly("Delete HorizontalPodAutoscaler scaled", "Replace Deployment scaled");
        cluster.edit(SPEC);
        assertThat(cluster.edit(SPEC.replaceFirst(".*scaled.*\n", "")))
                .containsExactly("Delete HorizontalPodAutoscaler scaled", "Delete Deployment scaled");
    }

    @Test
    void anInvalidEditChangesNothing() {
        assertThat(cluster.edit("steps: [{name: other, retries: 1}]")).isEmpty();
    }

    @Test
    void aTrimmedDeploymentStillShowsDrift() {
        cluster.deployment("fixed").getSpec().getTemplate().getSpec().setHostNetwork(true);
        cluster.deployments.values().forEach(Seal::trim);

        assertThat(cluster.deployment("scaled")
                        .getSpec()
                        .getTemplate()
                        .getSpec()
                        .getContainers()
                        .get(0)
                        .getEnv())
                .isEmpty();
        assertThat(cluster.reconcile()).containsExactly("Replace Deployment fixed");
    }

    @Test
    void suspendWorksWhileTheRestOfTheSpecIsInvalid() {
        cluster.scale("scaled", 7);
        cluster.edit(SPEC + "retries: 1\nsuspend: true");
        assertThat(List.of("fixed", "scaled")).map(cluster::replicas).containsOnly(0);
        assertThat(cluster.status.phase()).isEqualTo(Phase.INVALID);

        cluster.edit(SPEC + "retries: 1");
        assertThat(List.of("fixed", "scaled")).map(cluster::replicas).containsExactly(2, 7);

        cluster.edit(SPEC + "suspend: true");
        cluster.edit(SPEC + "retries: 1");
        assertThat(List.of("fixed", "scaled")).map(cluster::replicas).containsExactly(2, 7);
        assertThat(cluster.edit(SPEC)).isEmpty();
    }

    @Test
    void aWorkspaceThatWasInUseIsNotReplacedByAnEmptyOne() {
        String spec = Specs.WORKSPACE + "steps: [{name: a}]\n";
        FakeNamespace shared = new FakeNamespace(spec);
        shared.run("a", true, "restartCount: 0, state: {running: {}}");
        shared.reconcile();

        shared.claims.clear();
        shared.reconcile();

        assertThat(shared.claims).isEmpty();
        assertThat(shared.status.stages().get(0).reason()).isEqualTo("WorkspaceLost");
        shared.edit(spec + "runId: two");
        assertThat(shared.claims).hasSize(1);
        assertThat(shared.status.stages().get(0).reason()).isNull();
    }

    @Test
    void aPoolIsLeftOutOfBackupsWithoutAChangeToItsSelectorOrItsPods() {
        Deployment pool = cluster.deployment("scaled");

        assertThat(List.of(pool, cluster.autoscalers.get(pool.getMetadata().getName())))
                .allMatch(
                        object -> "true".equals(object.getMetadata().getLabels().get("velero.io/exclude-from-backup")));
        assertThat(pool.getSpec().getSelector().getMatchLabels())
                .containsOnlyKeys(ApiNames.PIPELINE_LABEL, ApiNames.STAGE_LABEL);
        assertThat(pool.getSpec().getTemplate().getMetadata().getLabels())
                .isEqualTo(pool.getSpec().getSelector().getMatchLabels());
    }

    @Test
    void objectsOfOthersAreNeitherChangedNorRemoved() {
        cluster.deployment("fixed").getMetadata().setOwnerReferences(List.of());
        cluster.scale("fixed", 5);

        assertThat(cluster.reconcile()).isEmpty();
        assertThat(cluster.status.stages().get(0).reason()).isEqualTo("NameTaken");
        assertThat(cluster.edit(SPEC.replaceFirst(".*fixed.*\n", ""))).isEmpty();
    }

    @Test
    void onlyANewRunIdReplacesTheWorkspace() {
        String spec = """
                workspace: {volumeClaimTemplate: {spec: {accessModes: [ReadWriteMany], resources: {requests: {storage: 1Gi}}}}}
                steps: [{name: a}]
                """;
        FakeNamespace shared = new FakeNamespace(spec);
        Set<String> first = Set.copyOf(shared.claims);

        shared.edit(spec + "runId: two\nretries: 1");
        shared.edit(spec + "parallelism: 2");
        assertThat(shared.claims).hasSize(1).isEqualTo(first);

        assertThat(shared.edit(spec + "runId: two")).containsExactly("Replace Deployment a");
        assertThat(shared.claims).hasSize(1).doesNotContainAnyElementsOf(first);
        assertThat(shared.reconcile()).isEmpty();
    }

    private Map<String, String> templateAnnotations(String step) {
        return cluster.deployment(step).getSpec().getTemplate().getMetadata().getAnnotations();
    }
}
