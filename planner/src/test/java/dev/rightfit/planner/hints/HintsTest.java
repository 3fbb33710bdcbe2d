package dev.rightfit.planner.hints;

import static dev.rightfit.planner.Plans.container;
import static dev.rightfit.planner.Plans.env;
import static dev.rightfit.planner.Plans.error;
import static dev.rightfit.planner.Plans.errors;
import static dev.rightfit.planner.Plans.limits;
import static dev.rightfit.planner.Plans.plan;
import static dev.rightfit.planner.Plans.pod;
import static dev.rightfit.planner.Plans.requests;
import static dev.rightfit.planner.Plans.spec;
import static dev.rightfit.planner.Plans.step;
import static dev.rightfit.planner.Plans.warnings;
import static dev.rightfit.planner.Plans.yaml;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;

import dev.rightfit.planner.Planner;
import dev.rightfit.planner.Plans;
import dev.rightfit.planner.json.Json;
import dev.rightfit.planner.plan.Explanation;
import dev.rightfit.planner.plan.Overrides;
import dev.rightfit.planner.plan.Plan;
import dev.rightfit.planner.problem.Place;
import dev.rightfit.planner.value.Sourced;
import io.fabric8.kubernetes.api.model.VolumeMount;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HintsTest {
    private static String nested(String outer, String inner) {
        return "{hints: {%s}, steps: [{name: a, hints: {%s}}]}".formatted(outer, inner);
    }

    @Test
    void withoutHintsAStepRequestsLittleAndHasNoLimits() {
        Plan plan = plan("steps: [{name: a}]");

        assertThat(requests(plan, "a")).containsOnly(entry("cpu", "300m"), entry("memory", "16Mi"));
        assertThat(limits(plan, "a")).isEmpty();
    }

    @Test
    void floorsTakeTheLargestAndSetNoLimit() {
        Plan plan = plan(
                nested("min_ram: 2GiB, cpu_count: 500m, min_disk: 9GB", "min_ram: 2GB, cpu_count: 2, min_disk: 1GB"));

        assertThat(requests(plan, "a"))
                .containsOnly(entry("memory", "2Gi"), entry("cpu", "2"), entry("ephemeral-storage", "9G"));
        assertThat(limits(plan, "a")).isEmpty();
    }

    @Test
    void cpuCountMayBeBelowTheDefault() {
        assertThat(requests(plan(nested("", "cpu_count: 0.1")), "a")).containsEntry("cpu", "100m");
    }

    @Test
    void capsTakeTheInnermost() {
        assertThat(limits(plan(nested("max_ram: 4GiB, max_cpu: 1", "max_ram: 1GiB, max_cpu: 3")), "a"))
                .containsOnly(entry("memory", "1Gi"), entry("cpu", "3"));
    }

    @Test
    void anEmptyValueClearsACapButNoFloor() {
        assertThat(limits(plan(nested("max_ram: 4GiB, max_cpu: 1", "max_ram: ''")), "a"))
                .containsOnlyKeys("cpu");
        assertThat(error(nested("min_ram: 4GiB", "min_ram: ''"))).contains("is not a size");
    }

    @Test
    void anEmptyMapOfHintsInheritsAsInBeam() {
        assertThat(requests(plan(nested("min_ram: 4GiB", "")), "a")).containsEntry("memory", "4Gi");
    }

    @Test
    void aCapBelowTheRequestNamesBothPlaces() {
        assertThat(errors(nested("min_ram: 4GiB, max_cpu: 1", "max_ram: 2GiB, cpu_count: 2")))
                .containsExactly(
                        "spec.hints.max_cpu: 1 is below the 2 that a requests by spec.steps[0].hints.cpu_count. Raise the one or lower the other",
                        "spec.steps[0].hints.max_ram: 2GiB is below the 4GiB that a requests by spec.hints.min_ram. Raise the one or lower the other");
        assertThat(error(nested("", "max_cpu: 0.1"))).contains("the default of sql.resource.default.cpu");
    }

    @Test
    void sharedMemoryIsAVolumeAndIsAddedToRequestAndLimit() {
        Plan plan = plan(nested("shm_size: 1GiB", "shm_size: 64MiB, min_ram: 2GiB, max_ram: 4GiB"));

        assertThat(requests(plan, "a")).containsEntry("memory", "3Gi");
        assertThat(limits(plan, "a")).containsEntry("memory", "5Gi");
        assertThat(Json.tree(pod(plan, "a").getVolumes()))
                .isEqualTo(yaml("[{name: rightfit-shm, emptyDir: {medium: Memory, sizeLimit: 1Gi}}]"));
        assertThat(container(plan, "a").getVolumeMounts())
                .extracting(VolumeMount::getMountPath)
                .containsExactly("/dev/shm");
    }

    @ParameterizedTest
    @CsvSource({"Max,8", "Min,2.5", "Sum,10.5", "Innermost,2.5"})
    void aDeclaredHintMergesByItsRuleAndBecomesAVariable(String merge, String value) {
        Plan plan = plan(
                nested("batch_size: 8", "batchSize: 2.5"),
                "hints: {batch_size: {merge: %s, env: BATCH}}".formatted(merge));

        assertThat(env(plan, "a")).containsEntry("BATCH", value);
    }

    @Test
    void anUnknownHintIsIgnoredWithAWarning() {
        assertThat(warnings(nested("", "colour: blue, 'beam:resources:flavour:v1': x")))
                .hasSize(2)
                .allMatch(warning ->
                        warning.contains(": unknown hint, ignored. The known ones are accelerator, min_ram"));
    }

    @ParameterizedTest
    @CsvSource({
        "acelerator,accelerator",
        "accelerators,accelerator",
        "min-ram,min_ram",
        "min_rma,min_ram",
        "gpus,gpu",
        "num_gpus,accelerator",
        "nvidia.com/gpu,accelerator",
        "cpu,cpu_count",
        "memory,min_ram",
        "maxMemory,max_ram",
        "min_gpu,accelerator",
        "ephemeral-storage,min_disk",
        "beam:resources:acelerator:v1,accelerator"
    })
    void aNearMissIsAnError(String typed, String meant) {
        assertThat(error(nested("", "'" + typed + "': 1")))
                .isEqualTo("spec.steps[0].hints." + typed + ": unknown hint. Did you mean " + meant + "?");
    }

    @Test
    void twoSpellingsAtOneLevelAreRefused() {
        assertThat(error(nested("min_ram: 1GB, minRam: 2GB", "")))
                .isEqualTo("spec.hints.minRam: is the same hint as spec.hints.min_ram. Keep one");
    }

    @Test
    void theCommandLineReplacesThePipelinesOwnLevel() {
        Overrides flags =
                new Overrides(Map.of("minRam", Sourced.at(Place.of("--resource-hints"), "2GiB")), Map.of(), null);

        Plan plan = Planner.plan(spec(nested("min_ram: 8GiB", "min_ram: 1GiB")), Plans.DEFAULTS, flags)
                .orThrow();

        assertThat(requests(plan, "a")).containsEntry("memory", "2Gi");
    }

    @Test
    void eachValueRemembersWhereItWasSetAndWhatItBeat() {
        Plan plan = plan(nested(
                "min_ram: 2GiB, accelerator: gpu",
                "min_ram: 1GiB, accelerator: 'type:nvidia-l4;install-nvidia-driver'"));

        assertThat(Explanation.of(step(plan, "a")))
                .extracting(
                        Explanation::name,
                        row -> row.origin().toString(),
                        row -> row.others().toString(),
                        Explanation::note)
                .contains(
                        tuple("min_ram", "2GiB (spec.hints.min_ram)", "[1GiB (spec.steps[0].hints.min_ram)]", null),
                        tuple(
                                "accelerator",
                                "type:nvidia-l4;install-nvidia-driver (spec.steps[0].hints.accelerator)",
                                "[gpu (spec.hints.accelerator)]",
                                "install-nvidia-driver acts only on GKE"));
    }
}
