package dev.rightfit.api;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** How tasks learn which devices are theirs. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@JsonIgnoreProperties(ignoreUnknown = true)
@RecordBuilder
public record Discovery(
        @JsonPropertyDescription("False leaves out the probe and the sidecar. Default true.") @Nullable
        Boolean enabled,

        @JsonPropertyDescription("False leaves out the sidecar, and with it the URL. Default true.") @Nullable
        Boolean sidecar,

        @JsonPropertyDescription("Loopback port of the sidecar. Default 9477.") @Nullable
        Integer port,

        @JsonPropertyDescription("Image of the probe and the sidecar: one built on the Rightfit image, with plugins or"
                + " vendor tools.")
        @Nullable
        String image,

        @JsonPropertyDescription("ConfigMap of discovery scripts. Relative script paths start there.") @Nullable
        String scriptsConfigMap,

        @JsonPropertyDescription(
                "Continue (default) runs the task with an empty set. Fail stops the pod before its first" + " step.")
        @Nullable
        OnDiscoveryFailure onFailure) {}
