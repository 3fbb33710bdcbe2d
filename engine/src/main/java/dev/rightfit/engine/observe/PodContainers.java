package dev.rightfit.engine.observe;

import dev.rightfit.api.ApiNames;
import dev.rightfit.planner.json.Json;
import dev.rightfit.planner.render.Names;
import io.fabric8.kubernetes.api.model.ContainerStateTerminated;
import io.fabric8.kubernetes.api.model.ContainerStatus;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The containers of a pod that we rendered, with the steps that they run. */
final class PodContainers {
    private final Map<String, String> pathsByContainer = new LinkedHashMap<>();
    private final Map<String, ContainerStatus> statuses = new LinkedHashMap<>();

    PodContainers(Pod pod) {
        Json.parseOrMissing(pod.getMetadata().getAnnotations().getOrDefault(ApiNames.STEPS_ANNOTATION, "{}"))
                .properties()
                .forEach(step ->
                        pathsByContainer.put(step.getKey(), step.getValue().asText()));
        if (pod.getStatus() != null) {
            Stream.concat(
                            pod.getStatus().getInitContainerStatuses().stream(),
                            pod.getStatus().getContainerStatuses().stream())
                    .forEach(status -> statuses.put(status.getName(), status));
        }
    }

    Collection<ContainerStatus> statuses() {
        return statuses.values();
    }

    @Nullable
    String stepOf(String container) {
        return pathsByContainer.get(container);
    }

    List<StepRun> stepsBegun() {
        List<StepRun> runs = new ArrayList<>();
        for (String container : pathsByContainer.keySet()) {
            ContainerStatus status = statuses.get(container);
            ContainerStateTerminated end = endOf(container);
            if (end != null) {
                runs.add(
                        new StepRun(container, end.getExitCode(), "OOMKilled".equals(end.getReason()), messageOf(end)));
            } else if (status != null
                    && status.getState() != null
                    && status.getState().getRunning() != null) {
                runs.add(new StepRun(container, null, false, ""));
            } else {
                break;
            }
        }
        return runs;
    }

    /** How a container ended, unless the kubelet only made up an end for one that it could not find. */
    @Nullable
    ContainerStateTerminated endOf(String container) {
        ContainerStatus status = statuses.get(container);
        ContainerStateTerminated end = status == null || status.getState() == null
                ? null
                : status.getState().getTerminated();
        return end == null || "ContainerStatusUnknown".equals(end.getReason()) ? null : end;
    }

    /** The probe's termination message. In a pod that restarts its containers, it may be of the probe's last try. */
    String probeMessage() {
        ContainerStatus status = statuses.get(Names.PROBE);
        ContainerStateTerminated end = endOf(Names.PROBE);
        if (end == null && status != null && status.getLastState() != null) {
            end = status.getLastState().getTerminated();
        }
        return end == null ? "" : messageOf(end);
    }

    /** Whether the node lost a container that had been running, as in a reboot, and none failed by itself. */
    boolean wereLost() {
        boolean anyLost = statuses.values().stream()
                .flatMap(status -> Stream.of(status.getState(), status.getLastState()))
                .map(state -> state == null ? null : state.getTerminated())
                .anyMatch(end ->
                        end != null && Objects.toString(end.getReason(), "").endsWith("Unknown"));
        // Sidecars are ended by a signal, which is no failure of theirs.
        boolean anyFailed = statuses.keySet().stream()
                .filter(name -> pathsByContainer.containsKey(name) || name.equals(Names.PROBE))
                .map(this::endOf)
                .anyMatch(end -> end != null && end.getExitCode() != 0 && !"Unknown".equals(end.getReason()));
        return anyLost && !anyFailed;
    }

    static String messageOf(ContainerStateTerminated end) {
        return Objects.toString(end.getMessage(), "");
    }
}
