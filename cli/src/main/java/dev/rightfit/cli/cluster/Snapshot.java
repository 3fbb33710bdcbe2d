package dev.rightfit.cli.cluster;

import dev.rightfit.api.ApiNames;
import dev.rightfit.api.status.Phase;
import dev.rightfit.api.status.PipelineStatus;
import dev.rightfit.api.status.StageStatus;
import dev.rightfit.engine.status.RetryAnnotation;
import dev.rightfit.operator.watch.PipelineBody;
import dev.rightfit.operator.watch.PipelineResource;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A Pipeline at one moment.
 *
 * @param status null until the operator has written one
 * @param isCurrent whether the status answers to the last edit and the last request for a retry
 */
public record Snapshot(String name, String uid, @Nullable PipelineStatus status, boolean isCurrent) {

    static Snapshot of(PipelineResource stored) {
        ObjectMeta metadata = stored.getMetadata();
        PipelineStatus status =
                stored.body().flatMap(PipelineBody::statusForDisplay).orElse(null);
        boolean isCurrent = status != null
                && status.observedGeneration() >= Objects.requireNonNullElse(metadata.getGeneration(), 0L)
                && !awaitsRetry(status, metadata.getAnnotations().get(ApiNames.RETRY_ANNOTATION));
        return new Snapshot(metadata.getName(), Objects.toString(metadata.getUid(), ""), status, isCurrent);
    }

    /** An annotation does not count as a generation. */
    private static boolean awaitsRetry(PipelineStatus status, @Nullable String retry) {
        return status.phase() == Phase.FAILED
                && status.ledger() != null
                && RetryAnnotation.isNew(retry, status.ledger().retry());
    }

    public Phase phase() {
        return status == null ? Phase.PENDING : Objects.requireNonNullElse(status.phase(), Phase.PENDING);
    }

    /** Empty if the run has none. */
    public String runId() {
        return status == null ? "" : Objects.toString(status.runId(), "");
    }

    public List<StageStatus> stages() {
        return status == null ? List.of() : status.stages();
    }

    /** Whether nothing more will start unless someone edits it. */
    public boolean hasEnded() {
        return isCurrent && (phase() == Phase.SUCCEEDED || phase() == Phase.FAILED || phase() == Phase.INVALID);
    }
}
