package dev.rightfit.operator.watch;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.rightfit.api.ApiNames;
import dev.rightfit.api.Mode;
import dev.rightfit.api.status.Phase;
import dev.rightfit.api.status.PipelineStatus;
import dev.rightfit.engine.Decision;
import dev.rightfit.engine.Situation;
import dev.rightfit.engine.Subject;
import dev.rightfit.engine.batch.BatchDecider;
import dev.rightfit.engine.batch.JobAction;
import dev.rightfit.engine.observe.Belongings;
import dev.rightfit.engine.observe.ClaimView;
import dev.rightfit.engine.observe.Observation;
import dev.rightfit.engine.status.Headline;
import dev.rightfit.engine.status.Notices;
import dev.rightfit.engine.status.StatusBudget;
import dev.rightfit.engine.status.Urgency;
import dev.rightfit.engine.streaming.PoolObjects;
import dev.rightfit.engine.streaming.StreamingDecider;
import dev.rightfit.planner.Planner;
import dev.rightfit.planner.json.Json;
import dev.rightfit.planner.plan.Overrides;
import dev.rightfit.planner.problem.Checked;
import dev.rightfit.planner.settings.Settings;
import io.fabric8.kubernetes.api.model.WatchEvent;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Puts any integer and any text into any field that the CRD has, in spec and status and in both modes, and takes the
 * object the operator's way: through a list or a watch, the reader, the planner and a decision. None of these may throw.
 */
class OddPipelinesTest {
    private static final KubernetesSerialization CLIENT = ApiJson.trimming();
    private static final Settings SETTINGS = Settings.defaults();
    private static final JsonNode SCHEMA =
            read("../crds/pipelines.rightfit.dev.yaml").at("/spec/versions/0/schema/openAPIV3Schema");
    private static final List<JsonNode> STORED = read("../crds/released/0.1.0/stored.yaml")
            .path("items")
            .valueStream()
            .filter(object -> object.path("kind").asText().equals("Pipeline"))
            .toList();
    private static final List<Long> INTEGERS = List.of(
            0L,
            -1L,
            1L,
            10_001L,
            (long) Integer.MAX_VALUE,
            Integer.MAX_VALUE + 1L,
            (long) Integer.MIN_VALUE,
            Long.MAX_VALUE,
            Long.MIN_VALUE);
    private static final List<String> TEXTS = List.of(
            "",
            " ",
            "x",
            "x".repeat(50_001),
            "\u0000",
            "é\n\"<$(",
            "-1",
            "0-99999",
            "9".repeat(1100),
            "1e999999999",
            "99999999999Ei",
            "NaN",
            "+1000000000-12-31T23:59:59Z",
            "2030-01-01T01:00:00+01:00",
            "[".repeat(5000));

    /** A place in an object, as field names and "0" for a list's first item, with the schema of its value. */
    private record Field(List<String> path, JsonNode schema) {}

    private static final List<Field> FIELDS = Stream.of("spec", "status")
            .flatMap(root -> fields(List.of(root), SCHEMA.path("properties").path(root)))
            .toList();

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void eachFieldTakesEachOddValue(int stored) {
        assertThat(FIELDS).hasSizeGreaterThan(200);
        for (Field field : FIELDS) {
            for (JsonNode value : valuesOf(field)) {
                ObjectNode pipeline = STORED.get(stored).deepCopy();
                set(pipeline, field, value);
                reconcile(pipeline, false);
            }
        }
    }

    @Property(tries = 1500, seed = "1", shrinking = ShrinkingMode.OFF)
    void soDoSeveralAtOnce(@ForAll long seed) {
        Random random = new Random(seed);
        ObjectNode pipeline = STORED.get(random.nextInt(STORED.size())).deepCopy();
        String root = random.nextBoolean() ? "status" : "";
        List<Field> fields = FIELDS.stream()
                .filter(field -> field.path().get(0).startsWith(root))
                .toList();
        for (int count = 1 + random.nextInt(4); count > 0; count--) {
            Field field = fields.get(random.nextInt(fields.size()));
            List<JsonNode> values = valuesOf(field);
            set(pipeline, field, random.nextInt(5) == 0 ? null : values.get(random.nextInt(values.size())));
        }
        pipeline.withObject("/metadata/annotations")
                .put(ApiNames.RETRY_ANNOTATION, TEXTS.get(random.nextInt(TEXTS.size())));

        reconcile(pipeline, random.nextBoolean());
    }

    @Test
    void aConfigKeyOf50001CharactersMakesOnlyItsPipelineInvalid() {
        ObjectNode pipeline = STORED.get(0).deepCopy();
        pipeline.withObject("/spec/config").put("k".repeat(50_001), "1");

        for (boolean watched : List.of(false, true)) {
            assertThat(reconcile(pipeline, watched).orElseThrow().phase()).isEqualTo(Phase.INVALID);
        }
    }

    @Test
    void soDoesTheDeepestNestingThatTheApiServerTakes() {
        String deep = STORED.get(0)
                .toString()
                .replaceFirst(
                        "\"spec\":\\{",
                        "\"spec\":{\"podTemplate\":" + "{\"a\":".repeat(9990) + "1" + "}".repeat(9990)
                                + ",\"x\":{\"a\":" + "[".repeat(9990) + "]".repeat(9990) + "},");

        for (boolean watched : List.of(false, true)) {
            assertThat(reconcile(deep, watched).orElseThrow().phase()).isEqualTo(Phase.INVALID);
        }
    }

    @Test
    void aStateOfALaterReleaseIsNotTakenForPending() {
        ObjectNode pipeline = STORED.get(0).deepCopy();
        ((ObjectNode) pipeline.at("/status/stages/0")).put("state", "Skipped");

        assertThat(reconcile(pipeline, false)).isEmpty();
    }

    private static Optional<PipelineStatus> reconcile(ObjectNode pipeline, boolean watched) {
        try {
            return reconcile(pipeline.toString(), watched);
        } catch (RuntimeException | AssertionError e) {
            throw new AssertionError(pipeline.toString().replaceAll("(.)\\1{40,}+", "$1...") + "\n" + e, e);
        }
    }

    /** The next status, which must itself be readable and fit; nothing if the stored one is unreadable. */
    private static Optional<PipelineStatus> reconcile(String json, boolean watched) {
        PipelineResource pipeline = watched
                ? (PipelineResource) CLIENT.unmarshal("{\"type\":\"ADDED\",\"object\":" + json + "}", WatchEvent.class)
                        .getObject()
                : CLIENT.unmarshal(json, PipelineResource.class);
        assertThat(pipeline.forCache().getMetadata().getName()).isNotEmpty();
        PipelineBody body = pipeline.body().orElseThrow();
        JsonNode spec = body.spec();
        Mode mode = PipelineBody.modeOf(spec);
        Checked<Optional<PipelineStatus>> status = body.status(mode);
        if (!status.errors().isEmpty()) {
            assertThat(status.errors())
                    .allMatch(problem -> problem.place().toString().startsWith("status"));
            assertThat(Headline.invalid(status.errors()).conditions(1, body.conditions(), Instant.EPOCH))
                    .hasSize(6);
            return Optional.empty();
        }
        Subject subject = new Subject(
                spec,
                Planner.plan(spec, SETTINGS, Overrides.NONE),
                pipeline.target(),
                pipeline.getMetadata().getGeneration(),
                pipeline.retry(),
                false);
        Situation situation = new Situation(
                subject, status.orThrow().orElse(null), Map.of(), Map.of(), Instant.parse("2030-01-01T00:00:00Z"));
        Belongings claim =
                new Belongings(List.of(new ClaimView(subject.target().workspaceClaim(), true, false)), List.of());
        Decision<?> decision = mode == Mode.BATCH
                ? BatchDecider.decide(situation, new Observation(Map.of(), List.of(), claim))
                : StreamingDecider.decide(
                        situation, new PoolObjects(Map.of(), Map.of(), List.of(), claim, pod -> List.of()));
        decision.actions().stream()
                .filter(JobAction.CreateJob.class::isInstance)
                .forEach(
                        order -> assertThat(((JobAction.CreateJob) order).job()).isNotNull());
        PipelineStatus next = decision.status();
        Urgency.mustStoreAtOnce(situation.status(), next);
        Notices.between(situation.status(), next)
                .forEach(notice -> assertThat(notice.message()).isNotNull());
        assertThat(new PipelineBody(new byte[0], Json.tree(next).toString().getBytes(StandardCharsets.UTF_8))
                        .status(mode)
                        .errors())
                .isEmpty();
        assertThat(StatusBudget.storedBytes(next)).isLessThan(StatusBudget.BYTES);
        return Optional.of(next);
    }

    /** Steps nest five deep in the schema, and each level repeats the one above. */
    private static Stream<Field> fields(List<String> path, JsonNode schema) {
        if (path.get(0).equals("spec") && Collections.frequency(path, "steps") > 1) {
            return Stream.empty();
        }
        Function<String, List<String>> below =
                name -> Stream.concat(path.stream(), Stream.of(name)).toList();
        if (schema.has("properties")) {
            return schema.path("properties")
                    .propertyStream()
                    .flatMap(field -> fields(below.apply(field.getKey()), field.getValue()));
        }
        if (schema.has("items")) {
            return fields(below.apply("0"), schema.path("items"));
        }
        if (schema.has("additionalProperties")) {
            return Stream.of("min_ram", "accelerator", "sql.resource.default.parallelism", "k".repeat(50_001))
                    .flatMap(key -> fields(below.apply(key), schema.path("additionalProperties")));
        }
        return Stream.of(new Field(path, schema));
    }

    private static List<JsonNode> valuesOf(Field field) {
        Stream<Object> values = switch (field.schema().path("type").asText()) {
            case "integer" -> INTEGERS.stream().map(Object.class::cast);
            case "string" ->
                field.schema().has("enum")
                        ? field.schema().path("enum").valueStream().map(Object.class::cast)
                        : TEXTS.stream().map(Object.class::cast);
            case "boolean" -> Stream.of(true, false);
            default -> Stream.concat(INTEGERS.stream(), TEXTS.stream());
        };
        return values.map(Json::tree).toList();
    }

    /** Null takes the field away. */
    private static void set(ObjectNode pipeline, Field field, JsonNode value) {
        JsonNode node = pipeline;
        List<String> path = field.path();
        for (int at = 0; at < path.size() - 1; at++) {
            JsonNode fresh = path.get(at + 1).equals("0") ? pipeline.arrayNode() : pipeline.objectNode();
            if (node instanceof ArrayNode list) {
                node = (list.isEmpty() ? list.add(fresh) : list).get(list.size() - 1);
            } else {
                ((ObjectNode) node).putIfAbsent(path.get(at), fresh);
                node = node.get(path.get(at));
            }
        }
        if (node instanceof ArrayNode list) {
            list.removeAll().addAll(Stream.ofNullable(value).toList());
        } else if (value == null) {
            ((ObjectNode) node).remove(path.get(path.size() - 1));
        } else {
            ((ObjectNode) node).set(path.get(path.size() - 1), value);
        }
    }

    private static JsonNode read(String file) {
        try {
            return new YAMLMapper().readTree(Path.of(file).toFile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
