package dev.rightfit.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.rightfit.api.status.Phase;
import dev.rightfit.api.status.StageState;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonFormTest {
    private static final ObjectMapper STRICT = new YAMLMapper();
    private static final String FROM_A_LATER_RELEASE = """
            apiVersion: rightfit.dev/v1alpha1
            kind: Pipeline
            metadata: {name: demo}
            spec:
              mode: Later
              fusion: Later
              order: Parallel
              onOutOfMemory: Later
              later: 1
              discovery: {onFailure: Later, port: 1, later: 1}
              steps: [{name: a, exchange: Later, role: Later, order: Later, later: 1}]
            status:
              phase: Later
              stages: [{name: a, state: Later}]
            """;

    @Test
    void whatALaterReleaseStoresCanBeRead() throws IOException {
        PipelineSpec known = PipelineSpecBuilder.builder()
                .order(Order.PARALLEL)
                .discovery(DiscoveryBuilder.builder().port(1).build())
                .steps(List.of(StepBuilder.builder().name("a").build()))
                .build();

        assertThat(List.of(
                        STRICT.readValue(FROM_A_LATER_RELEASE, Pipeline.class),
                        new KubernetesSerialization().unmarshal(FROM_A_LATER_RELEASE, Pipeline.class)))
                .allSatisfy(pipeline -> {
                    assertThat(pipeline.getSpec()).isEqualTo(known);
                    assertThat(pipeline.getStatus().phase()).isEqualTo(Phase.PENDING);
                    assertThat(pipeline.getStatus().stages().get(0).state()).isEqualTo(StageState.PENDING);
                });
    }

    @ParameterizedTest
    @ValueSource(
            classes = {
                Exchange.class,
                Fusion.class,
                Mode.class,
                OnDiscoveryFailure.class,
                OnOutOfMemory.class,
                Order.class,
                Role.class,
                Phase.class,
                StageState.class
            })
    void everyConstantIsReadAsItIsWritten(Class<?> type) throws IOException {
        for (Object constant : type.getEnumConstants()) {
            Object read = STRICT.readValue(STRICT.writeValueAsString(constant), type);

            assertThat(read).isSameAs(constant);
        }
    }

    @Test
    void aBuiltSpecHoldsOnlyWhatWasSet() throws IOException {
        Step step = StepBuilder.builder().name("a").role(Role.HASH_JOIN).build();
        PipelineSpec spec = PipelineSpecBuilder.builder().steps(List.of(step)).build();

        assertThat(new ObjectMapper().writeValueAsString(spec))
                .isEqualTo("{\"steps\":[{\"name\":\"a\",\"role\":\"HashJoin\"}]}");
    }
}
