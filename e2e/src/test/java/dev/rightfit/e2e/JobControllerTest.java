package dev.rightfit.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rightfit.e2e.harness.Cluster;
import dev.rightfit.e2e.harness.EndToEnd;
import dev.rightfit.e2e.harness.Policy;
import dev.rightfit.e2e.harness.Sandbox;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.Optional;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Pins what the operator leans on: a shard's failed pod stays until its replacement exists, which counts the failure. */
@EndToEnd
class JobControllerTest {
    private static final String TRACKING = "batch.kubernetes.io/job-tracking";
    private static final String FAILURES = "batch.kubernetes.io/job-index-failure-count";
    private static final String IGNORED_FAILURES = "batch.kubernetes.io/job-index-ignored-failure-count";
    private static final String JOB = """
            apiVersion: batch/v1
            kind: Job
            metadata: {name: bare}
            spec:
              completionMode: Indexed
              completions: 1
              backoffLimitPerIndex: 1
              podFailurePolicy: {rules: [{action: Ignore, onPodConditions: [{type: DisruptionTarget}]}]}
              template:
                spec:
                  restartPolicy: Never
                  terminationGracePeriodSeconds: 1
                  containers:
                    - {name: a, image: 'localhost/busybox:test', command: [sh, -c, 'until [ -e /tmp/fail ]; do sleep 0.3; done; exit 1']}
            """;

    @Test
    void aFailedPodIsHeldUntilItIsReplaced(Sandbox sandbox) {
        Pod replacement = replace(sandbox, pod -> sandbox.kubectl("exec", pod, "--", "touch", "/tmp/fail"));

        assertThat(replacement.getMetadata().getAnnotations())
                .containsEntry(FAILURES, "1")
                .doesNotContainKey(IGNORED_FAILURES);
    }

    @Test
    void anEvictedPodIsHeldUntilItIsReplaced(Sandbox sandbox) {
        Pod replacement = replace(
                sandbox,
                pod -> assertThat(sandbox.client().pods().withName(pod).evict()).isTrue());

        assertThat(replacement.getMetadata().getAnnotations())
                .containsEntry(FAILURES, "0")
                .containsEntry(IGNORED_FAILURES, "1");
    }

    private static Pod replace(Sandbox sandbox, Consumer<String> end) {
        sandbox.apply(JOB).ok();
        String name = awaitPodOtherThan(sandbox, "").getMetadata().getName();
        var first = sandbox.client().pods().withName(name);
        Cluster.await("the pod to run").until(first::isReady);
        Policy noReplacement = Policy.refusePods(sandbox);

        end.accept(name);
        Cluster.await("a refused replacement")
                .until(() -> sandbox.client().v1().events().list().getItems().stream()
                        .anyMatch(event -> "FailedCreate".equals(event.getReason())));

        assertThat(first.require().getStatus().getPhase()).isEqualTo("Failed");
        assertThat(first.require().getFinalizers()).contains(TRACKING);
        noReplacement.lift();
        Pod replacement = awaitPodOtherThan(sandbox, name);
        Cluster.await("the first pod to be let go").until(() -> {
            Pod pod = first.get();
            return pod == null || !pod.hasFinalizer(TRACKING);
        });
        // Or the Job would hold this pod too, while the namespace is deleted.
        sandbox.kubectl("delete", "job", "bare").ok();
        return replacement;
    }

    private static Pod awaitPodOtherThan(Sandbox sandbox, String name) {
        return Cluster.await("a new pod")
                .until(
                        () -> sandbox.client().pods().list().getItems().stream()
                                .filter(pod -> !pod.getMetadata().getName().equals(name))
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow();
    }
}
