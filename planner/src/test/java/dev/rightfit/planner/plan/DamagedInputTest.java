package dev.rightfit.planner.plan;

import static dev.rightfit.planner.Plans.check;
import static dev.rightfit.planner.Plans.lines;
import static dev.rightfit.planner.Plans.plan;
import static dev.rightfit.planner.Plans.spec;
import static dev.rightfit.planner.Plans.yaml;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rightfit.planner.Planner;
import dev.rightfit.planner.Plans;
import dev.rightfit.planner.RandomSpecs;
import dev.rightfit.planner.editable.PlanPrinter;
import dev.rightfit.planner.json.Json;
import dev.rightfit.planner.problem.Checked;
import dev.rightfit.planner.render.Renderer;
import dev.rightfit.planner.settings.Settings;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever the input, the answer is a plan that renders, or errors. It is never an exception. */
class DamagedInputTest {
    @Property(seed = "4", tries = 1500)
    void aDamagedSpec(@ForAll long seed) {
        Random random = new Random(seed);
        ObjectNode spec = RandomSpecs.valid(random);
        for (int i = random.nextInt(3); i < 3; i++) {
            RandomSpecs.damage(spec, random);
        }
        JsonNode before = spec.deepCopy();

        plansOrRefuses(check(spec));
        assertThat(spec).as("the input afterwards").isEqualTo(before);
    }

    @Property(seed = "5", tries = 300)
    void aDamagedPlan(@ForAll long seed) {
        Random random = new Random(seed);
        ObjectNode spec = RandomSpecs.valid(random);
        ObjectNode printed = PlanPrinter.print(plan(spec));
        RandomSpecs.damage(printed, random);

        plansOrRefuses(check(spec.put("resourcePlan", printed.toString())));
    }

    @Property(seed = "6", tries = 300)
    void damagedSettings(@ForAll long seed) {
        JsonNode document = yaml("""
                provider: gke
                runtimeClassName: nvidia
                config: {sql.resource.default.cpu: 1}
                hints: {batch: {merge: Sum, env: BATCH}}
                accelerators: {tpu: {key: google.com/tpu, vendor: google, aliases: [t], labels: {a: [b]}, tolerations: [{key: a}]}}
                """);
        RandomSpecs.damage(document, new Random(seed));
        JsonNode spec = spec("{hints: {batch: 1}, steps: [{name: a, hints: {batch: 2, accelerator: 'type:t'}}]}");

        Checked<Settings> settings = Settings.read(document);

        if (settings.errors().isEmpty()) {
            plansOrRefuses(Planner.plan(spec, settings.orThrow(), Overrides.NONE));
        } else {
            assertThat(lines(settings.errors())).allMatch(line -> line.startsWith("settings."));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"null", "[]", "7", "text", "{}"})
    void aSpecThatIsNoSpec(String spec) {
        assertThat(lines(check(yaml(spec)).errors())).singleElement().asString().startsWith("spec");
    }

    private static void plansOrRefuses(Checked<Plan> checked) {
        if (checked instanceof Checked.Valid<Plan> valid) {
            Plan plan = valid.value();
            assertThat(Json.tree(Renderer.render(plan, Plans.TARGET)))
                    .hasSizeGreaterThanOrEqualTo(plan.stages().size());
            assertThat(PlanPrinter.print(plan).get("nodes")).hasSameSizeAs(plan.steps());
            assertThat(plan.steps()).allMatch(step -> !Explanation.of(step).isEmpty());
        } else {
            assertThat(lines(checked.errors())).isNotEmpty().allMatch(line -> line.startsWith("spec"));
        }
    }
}
