package dev.rightfit.planner.sizing;

import static dev.rightfit.planner.Plans.check;
import static dev.rightfit.planner.Plans.env;
import static dev.rightfit.planner.Plans.lines;
import static dev.rightfit.planner.Plans.plan;
import static dev.rightfit.planner.Plans.spec;
import static dev.rightfit.planner.Plans.step;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rightfit.planner.Planner;
import dev.rightfit.planner.editable.PlanPrinter;
import dev.rightfit.planner.plan.Plan;
import dev.rightfit.planner.plan.PlannedStep;
import dev.rightfit.planner.problem.Checked;
import dev.rightfit.planner.value.ShardSet;
import dev.rightfit.planner.value.Sizes;
import org.junit.jupiter.api.Test;

class MeasurementTest {
    private static ObjectNode measuring(String written, String second) {
        return spec("""
                config: {sql.resource.infer.mode: ALL, sql.resource.infer.rows-per-partition: 100}
                steps: [{name: a, stats: {measured: true, %s}}, {name: b, role: Sort, %s}]
                """.formatted(written, second));
    }

    private static Checked<Plan> after(JsonNode spec, StepProgress... progress) {
        return Planner.replan(
                plan(spec).pipeline(), index -> index < progress.length ? progress[index] : StepProgress.NONE);
    }

    private static StepProgress finished(int shards, DataSize measured) {
        return new StepProgress(shards, ShardSet.all(shards), false, null, measured);
    }

    @Test
    void aMeasurementSizesTheStepsAfterIt() {
        Plan plan = after(measuring("rows: 200", ""), finished(2, new DataSize(400L, 400 * Sizes.MIB)))
                .orThrow();

        assertThat(plan.steps()).extracting(PlannedStep::shards).containsExactly(2, 4);
        assertThat(env(plan, "b"))
                .containsEntry("RIGHTFIT_MANAGED_MB", "100")
                .containsEntry("RIGHTFIT_INPUT_SHARDS", "a=2");
    }

    @Test
    void onlyAMeasuredStepGetsTheStatsFile() {
        Plan plan = plan(measuring("", ""));

        assertThat(env(plan, "a")).containsEntry("RIGHTFIT_STATS_FILE", "/dev/termination-log");
        assertThat(env(plan, "b")).doesNotContainKey("RIGHTFIT_STATS_FILE");
        assertThat(check(measuring("", "")).warnings()).isEmpty();
    }

    @Test
    void writtenNumbersServeOfflineAndWithAWarningWhenAReportIsMissing() {
        Checked<Plan> unreported = after(measuring("rows: 300", ""), finished(3, null));

        assertThat(step(plan(measuring("rows: 300", "")), "b").shards()).isEqualTo(3);
        assertThat(step(unreported.orThrow(), "b").shards()).isEqualTo(3);
        assertThat(lines(unreported.warnings()))
                .singleElement()
                .asString()
                .contains("left no readable report, so the written numbers serve");
    }

    @Test
    void aMeasurementNeverResizesItsOwnForwardGroup() {
        Plan plan = after(measuring("rows: 200", "exchange: Forward"), finished(2, new DataSize(900L, 0L)))
                .orThrow();

        assertThat(plan.steps()).extracting(PlannedStep::shards).containsExactly(2, 2);
    }

    @Test
    void aConfigEditLeavesTheCountOfAForwardGroupThatHasStarted() {
        JsonNode edited = spec(
                "{config: {sql.resource.default.parallelism: 5}, steps: [{name: a}, {name: b, exchange: Forward}, {name: c}]}");

        assertThat(after(edited, finished(2, null)).orThrow().steps())
                .extracting(PlannedStep::shards)
                .containsExactly(2, 2, 5);
    }

    @Test
    void thePrintedPlanLeavesOutWhatAMeasurementWillDecideSoThatItStillDoes() {
        ObjectNode printed = PlanPrinter.print(plan(measuring("rows: 200", "")));
        JsonNode fedBack = measuring("rows: 200", "").put("resourcePlan", printed.toString());

        assertThat(printed.at("/nodes/1").fieldNames())
                .toIterable()
                .containsExactly("uid", "name", "pact", "maxParallelism", "vcore", "heap_memory", "direct_memory");
        assertThat(step(after(fedBack, finished(2, new DataSize(700L, 0L))).orThrow(), "b")
                        .shards())
                .isEqualTo(7);
    }

    @Test
    void maxParallelismCapsWhatAMeasurementDecides() {
        JsonNode spec = measuring("", "").put("resourcePlan", "{\"nodes\": [{\"uid\": \"b\", \"maxParallelism\": 3}]}");

        assertThat(step(after(spec, finished(1, new DataSize(900L, 0L))).orThrow(), "b")
                        .shards())
                .isEqualTo(3);
    }
}
