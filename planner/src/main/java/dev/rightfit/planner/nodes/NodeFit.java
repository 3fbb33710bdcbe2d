package dev.rightfit.planner.nodes;

import io.fabric8.kubernetes.api.model.PodSpec;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Tries pods against a list of nodes. It knows nothing of the pods that already run there. */
public final class NodeFit {
    private final List<ClusterNode> nodes;
    private final Map<Needs, Optional<Miss>> answers = new HashMap<>();

    /** The node that comes nearest to holding a pod, and all that keeps it from doing so. */
    public record Miss(String node, List<String> reasons) {}

    private record Needs(Demand demand, Selection selection, Tolerance tolerance) {}

    public NodeFit(List<ClusterNode> nodes) {
        if (nodes.isEmpty()) {
            throw new IllegalArgumentException("no nodes");
        }
        this.nodes = List.copyOf(nodes);
    }

    /** Empty when some node could hold the pod. */
    public Optional<Miss> nearestMiss(PodSpec pod) {
        Needs needs = new Needs(Demand.of(pod), Selection.of(pod), new Tolerance(pod.getTolerations()));
        return answers.computeIfAbsent(needs, this::search);
    }

    private Optional<Miss> search(Needs needs) {
        String nearest = "";
        List<Mismatch> fewest = List.of();
        for (ClusterNode node : nodes) {
            List<Mismatch> mismatches = new ArrayList<>();
            needs.demand().addShortages(node, mismatches);
            needs.selection().addMismatches(node, mismatches);
            needs.tolerance().addTaints(node, mismatches);
            if (node.allocatable().getOrDefault("pods", BigDecimal.ONE).signum() == 0) {
                mismatches.add(Mismatch.absolute(() -> "it takes no pods"));
            }
            if (mismatches.isEmpty()) {
                return Optional.empty();
            }
            if (fewest.isEmpty() || distance(mismatches) < distance(fewest)) {
                nearest = node.name();
                fewest = mismatches;
            }
        }
        return Optional.of(new Miss(
                nearest, fewest.stream().map(mismatch -> mismatch.words().get()).toList()));
    }

    /** Never 0 with a mismatch, however small the shortage. */
    static double distance(List<Mismatch> mismatches) {
        double distance = 0;
        for (Mismatch mismatch : mismatches) {
            distance += 0.1 + mismatch.weight();
        }
        return distance;
    }
}
