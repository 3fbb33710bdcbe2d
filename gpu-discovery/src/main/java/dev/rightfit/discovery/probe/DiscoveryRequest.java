package dev.rightfit.discovery.probe;

import com.fasterxml.jackson.core.JsonParser;
import dev.rightfit.discovery.DiscoveryException;
import dev.rightfit.discovery.json.Json;
import java.io.IOException;
import java.util.List;

/** What the planner asks of a probe. Unknown fields are skipped, since a custom image may be older than the operator. */
public record DiscoveryRequest(boolean stopsOnFailure, List<ResourceRequest> resources) {
    public static final String VARIABLE = "RIGHTFIT_DISCOVERY_REQUEST";

    public static DiscoveryRequest parse(String text) throws DiscoveryException {
        try {
            return Json.read(text, DiscoveryRequest::read);
        } catch (IOException e) {
            throw new DiscoveryException(VARIABLE + " is not a request: " + e.getMessage(), e);
        }
    }

    private static DiscoveryRequest read(JsonParser json) throws IOException {
        boolean stopsOnFailure = false;
        List<ResourceRequest> resources = List.of();
        Json.startObject(json);
        while (Json.nextField(json)) {
            switch (json.currentName()) {
                case "onFailure" -> stopsOnFailure = Json.text(json).equals("Fail");
                case "resources" -> resources = Json.list(json, ResourceRequest::read);
                default -> json.skipChildren();
            }
        }
        return new DiscoveryRequest(stopsOnFailure, resources);
    }
}
