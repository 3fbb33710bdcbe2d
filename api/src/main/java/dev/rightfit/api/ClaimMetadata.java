package dev.rightfit.api;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What an author may set in the metadata of a templated claim. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@JsonIgnoreProperties(ignoreUnknown = true)
@RecordBuilder
public record ClaimMetadata(
        @JsonPropertyDescription("Labels of the claim.") @Nullable
        Map<String, String> labels,

        @JsonPropertyDescription("Annotations of the claim.") @Nullable
        Map<String, String> annotations) {}
