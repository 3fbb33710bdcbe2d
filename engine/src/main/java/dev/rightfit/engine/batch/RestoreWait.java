package dev.rightfit.engine.batch;

import dev.rightfit.api.ApiNames;
import dev.rightfit.api.status.Phase;
import dev.rightfit.api.status.PipelineStatus;
import dev.rightfit.engine.Situation;
import dev.rightfit.engine.Subject;
import dev.rightfit.engine.run.RunIdentity;
import dev.rightfit.engine.run.StatusDraft;
import dev.rightfit.engine.status.Headline;
import dev.rightfit.engine.status.Reason;
import dev.rightfit.planner.value.Hashes;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** A restore creates a Pipeline first and writes its status afterwards, or never. Starting in between would repeat work. */
final class RestoreWait {
    private static final Headline WAITING = Headline.of(
            Phase.PENDING,
            Reason.RESTORED,
            "Restored from a backup, and waiting for its status, which says what has run. Restore that too, or change the annotation "
                    + ApiNames.RETRY_ANNOTATION + " to run all steps");

    private RestoreWait() {}

    /** The status of a Pipeline that is to wait. It has no ledger. */
    static Optional<PipelineStatus> status(Situation situation) {
        Subject pipeline = situation.pipeline();
        if (!pipeline.restored() || situation.ledger() != null) {
            return Optional.empty();
        }
        String retry = Objects.toString(pipeline.retry(), "");
        String hash = Hashes.of(12, retry);
        String cameWith = situation.status() == null ? null : situation.status().retryAtRestore();
        if (cameWith != null && !retry.isEmpty() && !hash.equals(cameWith)) {
            return Optional.empty();
        }
        return Optional.of(StatusDraft.of(situation, RunIdentity.stored(null), null, WAITING, List.of(), Stream.empty())
                .retryAtRestore(hash)
                .build());
    }
}
