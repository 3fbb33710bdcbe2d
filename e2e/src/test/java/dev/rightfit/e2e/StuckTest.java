package dev.rightfit.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rightfit.api.ApiNames;
import dev.rightfit.api.status.PipelineStatus;
import dev.rightfit.e2e.harness.Audit;
import dev.rightfit.e2e.harness.Cluster;
import dev.rightfit.e2e.harness.EndToEnd;
import dev.rightfit.e2e.harness.Journal;
import dev.rightfit.e2e.harness.PipelineHandle;
import dev.rightfit.e2e.harness.Sandbox;
import dev.rightfit.e2e.harness.Yaml;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import org.junit.jupiter.api.Test;

/** Each way of being stuck is named with its step, in status and in an event, and clears when it is mended. */
@EndToEnd
class StuckTest {
    private static final String STEP = "steps: [{name: work, command: ['true']}]\n";

    @Test
    void noNodeFits(Sandbox sandbox) {
        PipelineHandle pipeline = sandbox.start("huge", STEP + "hints: {min_ram: 900Gi}");
        awaitStuck(pipeline, "Unschedulable", "Insufficient memory", "min_ram");

        sandbox.start("huge", STEP + "hints: {min_ram: 20Mi}");
        awaitCleared(pipeline);
    }

    @Test
    void theImageIsMissing(Sandbox sandbox) {
        PipelineHandle pipeline = sandbox.start("typo", STEP + "image: localhost/no-such-image:1");
        awaitStuck(pipeline, "ImagePullFailed", "localhost/no-such-image:1");

        sandbox.start("typo", STEP);
        awaitCleared(pipeline);
    }

    @Test
    void aQuotaRefusesThePodOrTheJob(Sandbox sandbox) {
        sandbox.kubectl("create", "quota", "tight", "--hard=requests.memory=50Mi,count/jobs.batch=1")
                .ok();
        Cluster.await("the quota's usage")
                .until(() -> !sandbox.kubectl("get", "quota", "tight", "-o", "jsonpath={.status.used}")
                        .ok()
                        .isEmpty());
        PipelineHandle noPod = sandbox.start("no-pod", STEP + "hints: {min_ram: 100Mi}");
        awaitStuck(noPod, "QuotaExceeded", "exceeded quota: tight", "min_ram");
        PipelineHandle noJob = sandbox.start("no-job", STEP);
        awaitStuck(noJob, "QuotaExceeded", "count/jobs.batch");

        sandbox.kubectl("delete", "quota", "tight").ok();
        awaitCleared(noPod);
        awaitCleared(noJob);
    }

    @Test
    void podSecurityRefusesThePod(Sandbox sandbox) {
        sandbox.kubectl("label", "namespace", sandbox.name(), "pod-security.kubernetes.io/enforce=restricted")
                .ok();
        PipelineHandle pipeline = sandbox.start("root", STEP);
        awaitStuck(pipeline, "PodSecurityViolated", "runAsNonRoot", "securityContext");

        sandbox.start("root", STEP + """
                securityContext:
                  {runAsNonRoot: true, runAsUser: 1000, allowPrivilegeEscalation: false, capabilities: {drop: [ALL]},
                   seccompProfile: {type: RuntimeDefault}}
                """);
        awaitCleared(pipeline);
    }

    @Test
    void aClaimIsUnbound(Sandbox sandbox) {
        String claim = """
                {apiVersion: v1, kind: PersistentVolumeClaim, metadata: {name: data},
                 spec: {%saccessModes: [ReadWriteOnce], resources: {requests: {storage: 1Mi}}}}""";
        sandbox.apply(Yaml.parse(claim.formatted("storageClassName: no-such-class, "))
                        .toString())
                .ok();
        PipelineHandle pipeline = sandbox.start("unbound", STEP + "workspace: {claimName: data}");
        awaitStuck(pipeline, "ClaimUnbound", "it mounts data");

        sandbox.kubectl("delete", "pvc", "data").ok();
        sandbox.apply(Yaml.parse(claim.formatted("")).toString()).ok();
        awaitCleared(pipeline);
    }

    @Test
    void aSecretIsMissing(Sandbox sandbox) {
        PipelineHandle asEnv = sandbox.start("as-env", STEP + "envFrom: [{secretRef: {name: token}}]");
        PipelineHandle asVolume = sandbox.start("as-volume", STEP + """
                volumeMounts: [{name: token, mountPath: /token}]
                podTemplate: {spec: {volumes: [{name: token, secret: {secretName: token}}]}}
                """);
        awaitStuck(asEnv, "ConfigMissing", "secret \"token\" not found");
        awaitStuck(asVolume, "ConfigMissing", "secret \"token\" not found");

        sandbox.kubectl("create", "secret", "generic", "token", "--from-literal=a=b")
                .ok();
        awaitCleared(asEnv);
        awaitCleared(asVolume);
    }

    @Test
    void aLimitRangesDefaultIsOverriddenAndItsMaximumIsNamed(Sandbox sandbox) {
        sandbox.apply("""
                apiVersion: v1
                kind: LimitRange
                metadata: {name: small}
                spec: {limits: [{type: Container, default: {memory: 32Mi}, max: {memory: 128Mi}}]}
                """).ok();
        PipelineHandle pipeline = sandbox.start("limited", STEP + "hints: {min_ram: 200Mi}");
        awaitStuck(pipeline, "LimitRangeViolated", "maximum memory usage", "min_ram");

        sandbox.start("limited", STEP + "hints: {min_ram: 100Mi}");
        awaitCleared(pipeline);
        assertThat(pipeline.pods()
                        .get(0)
                        .getSpec()
                        .getContainers()
                        .get(0)
                        .getResources()
                        .getLimits())
                .containsEntry("memory", new Quantity("100Mi"));
    }

    /** The test plays Kueue, which suspends a labelled Job and later resumes it with a node selector of its own. */
    @Test
    void aQueuedJobIsLeftToKueue(Sandbox sandbox) {
        Journal journal = sandbox.journal();
        ObjectNode manifest = sandbox.manifest("queued", "steps: [{name: work, command: [/journal/step, go]}]");
        manifest.withObject("/metadata/labels").put(ApiNames.KUEUE_QUEUE_LABEL, "team-a");
        sandbox.apply(manifest.toString()).ok();
        PipelineHandle pipeline = sandbox.pipeline("queued");
        journal.awaitStarts("work", 1);
        Job job = pipeline.jobs().get(0);
        assertThat(job.getMetadata().getLabels()).containsEntry(ApiNames.KUEUE_QUEUE_LABEL, "team-a");

        sandbox.kubectl("patch", "job", job.getMetadata().getName(), "-p", "{\"spec\":{\"suspend\":true}}")
                .ok();
        awaitStuck(pipeline, "Queued", "Kueue", "team-a");
        Cluster.await("its pod to go").until(() -> pipeline.pods().isEmpty());
        journal.open("go");
        sandbox.kubectl("patch", "job", job.getMetadata().getName(), "-p", "{\"spec\":{\"suspend\":false}}")
                .ok();

        awaitCleared(pipeline);
        assertThat(Audit.writesIn(sandbox))
                .as("its making, and the removal of the finalizer")
                .filteredOn(write -> write.contains(" jobs"))
                .hasSize(2);
        assertThat(pipeline.jobs().get(0).getMetadata().getGeneration())
                .as("only Kueue's two changes of its spec")
                .isEqualTo(3);
    }

    @Test
    void aLimitRangeWithNoLimitsHoldsNothingUp(Sandbox sandbox) {
        sandbox.apply("apiVersion: v1\nkind: LimitRange\nmetadata: {name: empty}\nspec: {limits: []}")
                .ok();

        awaitCleared(sandbox.start("unlimited", STEP));
    }

    @Test
    void stagesThatAreStuckAlikeNameTheAcceleratorInOneSummary(Sandbox sandbox) {
        PipelineHandle pipeline = sandbox.start("four", """
                hints: {accelerator: 'type:nvidia-h100-80gb'}
                order: Parallel
                steps: [{name: a, command: [echo]}, {name: b, command: [echo]}, {name: c, command: [echo]}, {name: d, command: [echo]}]
                """);

        PipelineStatus stuck = pipeline.await(
                "four stuck stages",
                status -> status.stages().stream()
                                .filter(stage -> "Unschedulable".equals(stage.reason()))
                                .count()
                        == 4);

        assertThat(stuck.message()).contains("nvidia-h100-80gb");
        assertThat(stuck.stages()).allMatch(stage -> stage.message().contains("nvidia-h100-80gb"));
        assertThat(sandbox.rightfit("status", "four").ok())
                .contains("nvidia-h100-80gb")
                .doesNotContainPattern("(?m)^\\s*and \\d+ more\\W*$");
    }

    private static void awaitStuck(PipelineHandle pipeline, String reason, String... words) {
        PipelineStatus status =
                pipeline.await(reason, seen -> seen.stages().stream().anyMatch(stage -> reason.equals(stage.reason())));
        assertThat(status.message()).startsWith("Step work ").contains(words);
        assertThat(PipelineHandle.isTrue(status, "Reconciling")).isTrue();
        Cluster.await("the event")
                .until(() -> pipeline.events().stream()
                        .anyMatch(event -> event.getReason().equals(reason)
                                && event.getMessage().startsWith("Step work ")));
    }

    private static void awaitCleared(PipelineHandle pipeline) {
        assertThat(pipeline.awaitSuccess().stages())
                .allMatch(stage -> stage.reason() == null && stage.message() == null);
    }
}
