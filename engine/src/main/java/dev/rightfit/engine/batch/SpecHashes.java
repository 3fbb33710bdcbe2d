package dev.rightfit.engine.batch;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rightfit.planner.json.Json;
import dev.rightfit.planner.value.Hashes;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Hashes what the author wrote for a step and for the levels around it. Unlike the hash of a pod, it changes neither
 * with the cluster's settings nor with the operator's version, and not with an edit to a step beside it.
 */
final class SpecHashes {
    private static final int DIGITS = 12;
    private static final List<String> NOT_OF_A_STEP =
            List.of("steps", "suspend", "deadline", "pendingTimeout", "maxAccelerators", "runId");

    private final JsonNode spec;
    private final IdentityHashMap<JsonNode, String> byLevel = new IdentityHashMap<>();

    private final IdentityHashMap<JsonNode, Map<String, JsonNode>> stepsByLevel = new IdentityHashMap<>();

    SpecHashes(JsonNode spec) {
        this.spec = spec;
    }

    String of(String path) {
        JsonNode level = spec;
        String hash = ofLevel(level);
        for (String name : path.split("/", -1)) {
            level = stepsOf(level).getOrDefault(name, level);
            hash = Hashes.of(DIGITS, hash, ofLevel(level));
        }
        return hash;
    }

    private Map<String, JsonNode> stepsOf(JsonNode level) {
        return stepsByLevel.computeIfAbsent(
                level,
                node -> node.path("steps")
                        .valueStream()
                        .collect(Collectors.toMap(step -> Json.scalarText(step.path("name")), step -> step)));
    }

    private String ofLevel(JsonNode level) {
        return byLevel.computeIfAbsent(level, node -> {
            ObjectNode fields = JsonNodeFactory.instance.objectNode();
            node.forEachEntry(fields::set);
            return Hashes.of(DIGITS, Json.canonical(fields.remove(NOT_OF_A_STEP)));
        });
    }
}
