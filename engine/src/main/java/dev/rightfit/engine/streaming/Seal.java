package dev.rightfit.engine.streaming;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rightfit.api.ApiNames;
import dev.rightfit.planner.json.Json;
import dev.rightfit.planner.value.Hashes;
import io.fabric8.kubernetes.api.model.HasMetadata;

/**
 * Ties the spec that was wanted to the spec that the API server made of it, with its defaults and its webhooks' changes.
 * Kept on the object, it tells with no request and no memory whether either has changed since, added fields included.
 */
public final class Seal {
    public static final String ANNOTATION = ApiNames.GROUP + "/seal";

    /** What {@code kubectl rollout restart} writes. That is a request and not drift. */
    static final String RESTARTED_AT = "kubectl.kubernetes.io/restartedAt";

    private static final int HEX_DIGITS = 20;

    private final String wanted;

    Seal(HasMetadata wanted) {
        this.wanted = Hashes.of(HEX_DIGITS, specOf(wanted));
    }

    /** The annotation's value for the object that the API server answered a write with. */
    public String over(HasMetadata stored) {
        return Hashes.of(HEX_DIGITS, wanted, specOf(stored));
    }

    public boolean isIntactOn(HasMetadata stored) {
        return over(stored).equals(stored.getMetadata().getAnnotations().get(ANNOTATION));
    }

    private static String specOf(HasMetadata object) {
        JsonNode spec = Json.tree(object).path("spec");
        if (spec instanceof ObjectNode fields) {
            fields.remove("replicas");
        }
        if (spec.at("/template/metadata/annotations") instanceof ObjectNode annotations) {
            annotations.remove(RESTARTED_AT);
        }
        return Json.canonical(spec);
    }
}
