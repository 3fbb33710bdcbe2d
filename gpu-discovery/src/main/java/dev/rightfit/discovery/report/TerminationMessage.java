package dev.rightfit.discovery.report;

import dev.rightfit.discovery.json.Json;
import java.util.List;

/** The short copy of the report from which the operator fills in status. */
public final class TerminationMessage {
    /** A pod's containers share 12 KiB, and the kubelet cuts a longer message silently, which would break the JSON. */
    public static final int MAX_BYTES = 640;

    private static final int SHORTEST_ERROR = 24;

    private TerminationMessage() {}

    /** Gives up ids first, then the middle of each error, and whole resources last, failed ones last of all. */
    public static byte[] of(List<DiscoveryResult> results) {
        int ids = Math.min(
                MAX_BYTES,
                results.stream()
                        .mapToInt(result -> result.devices().size())
                        .max()
                        .orElse(0));
        int errorLength = MAX_BYTES;
        List<DiscoveryResult> kept = results;
        while (true) {
            byte[] message = render(kept, ids, errorLength);
            if (message.length <= MAX_BYTES) {
                return message;
            } else if (ids > 0) {
                ids--;
            } else if (errorLength > SHORTEST_ERROR) {
                errorLength -= 8;
            } else {
                kept = withoutLeastTelling(kept);
            }
        }
    }

    private static List<DiscoveryResult> withoutLeastTelling(List<DiscoveryResult> results) {
        DiscoveryResult dropped = results.stream()
                .filter(result -> result.error() == null)
                .reduce((earlier, later) -> later)
                .orElse(results.get(results.size() - 1));
        return results.stream().filter(result -> !result.equals(dropped)).toList();
    }

    private static byte[] render(List<DiscoveryResult> results, int ids, int errorLength) {
        return Json.write(json -> {
            json.writeStartObject();
            json.writeArrayFieldStart("resources");
            for (DiscoveryResult result : results) {
                json.writeStartObject();
                json.writeStringField("name", result.resource());
                json.writeNumberField("count", result.devices().size());
                json.writeArrayFieldStart("ids");
                for (String id : result.ids().stream().limit(ids).toList()) {
                    json.writeString(id);
                }
                json.writeEndArray();
                if (result.error() != null) {
                    json.writeStringField("error", shorten(result.error(), errorLength));
                }
                json.writeEndObject();
            }
            json.writeEndArray();
            json.writeEndObject();
        });
    }

    /** An error starts with the cause and ends with the script's last words, so the middle goes. */
    private static String shorten(String text, int length) {
        if (text.codePointCount(0, text.length()) <= length) {
            return text;
        }
        return text.substring(0, text.offsetByCodePoints(0, length / 2)) + "..."
                + text.substring(text.offsetByCodePoints(text.length(), -length / 2));
    }
}
