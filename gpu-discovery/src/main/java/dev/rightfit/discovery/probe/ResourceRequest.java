package dev.rightfit.discovery.probe;

import com.fasterxml.jackson.core.JsonParser;
import dev.rightfit.discovery.json.Json;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One resource to describe.
 *
 * @param key the Kubernetes resource that was requested for it, if any
 * @param driverFactory null for a resource with no driver
 */
public record ResourceRequest(
        String name,
        long amount,
        @Nullable String key,
        @Nullable String driverFactory,
        Map<String, String> params) {
    static ResourceRequest read(JsonParser json) throws IOException {
        String name = "";
        long amount = 0;
        String key = null;
        String driverFactory = null;
        Map<String, String> params = Map.of();
        Json.startObject(json);
        while (Json.nextField(json)) {
            switch (json.currentName()) {
                case "name" -> name = Json.text(json);
                case "amount" -> amount = json.getLongValue();
                case "key" -> key = Json.text(json);
                case "driverFactory" -> driverFactory = Json.text(json);
                case "params" -> params = Json.textMap(json);
                default -> json.skipChildren();
            }
        }
        Json.expect(json, !name.isEmpty() && amount > 0, "a name and an amount of at least 1");
        return new ResourceRequest(name, amount, key, driverFactory, params);
    }
}
