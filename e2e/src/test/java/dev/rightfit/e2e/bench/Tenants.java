package dev.rightfit.e2e.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rightfit.e2e.harness.HangingWebhook;
import dev.rightfit.e2e.harness.Operator;
import dev.rightfit.e2e.harness.PipelineHandle;
import io.fabric8.kubernetes.api.model.ContainerStatus;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientTimeoutException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** What one namespace costs the others: with huge Pipelines when the operator starts, and with a webhook that hangs. */
final class Tenants {
    private static final int HUGE = 100;
    private static final int STEPS = 1_000;
    private static final int HUGE_BYTES = 580_000;
    private static final int HELD = 8;
    private static final int TARGET_SECONDS = 5;

    /** What has not happened by then counts as having taken for ever. */
    private static final Duration PATIENCE = Duration.ofSeconds(90);

    private record Restart(double untilReady, int restarts, double mebibytes, double untilStatus) {}

    private record Hang(double untilStatus, double untilAllSayWhy) {}

    private Tenants() {}

    static void measure(Testbed testbed, Report report) {
        testbed.renewWithOperator();
        List<Hang> hangs = report.repeat("tenants, webhook", () -> hang(testbed));
        report.add(Row.of(
                        "a small pipeline beside a namespace whose Job webhook hangs, until it has a status",
                        "s",
                        Samples.of(hangs, Hang::untilStatus))
                .atMost(TARGET_SECONDS));
        report.add(Row.of(
                "the 8 pipelines of 3 parallel steps there, until all say why",
                "s",
                Samples.of(hangs, Hang::untilAllSayWhy)));

        fill(testbed);
        List<Restart> restarts = report.repeat("tenants, restart", () -> restart(testbed));
        report.add(Row.of(
                "the operator's start under 100 suspended pipelines of 1,000 steps and 580 KB, until ready",
                "s",
                Samples.of(restarts, Restart::untilReady)));
        report.add(Row.of(
                        "its restarts, in all runs",
                        "",
                        Samples.of(List.of(
                                restarts.stream().mapToDouble(Restart::restarts).sum())))
                .atMost(0));
        report.add(Row.of("its peak resident memory", "MiB", Samples.of(restarts, Restart::mebibytes)));
        report.add(Row.of(
                        "from then, a small pipeline in another namespace, until it has a status",
                        "s",
                        Samples.of(restarts, Restart::untilStatus))
                .atMost(TARGET_SECONDS));
    }

    private static Hang hang(Testbed testbed) {
        Arena behind = testbed.arena();
        Arena elsewhere = testbed.arena();
        var webhook = new HangingWebhook(behind.client(), behind.name());
        ObjectNode spec = Work.pipeline(3).put("order", "Parallel");
        Stopwatch watch = new Stopwatch();
        IntStream.range(0, HELD).forEach(i -> behind.createPipeline("held-" + i, spec));
        // Time for the operator to run into the webhook with as many workers as it will.
        Stopwatch.pause(Duration.ofSeconds(2));
        double untilStatus = untilStatus(elsewhere);
        boolean allSayWhy = IntStream.range(0, HELD)
                .allMatch(i -> behind.awaitStatus(
                        "held-" + i, "message", message -> message.contains(HangingWebhook.NAME), left(watch)));
        var hang = new Hang(untilStatus, allSayWhy ? watch.seconds() : Double.POSITIVE_INFINITY);
        behind.client()
                .genericKubernetesResources(PipelineHandle.TYPE)
                .inNamespace(behind.name())
                .delete();
        webhook.remove();
        return hang;
    }

    /** The operator writes their status first, as it would have before any restart. */
    private static void fill(Testbed testbed) {
        Arena arena = testbed.arena();
        ObjectNode spec = Work.pipeline(STEPS).put("suspend", true).put("fusion", "None");
        String padding = "x".repeat((HUGE_BYTES - spec.toString().length()) / STEPS - ",''".length());
        spec.withArray("steps")
                .forEach(step -> ((ObjectNode) step).withArray("command").add(padding));
        boolean keepsUp = true;
        for (int i = 0; i < HUGE; i++) {
            arena.createPipeline("huge-" + i, spec);
            keepsUp = keepsUp && arena.awaitStatus("huge-" + i, "phase", "Suspended"::equals, PATIENCE);
        }
        if (!keepsUp) {
            System.err.println("tenants: the operator gave up, and some of the huge pipelines have no status");
        }
    }

    private static Restart restart(Testbed testbed) {
        Arena elsewhere = testbed.arena();
        testbed.scaleOperator(0);
        Stopwatch watch = new Stopwatch();
        testbed.scaleOperator(1);
        boolean ready = becomesReady(elsewhere.client(), testbed.operatorPod());
        double untilReady = ready ? watch.seconds() : Double.POSITIVE_INFINITY;
        double untilStatus = ready ? untilStatus(elsewhere) : Double.POSITIVE_INFINITY;
        // The huge ones may be looked at only after the small one.
        awaitIdle(testbed);
        ContainerStatus container = Operator.container(testbed.operatorPod());
        double mebibytes =
                container.getRestartCount() == 0 ? Proc.peakMebibytes(testbed.operator()) : Double.POSITIVE_INFINITY;
        return new Restart(untilReady, container.getRestartCount(), mebibytes, untilStatus);
    }

    private static boolean becomesReady(KubernetesClient client, Pod pod) {
        try {
            client.resource(pod).waitUntilReady(PATIENCE.toSeconds(), TimeUnit.SECONDS);
            return true;
        } catch (KubernetesClientTimeoutException e) {
            return false;
        }
    }

    private static void awaitIdle(Testbed testbed) {
        Stopwatch watch = new Stopwatch();
        double used;
        do {
            double before = testbed.cpuSeconds().getOrDefault("java", 0.0);
            Stopwatch.pause(Duration.ofSeconds(3));
            used = testbed.cpuSeconds().getOrDefault("java", 0.0) - before;
        } while (used > 0.3 && watch.seconds() < PATIENCE.toSeconds());
    }

    private static double untilStatus(Arena arena) {
        Stopwatch watch = new Stopwatch();
        arena.createPipeline("small", Work.pipeline(1));
        // The API server gives every new Pipeline a default status, of generation 0.
        return arena.awaitStatus("small", "observedGeneration", "1"::equals, PATIENCE)
                ? watch.seconds()
                : Double.POSITIVE_INFINITY;
    }

    private static Duration left(Stopwatch watch) {
        return PATIENCE.minusMillis(Math.round(watch.seconds() * 1000));
    }
}
