package dev.rightfit.e2e.harness;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** The operator's write requests as the API server logged them, also those that changed nothing or were refused. */
public final class Audit {
    private static final Duration REST = Duration.ofSeconds(4);

    private Audit() {}

    /** Oldest first, each such as {@code patch pipelines/status demo 200}. Needs a cluster made by e2e/cluster. */
    public static List<String> writesIn(Sandbox sandbox) {
        return Cluster.script("exec", "cat", log().toString())
                .ok()
                .lines()
                .filter(line -> isIn(sandbox, line))
                .map(Yaml::parse)
                .map(Audit::summary)
                .toList();
    }

    /** The writes, once the operator has made none for a while. What it has not done by then, it does not mean to do. */
    public static List<String> awaitRest(Sandbox sandbox) {
        int[] seen = {-1};
        return Cluster.await("the operator to rest").pollInterval(REST).until(() -> writesIn(sandbox), writes -> {
            int before = seen[0];
            seen[0] = writes.size();
            return seen[0] == before;
        });
    }

    static Path log() {
        return Path.of(String.valueOf(System.getenv("CLUSTER_STATE")), "logs", "audit.log");
    }

    static boolean isIn(Sandbox sandbox, String line) {
        return line.contains("\"namespace\":\"" + sandbox.name() + "\"") && line.endsWith("}");
    }

    static String summary(JsonNode request) {
        JsonNode object = request.path("objectRef");
        return "%s %s%s %s %s"
                .formatted(
                        request.path("verb").asText(),
                        object.path("resource").asText(),
                        object.has("subresource")
                                ? "/" + object.path("subresource").asText()
                                : "",
                        object.path("name").asText(),
                        request.at("/responseStatus/code").asText());
    }
}
