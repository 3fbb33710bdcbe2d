package dev.rightfit.planner.sizing;

import static dev.rightfit.planner.Plans.env;
import static dev.rightfit.planner.Plans.error;
import static dev.rightfit.planner.Plans.limits;
import static dev.rightfit.planner.Plans.plan;
import static dev.rightfit.planner.Plans.requests;
import static dev.rightfit.planner.Plans.settings;
import static dev.rightfit.planner.Plans.spec;
import static dev.rightfit.planner.Plans.step;
import static dev.rightfit.planner.Plans.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rightfit.api.Role;
import dev.rightfit.planner.Planner;
import dev.rightfit.planner.plan.Overrides;
import dev.rightfit.planner.plan.Plan;
import dev.rightfit.planner.plan.PlannedStep;
import dev.rightfit.planner.problem.Place;
import dev.rightfit.planner.settings.Settings;
import dev.rightfit.planner.value.ShardSet;
import dev.rightfit.planner.value.Sizes;
import dev.rightfit.planner.value.Sourced;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfiguredSizingTest {
    private static final String CHAIN = "steps: [{name: first}, {name: middle}, {name: last}]";

    /** Heap, direct, managed, preferred and most, as the task reads them. */
    static String megabytes(Plan plan, String path) {
        Map<String, String> env = env(plan, path);
        return Stream.of("HEAP", "DIRECT", "MANAGED", "MANAGED_PREFER", "MANAGED_MAX")
                .map(part -> env.get("RIGHTFIT_" + part + "_MB"))
                .collect(Collectors.joining(" "));
    }

    private static Plan ofRole(String role, String config, String hints) {
        return plan("{config: {%s}, steps: [{name: a, role: %s, hints: {%s}}]}"
                .formatted(Objects.toString(config, ""), role, hints));
    }

    @Test
    void aRoleFollowsFromTheStepsPlace() {
        assertThat(plan(CHAIN).steps())
                .extracting(PlannedStep::role)
                .containsExactly(Role.SOURCE, Role.OPERATOR, Role.SINK);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Source         |                                                  | 16 0 0 0 0      | 16Mi
            Operator       |                                                  | 16 0 0 0 0      | 16Mi
            Sink           |                                                  | 16 0 0 0 0      | 16Mi
            HashAggregate  |                                                  | 16 0 32 128 512 | 48Mi
            HashJoin       |                                                  | 16 0 32 128 512 | 48Mi
            Sort           |                                                  | 16 0 32 128 512 | 48Mi
            ExternalBuffer |                                                  | 16 0 10 10 10   | 26Mi
            Operator       | sql.resource.default.memory.mb: 70               | 70 0 0 0 0      | 70Mi
            Source         | sql.resource.default.memory.mb: 70               | 16 0 0 0 0      | 16Mi
            Source         | sql.resource.source.default.memory.mb: 71        | 71 0 0 0 0      | 71Mi
            Sink           | sql.resource.sink.default.memory.mb: 72          | 72 0 0 0 0      | 72Mi
            Sort           | sql.resource.default.direct.memory.mb: 5         | 16 5 32 128 512 | 53Mi
            Source         | sql.resource.source.default.direct.memory.mb: 6  | 16 6 0 0 0      | 22Mi
            Sink           | sql.resource.sink.default.direct.memory.mb: 7    | 16 7 0 0 0      | 23Mi
            HashAggregate  | sql.resource.hash-agg.table.memory.mb: 40        | 16 0 40 128 512 | 56Mi
            HashAggregate  | sql.resource.hash-agg.table-prefer-memory-mb: 99 | 16 0 32 99 512  | 48Mi
            HashAggregate  | sql.resource.hash-agg.table-max-memory-mb: 999   | 16 0 32 128 999 | 48Mi
            HashJoin       | sql.resource.hash-join.table.memory.mb: 41       | 16 0 41 128 512 | 57Mi
            HashJoin       | sql.resource.hash-join.table-prefer-memory-mb: 98 | 16 0 32 98 512 | 48Mi
            HashJoin       | sql.resource.hash-join.table-max-memory-mb: 998  | 16 0 32 128 998 | 48Mi
            Sort           | sql.resource.sort.buffer.memory.mb: 42           | 16 0 42 128 512 | 58Mi
            Sort           | sql.resource.sort.buffer-prefer-memory-mb: 97    | 16 0 32 97 512  | 48Mi
            Sort           | sql.resource.sort.buffer-max-memory-mb: 997      | 16 0 32 128 997 | 48Mi
            Sort           | sql.resource.sort.buffer.memory.mb: 600          | 16 0 600 600 600 | 616Mi
            ExternalBuffer | sql.resource.external-buffer.memory.mb: 20       | 16 0 20 20 20   | 36Mi
            """)
    void eachMemoryKeySizesItsRole(String role, String config, String megabytes, String request) {
        Plan plan = ofRole(role, config, "");

        assertThat(megabytes(plan, "a")).isEqualTo(megabytes);
        assertThat(requests(plan, "a")).containsEntry("memory", request);
        assertThat(plan.pipeline().warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"HashAggregate,hash-agg.table", "HashJoin,hash-join.table", "Sort,sort.buffer"})
    void thePreferAndMaxKeysAreAlsoReadUnderSqlExec(String role, String key) {
        Plan plan =
                ofRole(role, "sql.exec.%1$s-prefer-memory-mb: 50, sql.exec.%1$s-max-memory-mb: 60".formatted(key), "");

        assertThat(megabytes(plan, "a")).isEqualTo("16 0 32 50 60");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sql.resource.default.cpu: 1                                             | [1, 1, 1]
            sql.resource.default.parallelism: 4                                     | [4, 4, 4]
            sql.resource.default.parallelism: 4, sql.resource.source.parallelism: 2 | [2, 4, 4]
            sql.exec.source.parallelism: 3                                          | [3, 1, 1]
            """)
    void parallelismKeys(String config, String shards) {
        assertThat(plan("{config: {" + config + "}, " + CHAIN + "}").steps().stream()
                        .map(PlannedStep::shards)
                        .toList())
                .hasToString(shards);
    }

    @Test
    void minRamIsAFloorUnderTheBudgetAndCpuCountReplacesTheDefault() {
        assertThat(requests(ofRole("Sort", "sql.resource.default.cpu: 2", "min_ram: 20MiB"), "a"))
                .containsOnly(entry("memory", "48Mi"), entry("cpu", "2"));
        assertThat(requests(ofRole("Sort", "sql.resource.default.cpu: 2", "min_ram: 1GB, cpu_count: 1"), "a"))
                .containsOnly(entry("memory", "1G"), entry("cpu", "1"));
    }

    @Test
    void aMemoryLimitCutsThePreferredAndTheMost() {
        assertThat(megabytes(ofRole("Sort", "", "max_ram: 200MiB"), "a")).isEqualTo("16 0 32 128 184");
        assertThat(megabytes(ofRole("Sort", "", "max_ram: 100MiB"), "a")).isEqualTo("16 0 32 84 84");
    }

    @Test
    void theCommandLineLiesOverThePipelineAndThatOverTheCluster() {
        Settings cluster = settings(
                "config: {sql.resource.default.cpu: 2, sql.resource.source.parallelism: 2, sql.resource.source.default.memory.mb: 20}");
        JsonNode spec =
                spec("{config: {sql.exec.source.parallelism: 3, sql.resource.default.cpu: 3}, steps: [{name: a}]}");
        Overrides flags =
                new Overrides(Map.of(), Map.of("sql.resource.default.cpu", Sourced.at(Place.of("-D"), "4")), null);

        Plan plan = Planner.plan(spec, cluster, flags).orThrow();

        assertThat(step(plan, "a").shards()).isEqualTo(3);
        assertThat(requests(plan, "a")).containsOnly(entry("cpu", "4"), entry("memory", "20Mi"));
    }

    @Test
    void anUnknownKeyWarnsAndOffersTheNearest() {
        assertThat(warnings("{config: {sql.resource.defualt.cpu: 1}, steps: [{name: a}]}"))
                .containsExactly(
                        "spec.config.sql.resource.defualt.cpu: unknown key, ignored. The nearest is sql.resource.default.cpu");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "default.parallelism: 0",
                "default.parallelism: 10001",
                "default.cpu: 0",
                "default.memory.mb: 1GB",
                "infer.rows-per-partition: 0",
                "infer.source.mb-per-partition: 0",
                "infer.mode: SOME",
                "default.cpu: [1]",
                "default: {cpu: 1}"
            })
    void refusesABadValue(String setting) {
        assertThat(error("{config: {sql.resource." + setting + "}, steps: [{name: a}]}"))
                .startsWith("spec.config.sql.resource.")
                .contains(". Write ");
    }

    @Test
    void growStartsWithRequestAndLimitEqualAndNeverPassesMaxRam() {
        Plan plan = plan("{onOutOfMemory: Grow, hints: {max_ram: 700MiB}, steps: [{name: a}]}");
        Plan grown = Planner.replan(
                        plan.pipeline(), step -> new StepProgress(1, ShardSet.EMPTY, false, Sizes.GIB, null))
                .orThrow();

        assertThat(List.of(requests(plan, "a"), limits(plan, "a")))
                .allMatch(amounts -> amounts.get("memory").equals("256Mi"));
        assertThat(List.of(requests(grown, "a"), limits(grown, "a")))
                .allMatch(amounts -> amounts.get("memory").equals("700Mi"));
    }
}
