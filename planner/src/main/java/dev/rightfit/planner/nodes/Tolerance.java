package dev.rightfit.planner.nodes;

import io.fabric8.kubernetes.api.model.Taint;
import io.fabric8.kubernetes.api.model.Toleration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The taints that a pod puts up with. */
record Tolerance(List<Toleration> tolerations) {
    private static final Taint CORDON = new Taint("NoSchedule", "node.kubernetes.io/unschedulable", null, null);

    /** The API server makes every pod tolerate these for a while. */
    private static final Set<String> PASSING = Set.of("node.kubernetes.io/not-ready", "node.kubernetes.io/unreachable");

    void addTaints(ClusterNode node, List<Mismatch> mismatches) {
        if (node.cordoned() && !tolerates(CORDON)) {
            mismatches.add(Mismatch.absolute(() -> "it is cordoned"));
        }
        for (Taint taint : node.taints()) {
            boolean repels = "NoSchedule".equals(taint.getEffect())
                    || ("NoExecute".equals(taint.getEffect()) && !PASSING.contains(taint.getKey()));
            boolean isTheCordon = node.cordoned() && CORDON.getKey().equals(taint.getKey());
            if (repels && !isTheCordon && !tolerates(taint)) {
                String value = text(taint.getValue()).isEmpty() ? "" : "=" + taint.getValue();
                mismatches.add(Mismatch.absolute(() -> "the pod does not tolerate its taint " + taint.getKey() + value
                        + ":" + taint.getEffect() + " (podTemplate.spec.tolerations)"));
            }
        }
    }

    private boolean tolerates(Taint taint) {
        return tolerations.stream()
                .anyMatch(toleration -> isOpenOr(toleration.getEffect(), taint.getEffect())
                        && isOpenOr(toleration.getKey(), taint.getKey())
                        && ("Exists".equals(toleration.getOperator())
                                || text(toleration.getValue()).equals(text(taint.getValue()))));
    }

    private static boolean isOpenOr(@Nullable String tolerated, @Nullable String actual) {
        return text(tolerated).isEmpty() || text(tolerated).equals(actual);
    }

    private static String text(@Nullable String value) {
        return value == null ? "" : value;
    }
}
