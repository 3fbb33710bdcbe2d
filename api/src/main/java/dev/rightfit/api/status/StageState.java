package dev.rightfit.api.status;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.stream.Stream;

/** Where a stage stands. {@code Starting} is recorded before its Job is made. */
public enum StageState {
    @JsonProperty("Pending")
    PENDING,
    @JsonProperty("Starting")
    STARTING,
    @JsonProperty("Scheduling")
    SCHEDULING,
    @JsonProperty("Running")
    RUNNING,
    @JsonProperty("Suspended")
    SUSPENDED,
    @JsonProperty("Succeeded")
    SUCCEEDED,
    @JsonProperty("Failed")
    FAILED;

    /** An unknown value counts as Pending, which claims neither success nor failure. */
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static StageState read(String name) {
        return Stream.of(values())
                .filter(constant -> constant.name().equalsIgnoreCase(name))
                .findFirst()
                .orElse(PENDING);
    }
}
