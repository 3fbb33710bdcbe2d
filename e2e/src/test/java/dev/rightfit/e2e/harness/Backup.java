package dev.rightfit.e2e.harness;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rightfit.api.ApiNames;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import java.util.List;

/** Plays Velero: a Pipeline comes back under a new UID, its claim with no owner, and its status later or never. */
public final class Backup {
    public static final String EXCLUDE_LABEL = "velero.io/exclude-from-backup";
    private static final String RESTORE_LABEL = "velero.io/restore-name";

    private final Sandbox sandbox;
    private final PipelineHandle pipeline;
    private final JsonNode saved;
    private final List<Pod> savedPods;

    public Backup(Sandbox sandbox, PipelineHandle pipeline) {
        this.sandbox = sandbox;
        this.pipeline = pipeline;
        saved = pipeline.get();
        savedPods = pipeline.pods();
    }

    /** Deletes the Pipeline and all that it made but its claim, which stands for a restored one. */
    public void loseOriginal() {
        String own = ApiNames.PIPELINE_LABEL + "=" + pipeline.name();
        sandbox.kubectl("delete", "rfp", pipeline.name(), "--cascade=orphan").ok();
        sandbox.kubectl("delete", "jobs,deployments,hpa", "-l", own, "--wait=false")
                .ok();
        sandbox.kubectl("label", "pvc", "-l", own, RESTORE_LABEL + "=test").ok();
        Cluster.await("its Jobs and pods to go")
                .until(() -> pipeline.jobs().isEmpty() && pipeline.pods().isEmpty());
    }

    public void restoreSpec() {
        ObjectNode restored = saved.deepCopy();
        restored.remove("status");
        restored.putObject("metadata")
                .put("name", pipeline.name())
                .putObject("labels")
                .put(RESTORE_LABEL, "test");
        sandbox.apply(restored.toString()).ok();
    }

    public void restoreStatus() {
        String patch = "[{\"op\": \"add\", \"path\": \"/status\", \"value\": %s}]".formatted(saved.get("status"));
        sandbox.kubectl("patch", "rfp", pipeline.name(), "--subresource=status", "--type=json", "-p", patch)
                .ok();
    }

    /** Creates its first pod again, with no owner. A gate keeps it off the node, so the journal hears nothing of it. */
    public Pod restorePod() {
        Pod pod = savedPods.get(0);
        return sandbox.client()
                .resource(new PodBuilder()
                        .withNewMetadata()
                        .withName(pod.getMetadata().getName())
                        .withLabels(pod.getMetadata().getLabels())
                        .addToLabels(RESTORE_LABEL, "test")
                        .withAnnotations(pod.getMetadata().getAnnotations())
                        .endMetadata()
                        .withNewSpecLike(pod.getSpec())
                        .withNodeName(null)
                        .addNewSchedulingGate("example.com/held")
                        .endSpec()
                        .build())
                .create();
    }
}
