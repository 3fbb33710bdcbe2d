package dev.rightfit.discovery.script;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import dev.rightfit.discovery.DiscoveryException;
import dev.rightfit.discovery.json.Json;
import java.io.IOException;
import java.util.List;

/** Reads what a discovery script printed: Flink's line of indexes, or Spark's JSON. */
public final class ScriptAnswer {
    private ScriptAnswer() {}

    /** The distinct indexes, in the order printed. As in Flink, an index is any text. */
    public static List<String> indexes(String output) throws DiscoveryException {
        List<String> printed = output.stripLeading().startsWith("{")
                ? sparkAddresses(output.stripLeading())
                : List.of(output.lines().findFirst().orElse("").split(",", -1));
        List<String> indexes = printed.stream()
                .map(String::strip)
                .filter(index -> !index.isEmpty())
                .distinct()
                .toList();
        if (indexes.stream().flatMapToInt(String::chars).anyMatch(c -> c == ',' || Character.isISOControl(c))) {
            throw new DiscoveryException("printed an index with a comma or a control character in it");
        }
        return indexes;
    }

    private static List<String> sparkAddresses(String output) throws DiscoveryException {
        try {
            return Json.read(output, ScriptAnswer::addresses);
        } catch (IOException e) {
            String reason = e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.toString();
            throw new DiscoveryException(
                    "printed JSON that is not like {\"name\": \"gpu\", \"addresses\": [\"0\"]}: " + reason, e);
        }
    }

    private static List<String> addresses(JsonParser json) throws IOException {
        List<String> addresses = List.of();
        boolean found = false;
        while (Json.nextField(json)) {
            if (json.currentName().equals("addresses")) {
                addresses = Json.list(json, Json::text);
                found = true;
            } else {
                json.skipChildren();
            }
        }
        Json.expect(json, found, "\"addresses\"");
        return addresses;
    }
}
