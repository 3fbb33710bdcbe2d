package dev.rightfit.planner.editable;

import static dev.rightfit.planner.Plans.check;
import static dev.rightfit.planner.Plans.env;
import static dev.rightfit.planner.Plans.lines;
import static dev.rightfit.planner.Plans.plan;
import static dev.rightfit.planner.Plans.requests;
import static dev.rightfit.planner.Plans.spec;
import static dev.rightfit.planner.Plans.step;
import static dev.rightfit.planner.Plans.yaml;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rightfit.planner.Planner;
import dev.rightfit.planner.Plans;
import dev.rightfit.planner.RandomSpecs;
import dev.rightfit.planner.plan.Overrides;
import dev.rightfit.planner.plan.Plan;
import dev.rightfit.planner.problem.Checked;
import dev.rightfit.planner.problem.Place;
import dev.rightfit.planner.render.Renderer;
import dev.rightfit.planner.value.Sourced;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EditablePlanTest {
    private static final String SPEC = """
            steps:
              - {name: read, parallelism: 2}
              - name: g
                steps:
                  - {name: sort, role: Sort, parallelism: 4, hints: {cpu_count: 0.5}}
                  - {name: tidy, exchange: Forward}
              - {name: write}
            """;

    private static Checked<Plan> withPlan(String document) {
        return check(spec(SPEC).put("resourcePlan", document));
    }

    private static Checked<Plan> withNodes(String nodes) {
        return withPlan(yaml("nodes: [" + nodes + "]").toString());
    }

    @Test
    void printsBlinksFormWithOurStages() {
        JsonNode printed = yaml(PlanPrinter.print(plan(SPEC)).toString());

        assertThat(printed.at("/nodes/1")).isEqualTo(yaml("""
                {uid: g/sort, name: sort, pact: Operator, parallelism: 4, maxParallelism: 32768, vcore: 0.5,
                 heap_memory: 16, direct_memory: 0, managed_memory: 32, floating_managed_memory: 96}"""));
        assertThat(printed.findValuesAsText("pact")).containsExactly("Source", "Operator", "Operator", "Sink");
        assertThat(printed.get("links")).isEqualTo(yaml("""
                [{source: read, target: g/sort, ship_strategy: HASH}, {source: g/sort, target: g/tidy, ship_strategy: FORWARD},
                 {source: g/tidy, target: write, ship_strategy: GLOBAL}]"""));
        assertThat(printed.at("/stages/1")).isEqualTo(yaml("{name: g/sort, steps: [g/sort, g/tidy], parallelism: 4}"));
    }

    @Property(seed = "3", tries = 100)
    void aPlanFedBackUneditedRendersTheSameObjects(@ForAll long seed) {
        ObjectNode spec = RandomSpecs.valid(new Random(seed));
        Plan plan = plan(spec);
        String printed = PlanPrinter.print(plan).toPrettyString();

        Plan again = plan(spec.deepCopy().put("resourcePlan", printed));

        assertThat(Renderer.render(again, Plans.TARGET)).isEqualTo(Renderer.render(plan, Plans.TARGET));
        assertThat(PlanPrinter.print(again).toPrettyString()).isEqualTo(printed);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            parallelism: 7              | SHARD_COUNT=7         | 500m | 48Mi
            maxParallelism: 64          | MAX_PARALLELISM=64    | 500m | 48Mi
            vcore: 2.5                  | CPU_MILLIS=2500       | 2500m | 48Mi
            vcore: 0.1                  | CPU_MILLIS=500        | 500m | 48Mi
            heap_memory: 100            | HEAP_MB=100           | 500m | 132Mi
            direct_memory: 8            | DIRECT_MB=8           | 500m | 56Mi
            floating_managed_memory: 10 | MANAGED_PREFER_MB=42  | 500m | 48Mi
            floating_managed_memory: 900 | MANAGED_MAX_MB=932   | 500m | 48Mi
            """)
    void eachEditShowsInThePodAndWhatIsLeftOutStays(String edit, String variable, String cpu, String memory) {
        Plan plan = withNodes("{uid: g/sort, " + edit + "}").orThrow();

        assertThat(env(plan, "g/sort").entrySet())
                .map(Object::toString)
                .contains("RIGHTFIT_" + variable, "RIGHTFIT_MANAGED_MB=32");
        assertThat(requests(plan, "g/sort")).containsOnly(entry("cpu", cpu), entry("memory", memory));
        assertThat(step(plan, "g/tidy").shards()).isEqualTo(step(plan, "g/sort").shards());
        assertThat(step(plan, "read").shards()).isEqualTo(2);
    }

    @Test
    void minRamStaysAFloor() {
        ObjectNode spec = spec("{hints: {min_ram: 1GiB}, steps: [{name: a}]}")
                .put("resourcePlan", "{\"nodes\": [{\"uid\": \"a\", \"heap_memory\": 20}]}");

        assertThat(requests(plan(spec), "a")).containsEntry("memory", "1Gi");
    }

    @Test
    void anEditedParallelismLeavesTheManagedMemory() {
        ObjectNode spec =
                spec("{config: {sql.resource.infer.mode: ALL}, steps: [{name: a, stats: {rows: 0, bytes: 209715200}}, {name: b, role: Sort}]}")
                        .put(
                                "resourcePlan",
                                "{\"nodes\": [{\"uid\": \"b\", \"parallelism\": 4, \"managed_memory\": 200}]}");

        assertThat(env(plan(spec), "b"))
                .containsEntry("RIGHTFIT_SHARD_COUNT", "4")
                .containsEntry("RIGHTFIT_MANAGED_MB", "200");
    }

    @Test
    void takesCommentsIgnoresStagesAndLetsTheFlagReplaceTheSpecsPlan() {
        String document =
                "\uFEFF// tuned\r\n{\"nodes\": [{\"uid\": \"read\", \"parallelism\": 9}], // more\n \"stages\": [1]}";
        Overrides flag = new Overrides(Map.of(), Map.of(), Sourced.at(Place.of("plan.json"), document));

        Plan plan = Planner.plan(spec(SPEC).put("resourcePlan", "broken"), Plans.DEFAULTS, flag)
                .orThrow();

        assertThat(step(plan, "read").shards()).isEqualTo(9);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {uid: g/srot}                          | [g/srot].uid: "g/srot" is no step of this pipeline. Did you mean g/sort?
            {parallelism: 1}                       | [0].uid: is missing
            null                                   | [0]: is empty
            {uid: read}, {uid: read}               | [read]: appears twice
            {uid: g/sort, managed_memory: 64}      | [g/sort].managed_memory: 64 is not editable. Write 32
            {uid: read, parallelism: 0}            | [read].parallelism: 0 is too small
            {uid: read, parallelism: 10001}        | [read].parallelism: 10001 is past the limit. Write at most 10000
            {uid: read, parallelism: 9, maxParallelism: 8} | [read].maxParallelism: 8 is below the parallelism of read, which is 9
            {uid: read, vcore: 0}                  | [read].vcore: "0" is not a number of CPUs
            {uid: read, heap_memory: 1GB}          | [read].heap_memory: "1GB" is not a whole number
            {uid: read, direct_memory: -1}         | [read].direct_memory: -1 is too small
            {uid: read, heapMemory: 1}             | [read].heapMemory: unknown field. Did you mean heap_memory?
            {uid: g/sort, parallelism: 2}, {uid: g/tidy, parallelism: 3} | [g/tidy].parallelism: is 3, but spec.resourcePlan.nodes[g/sort].parallelism is 2
            """)
    void refusesABadNodeByUidAndField(String nodes, String message) {
        assertThat(lines(withNodes(nodes).errors()))
                .singleElement()
                .asString()
                .startsWith("spec.resourcePlan.nodes" + message);
    }

    @Test
    void refusesLinksThatWereAddedDroppedOrChangedToOrFromForward() {
        JsonNode links = yaml("""
                links: [{source: read, target: g/sort, ship_strategy: FORWARD}, {source: g/sort, target: g/tidy, ship_strategy: HASH},
                        {source: read, target: write, ship_strategy: HASH}]""");

        assertThat(lines(withPlan(links.toString()).errors()))
                .map(line -> line.substring("spec.resourcePlan.links".length(), line.indexOf(". Only")))
                .containsExactly(
                        "[read -> g/sort].ship_strategy: was changed to FORWARD",
                        "[g/sort -> g/tidy].ship_strategy: was changed from FORWARD",
                        "[read -> write]: was added",
                        "[g/tidy -> write]: was dropped");
    }

    @ParameterizedTest
    @ValueSource(strings = {"{\n\"nodes\": [,]}", "{\"nodes\": [],\n\"nodes\": []}", "{}\n{}", "{\"nodes\":\n["})
    void refusesMalformedJsonWithItsLine(String document) {
        assertThat(lines(withPlan(document).errors()))
                .singleElement()
                .asString()
                .startsWith("spec.resourcePlan: is not JSON at line 2, column ")
                .doesNotContain("jackson", "Feature");
    }
}
