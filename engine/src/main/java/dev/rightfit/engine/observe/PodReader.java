package dev.rightfit.engine.observe;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rightfit.api.status.DeviceReport;
import dev.rightfit.engine.status.Moments;
import dev.rightfit.planner.json.Json;
import dev.rightfit.planner.render.Names;
import dev.rightfit.planner.render.TaskVariables;
import io.fabric8.kubernetes.api.model.ContainerStateTerminated;
import io.fabric8.kubernetes.api.model.ContainerStatus;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodCondition;
import io.fabric8.kubernetes.api.model.PodStatus;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a pod that we rendered. */
public final class PodReader {
    private static final String FAILURE_COUNT = "batch.kubernetes.io/job-index-failure-count";

    private static final String IGNORED_FAILURE_COUNT = "batch.kubernetes.io/job-index-ignored-failure-count";
    private static final String TRACKING_FINALIZER = "batch.kubernetes.io/job-tracking";

    /** The kubelet's reasons for turning a pod away or ending it that are none of the step's doing. */
    private static final Pattern NODES_DOING =
            Pattern.compile("OutOf.*|UnexpectedAdmissionError|NodeAffinity|NodeLost|NodeShutdown|Shutdown|Terminated");

    private PodReader() {}

    /** The view, given the Warning events about this pod. */
    public static PodView read(Pod pod, List<Event> warnings) {
        PodContainers containers = new PodContainers(pod);
        PodStatus status = Objects.requireNonNullElseGet(pod.getStatus(), PodStatus::new);
        PodView.State state = switch (Objects.toString(status.getPhase(), "")) {
            case "Succeeded" -> PodView.State.SUCCEEDED;
            case "Failed" -> PodView.State.FAILED;
            default -> pod.getSpec().getNodeName() == null ? PodView.State.UNPLACED : PodView.State.PLACED;
        };
        boolean live = state == PodView.State.UNPLACED || state == PodView.State.PLACED;
        int shard = number(pod, TaskVariables.COMPLETION_INDEX);
        List<DeviceReport> devices = devices(shard, containers.probeMessage());
        return new PodView(
                pod.getMetadata().getName(),
                shard,
                Moments.parse(pod.getMetadata().getCreationTimestamp()),
                number(pod, FAILURE_COUNT),
                number(pod, FAILURE_COUNT) + number(pod, IGNORED_FAILURE_COUNT),
                state,
                !pod.hasFinalizer(TRACKING_FINALIZER),
                pod.isMarkedForDeletion() || disruption(status).isPresent(),
                Objects.equals(pod.getSpec().getActiveDeadlineSeconds(), 1L),
                containers.stepsBegun(),
                state == PodView.State.FAILED ? failure(pod, status, containers, devices) : null,
                live ? PodBlockage.of(pod, containers, warnings) : null,
                devices);
    }

    private static @Nullable PodFailure failure(
            Pod pod, PodStatus status, PodContainers containers, List<DeviceReport> devices) {
        String reason = Objects.toString(status.getReason(), "");
        String message = Objects.toString(status.getMessage(), "").strip();
        if (reason.equals("Evicted")
                && message.contains("larger consumption of memory")
                && containers.stepsBegun().stream()
                        .anyMatch(step -> message.contains("Container " + step.container() + " "))) {
            return new PodFailure(PodFailure.Kind.EVICTED_FOR_MEMORY, message);
        }
        if (reason.equals("DeadlineExceeded")) {
            return new PodFailure(PodFailure.Kind.TIMED_OUT, message);
        }
        if (disruption(status).isPresent()
                || NODES_DOING.matcher(reason).matches()
                || message.startsWith("Pod was rejected")
                || (reason.isEmpty() && !pod.isMarkedForDeletion() && containers.wereLost())) {
            String words = message.isEmpty()
                    ? disruption(status).map(PodCondition::getMessage).orElse("its node lost the container")
                    : message;
            return new PodFailure(PodFailure.Kind.DISRUPTED, words);
        }
        if (!reason.isEmpty()) {
            return new PodFailure(PodFailure.Kind.OTHER, reason + ": " + message);
        }
        if (pod.isMarkedForDeletion()) {
            return new PodFailure(PodFailure.Kind.OTHER, "its pod was deleted");
        }
        return containers.stepsBegun().isEmpty() ? failureBeforeSteps(containers, devices) : null;
    }

    private static @Nullable PodFailure failureBeforeSteps(PodContainers containers, List<DeviceReport> devices) {
        PodFailure last = null;
        for (ContainerStatus status : containers.statuses()) {
            ContainerStateTerminated end = containers.endOf(status.getName());
            if (end == null || end.getExitCode() == 0) {
                continue;
            }
            String own = "container " + status.getName() + " ended with exit code " + end.getExitCode() + " ("
                    + end.getReason() + ") " + PodContainers.messageOf(end);
            // Sidecars come first and are ended once the pod has failed, so the last failure is the cause.
            last = status.getName().equals(Names.PROBE)
                    ? new PodFailure(
                            PodFailure.Kind.DISCOVERY_FAILED,
                            devices.stream()
                                    .filter(report -> report.error() != null)
                                    .map(report -> report.resource() + ": " + report.error())
                                    .findFirst()
                                    .orElse(own.strip()))
                    : new PodFailure(PodFailure.Kind.OTHER, own.strip());
        }
        return last;
    }

    private static Optional<PodCondition> disruption(PodStatus status) {
        return status.getConditions().stream()
                .filter(condition ->
                        "DisruptionTarget".equals(condition.getType()) && "True".equals(condition.getStatus()))
                .findFirst();
    }

    private static List<DeviceReport> devices(int shard, String probeMessage) {
        if (probeMessage.isEmpty()) {
            return List.of();
        }
        return Json.parseOrMissing(probeMessage)
                .path("resources")
                .valueStream()
                .map(resource -> new DeviceReport(
                        shard,
                        resource.path("name").asText(),
                        resource.path("count").asInt(),
                        resource.path("ids").valueStream().map(JsonNode::asText).toList(),
                        resource.path("error").textValue()))
                .toList();
    }

    private static int number(Pod pod, String annotation) {
        String text = pod.getMetadata().getAnnotations().getOrDefault(annotation, "");
        return text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
    }
}
