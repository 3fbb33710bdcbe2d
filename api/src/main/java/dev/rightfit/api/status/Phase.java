package dev.rightfit.api.status;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.stream.Stream;

/** A one-word summary for display. Programs read the conditions. */
public enum Phase {
    @JsonProperty("Pending")
    PENDING,
    @JsonProperty("Running")
    RUNNING,
    @JsonProperty("Suspended")
    SUSPENDED,
    @JsonProperty("Succeeded")
    SUCCEEDED,
    @JsonProperty("Failed")
    FAILED,
    @JsonProperty("Invalid")
    INVALID;

    /** An unknown value counts as Pending, which claims neither success nor failure. */
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static Phase read(String name) {
        return Stream.of(values())
                .filter(constant -> constant.name().equalsIgnoreCase(name))
                .findFirst()
                .orElse(PENDING);
    }
}
