package dev.rightfit.planner.footprint;

import dev.rightfit.planner.plan.Stage;
import dev.rightfit.planner.plan.StageGraph;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;

/**
 * The most that stages can hold at one moment, however long each takes: the heaviest set of which none waits for
 * another. By Dilworth's theorem that is the sum of all, less the most that stages can hand on to later ones, which
 * is a maximum flow (Dinic's algorithm).
 */
final class Peak {
    private static final int SOURCE = 0;
    private static final int SINK = 1;

    private final List<List<Edge>> edges = new ArrayList<>();
    private final int[] levels;
    private final int[] nextEdge;

    private static final class Edge {
        final int to;
        final int reverse;
        BigInteger room;

        Edge(int to, int reverse, BigInteger room) {
            this.to = to;
            this.reverse = reverse;
            this.room = room;
        }
    }

    private Peak(int vertices) {
        levels = new int[vertices];
        nextEdge = new int[vertices];
        for (int i = 0; i < vertices; i++) {
            edges.add(new ArrayList<>());
        }
    }

    static BigInteger of(StageGraph graph, Function<Stage, BigInteger> weight) {
        List<BigInteger> weights = graph.nodes().stream()
                .map(node -> node.stage() == null ? BigInteger.ZERO : weight.apply(node.stage()))
                .toList();
        BigInteger sum = weights.stream().reduce(BigInteger.ZERO, BigInteger::add);
        Peak network = new Peak(start(weights.size()));
        for (int node = 0; node < weights.size(); node++) {
            network.connect(SOURCE, end(node), weights.get(node));
            network.connect(start(node), SINK, weights.get(node));
            network.connect(start(node), end(node), sum);
            for (int input : graph.nodes().get(node).inputs()) {
                network.connect(end(input), start(node), sum);
            }
        }
        return sum.subtract(network.maximumFlow(sum));
    }

    private static int start(int node) {
        return 2 + 2 * node;
    }

    private static int end(int node) {
        return 3 + 2 * node;
    }

    private void connect(int from, int to, BigInteger room) {
        edges.get(from).add(new Edge(to, edges.get(to).size(), room));
        edges.get(to).add(new Edge(from, edges.get(from).size() - 1, BigInteger.ZERO));
    }

    private BigInteger maximumFlow(BigInteger bound) {
        BigInteger flow = BigInteger.ZERO;
        while (reachesSink()) {
            Arrays.fill(nextEdge, 0);
            flow = flow.add(push(SOURCE, bound));
        }
        return flow;
    }

    private boolean reachesSink() {
        Arrays.fill(levels, 0);
        levels[SOURCE] = 1;
        Deque<Integer> open = new ArrayDeque<>(List.of(SOURCE));
        while (!open.isEmpty() && levels[SINK] == 0) {
            int from = open.remove();
            for (Edge edge : edges.get(from)) {
                if (levels[edge.to] == 0 && edge.room.signum() > 0) {
                    levels[edge.to] = levels[from] + 1;
                    open.add(edge.to);
                }
            }
        }
        return levels[SINK] > 0;
    }

    private BigInteger push(int from, BigInteger most) {
        if (from == SINK) {
            return most;
        }
        BigInteger left = most;
        for (; nextEdge[from] < edges.get(from).size(); nextEdge[from]++) {
            Edge edge = edges.get(from).get(nextEdge[from]);
            if (levels[edge.to] == levels[from] + 1 && edge.room.signum() > 0) {
                BigInteger pushed = push(edge.to, left.min(edge.room));
                Edge back = edges.get(edge.to).get(edge.reverse);
                edge.room = edge.room.subtract(pushed);
                back.room = back.room.add(pushed);
                left = left.subtract(pushed);
                if (left.signum() == 0) {
                    break;
                }
            }
        }
        return most.subtract(left);
    }
}
