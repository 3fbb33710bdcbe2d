package dev.rightfit.api;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.kubernetes.api.model.autoscaling.v2.MetricSpec;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Who owns the replica count of a pool. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@JsonIgnoreProperties(ignoreUnknown = true)
@RecordBuilder
public record Autoscale(
        @JsonPropertyDescription("Fewest replicas. Default: the parallelism of the step.") @Nullable
        Integer min,

        @JsonPropertyDescription("Most replicas.") @Nullable Integer max,

        @JsonPropertyDescription("Average CPU use to aim for, in percent of the request.") @Nullable
        Integer targetCpuPercent,

        @JsonPropertyDescription("Further metrics, as in an autoscaling/v2 HorizontalPodAutoscaler.") @Nullable
        List<MetricSpec> metrics,

        @JsonPropertyDescription("True leaves the replica count to another autoscaler, such as KEDA.") @Nullable
        Boolean external) {}
