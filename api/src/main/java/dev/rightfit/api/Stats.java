package dev.rightfit.api;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** How much data a step puts out. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@JsonIgnoreProperties(ignoreUnknown = true)
@RecordBuilder
public record Stats(
        @JsonPropertyDescription("Rows put out, over all shards.") @Nullable
        Long rows,

        @JsonPropertyDescription("Bytes put out, over all shards.") @Nullable
        Long bytes,

        @JsonPropertyDescription(
                "Each shard writes its rows and bytes to $RIGHTFIT_STATS_FILE, and the sums size the steps"
                        + " after it under sql.resource.infer.mode ALL. Batch only.")
        @Nullable
        Boolean measured) {}
