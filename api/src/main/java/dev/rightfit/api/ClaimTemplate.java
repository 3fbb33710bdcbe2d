package dev.rightfit.api;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaimSpec;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** The claim to make for each run. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@JsonIgnoreProperties(ignoreUnknown = true)
@RecordBuilder
public record ClaimTemplate(
        @JsonPropertyDescription("Labels and annotations of the claim.") @Nullable
        ClaimMetadata metadata,

        @JsonPropertyDescription("As in a PersistentVolumeClaim.") @Nullable
        PersistentVolumeClaimSpec spec) {}
