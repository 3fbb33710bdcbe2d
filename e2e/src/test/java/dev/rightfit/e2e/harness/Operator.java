package dev.rightfit.e2e.harness;

import io.fabric8.kubernetes.api.model.ContainerStatus;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.coordination.v1.Lease;
import io.fabric8.kubernetes.client.dsl.Resource;
import java.util.List;
import java.util.Optional;

/** The installed release. A test that changes it is isolated, and ends with a plain {@link #install}. */
public final class Operator {
    public static final String NAMESPACE = "rightfit-system";
    public static final String RELEASE = "rightfit";
    private static final String SELECTOR = "app.kubernetes.io/instance=" + RELEASE;

    private static String originalValues;

    private Operator() {}

    /** Installs or upgrades the chart with the values that the tests found, and these flags on top. */
    public static void install(String... helmFlags) {
        installChart("helm/rightfit", helmFlags);
    }

    public static void installChart(String chart, String... helmFlags) {
        helm("upgrade", "--install", RELEASE, chart, "--reset-values", "--values=-", "--wait", "--timeout=3m")
                .with(helmFlags)
                .input(originalValues())
                .run()
                .ok();
        Cluster.await("the old operator to go").until(() -> pods().stream().noneMatch(Pod::isMarkedForDeletion));
        if (!pods().isEmpty()) {
            awaitLeader();
        }
    }

    /** Returns when no operator runs. {@link #install} brings it back. */
    public static void stop() {
        install("--set", "replicas=0");
        Cluster.await("the operator to go").until(() -> pods().isEmpty());
    }

    public static void uninstall() {
        originalValues();
        helm("uninstall", RELEASE).run().ok();
        Cluster.await("the operator to go").until(() -> pods().isEmpty());
    }

    public static List<Pod> pods() {
        return Cluster.client()
                .pods()
                .inNamespace(NAMESPACE)
                .withLabelSelector(SELECTOR)
                .list()
                .getItems();
    }

    /** The live pod that holds the lease. */
    public static Pod awaitLeader() {
        return Cluster.await("a leader")
                .until(Operator::leader, Optional::isPresent)
                .orElseThrow();
    }

    /**
     * Ends the leader, with SIGKILL where the node is in reach, and has its pod replaced. The lease goes too, so that
     * the test does not wait for it to expire.
     */
    public static void killLeader() {
        Pod leader = awaitLeader();
        if (Cluster.isScripted()) {
            kill(leader);
        }
        Cluster.client().resource(leader).withGracePeriod(0).delete();
        lease().delete();
    }

    private static void kill(Pod pod) {
        String container = container(pod).getContainerID().replaceFirst(".*//", "");
        Cluster.script("exec", "ctr", "-n", "k8s.io", "tasks", "kill", "-s", "KILL", container)
                .ok();
    }

    public static ContainerStatus container(Pod pod) {
        return pod.getStatus().getContainerStatuses().get(0);
    }

    public static Resource<Lease> lease() {
        return Cluster.client().leases().inNamespace(NAMESPACE).withName(RELEASE);
    }

    /** A page of the leader, such as /metrics. */
    public static String get(String path) {
        return get(awaitLeader(), path).ok();
    }

    public static Command.Result get(Pod pod, String path) {
        int port = pod.getSpec().getContainers().get(0).getPorts().get(0).getContainerPort();
        String proxy = "/api/v1/namespaces/%s/pods/%s:%d/proxy"
                .formatted(NAMESPACE, pod.getMetadata().getName(), port);
        return Command.of("kubectl", "get", "--raw", proxy + path).run();
    }

    public static String log() {
        return Command.of("kubectl", "logs", "-n", NAMESPACE, "-l", SELECTOR, "--tail=2000")
                .run()
                .text();
    }

    private static Optional<Pod> leader() {
        Lease lease = lease().get();
        return pods().stream()
                .filter(pod -> lease != null
                        && pod.getMetadata().getName().equals(lease.getSpec().getHolderIdentity()))
                .filter(pod ->
                        !pod.isMarkedForDeletion() && pod.getStatus().getPhase().equals("Running"))
                .filter(pod -> container(pod).getState().getRunning() != null)
                .findFirst();
    }

    private static synchronized String originalValues() {
        if (originalValues == null) {
            originalValues = helm("get", "values", RELEASE, "-o", "yaml").run().ok();
        }
        return originalValues;
    }

    private static Command helm(String... arguments) {
        return Command.of("helm", "--namespace", NAMESPACE).with(arguments);
    }
}
