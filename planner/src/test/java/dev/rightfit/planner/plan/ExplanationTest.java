package dev.rightfit.planner.plan;

import static dev.rightfit.planner.Plans.plan;
import static dev.rightfit.planner.Plans.step;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ExplanationTest {
    private static List<String> rows(String spec) {
        return Explanation.of(step(plan(spec), "g/a")).stream()
                .map(row -> row.name() + "=" + row.value())
                .toList();
    }

    @Test
    void aBatchStepHasItsJobsFields() {
        assertThat(rows("{retries: 2, steps: [{name: g, steps: [{name: a}]}]}"))
                .endsWith("retries=2", "onOutOfMemory=Fail", "fusion=Auto");
    }

    @Test
    void mergedAndSummedValuesAreCombinedAndOthersAreNot() {
        String spec = """
                securityContext: {runAsUser: 1}
                podTemplate: {spec: {hostname: h}}
                hints: {min_ram: 1GB, max_active_bundles_per_worker: 1}
                steps: [{name: a, hints: {min_ram: 2GB, max_active_bundles_per_worker: 2}}]
                """;

        assertThat(Explanation.of(step(plan(spec), "a")))
                .filteredOn(Explanation::isCombined)
                .extracting(Explanation::name)
                .containsExactly("max_active_bundles_per_worker", "securityContext", "podTemplate");
    }

    @Test
    void aPoolHasItsScalingInstead() {
        assertThat(
                        rows(
                                "{mode: Streaming, steps: [{name: g, steps: [{name: a, autoscale: {max: 4, targetCpuPercent: 70}}]}]}"))
                .endsWith("image=busybox", "autoscale={\"max\":4,\"targetCpuPercent\":70}");
    }
}
