package dev.rightfit.engine.status;

import dev.rightfit.api.status.StageStatus;
import java.util.Optional;

/** The entries of {@code status.warnings} that come from the cluster and not from the spec. */
public final class StatusWarnings {
    private static final String ORPHAN = "The orphaned Job ";

    private StatusWarnings() {}

    /** Why a driver gave this stage no information, for the first shard where one did not. */
    public static Optional<String> discoveryFailure(StageStatus stage) {
        return stage.devices().stream()
                .filter(report -> report.error() != null)
                .findFirst()
                .map(report -> "Step " + stage.name() + ", shard " + report.shard() + ", has no information on "
                        + report.resource() + ": " + report.error());
    }

    public static String orphanedJob(String name) {
        return ORPHAN + name
                + " has this Pipeline's label and no owner, and has not ended. Its steps may run beside this Pipeline's own, and do not count. To stop it: kubectl delete job "
                + name;
    }

    static boolean isAboutAnOrphan(String warning) {
        return warning.startsWith(ORPHAN);
    }
}
