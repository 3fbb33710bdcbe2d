package dev.rightfit.planner.editable;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.rightfit.planner.check.Limits;
import dev.rightfit.planner.json.Binder;
import dev.rightfit.planner.problem.Excerpt;
import dev.rightfit.planner.problem.Place;
import dev.rightfit.planner.problem.Problems;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An edited plan as written. Its nodes stay trees until their {@code uid} is known, so that errors can name it. */
record PlanDocument(
        @Nullable List<JsonNode> nodes,
        @Nullable List<Link> links,
        @Nullable JsonNode stages) {
    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    record Node(
            @Nullable String uid,
            @Nullable String name,
            @Nullable String pact,
            @Nullable Integer parallelism,
            @Nullable Integer maxParallelism,
            @Nullable JsonNode vcore,
            @Nullable Integer heap_memory,
            @Nullable Integer direct_memory,
            @Nullable Long managed_memory,
            @Nullable Integer floating_managed_memory) {}

    record Link(
            @Nullable String source,
            @Nullable String target,
            @Nullable String ship_strategy) {}

    static @Nullable PlanDocument parse(String text, Place place, Problems problems) {
        JsonNode tree;
        try {
            tree = JSON.readTree(text.startsWith("\uFEFF") ? text.substring(1) : text);
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            String why = e.getOriginalMessage()
                    .replaceAll("(?s) \\((start marker|for |of type|bound as).*|: enable `.*|, from `StreamRead.*", "");
            problems.error(
                    place,
                    "is not JSON" + (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr())
                            + ": " + Excerpt.head(why, 200) + ". Mend it, or start again from rightfit plan -o json");
            return null;
        }
        if (!tree.isObject()) {
            problems.error(place, "is not a plan. Start from the output of rightfit plan -o json");
            return null;
        }
        return Limits.admitShape(tree, place, problems)
                ? new Binder(problems).bind(tree, PlanDocument.class, place)
                : null;
    }
}
