package dev.rightfit.api.status;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import org.jspecify.annotations.Nullable;

/** That a step has failed, and under which spec. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
@JsonIgnoreProperties(ignoreUnknown = true)
public record StepFailure(
        @JsonPropertyDescription("Why, as one word.") String reason,

        @JsonPropertyDescription(
                "Hash of the step's spec when the failure was recorded. Only an edit that changes it starts the step again.")
        @Nullable
        String specHash) {}
