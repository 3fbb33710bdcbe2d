package dev.rightfit.api;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** The volume that all steps share. Exactly one field is set. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@JsonIgnoreProperties(ignoreUnknown = true)
@RecordBuilder
public record Workspace(
        @JsonPropertyDescription("An existing claim. Rightfit never deletes it.") @Nullable
        String claimName,

        @JsonPropertyDescription("A claim that is made for each run and deleted with the Pipeline.") @Nullable
        ClaimTemplate volumeClaimTemplate) {}
