package dev.rightfit.api;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/** What follows when a driver cannot describe the devices. */
public enum OnDiscoveryFailure {
    @JsonProperty("Continue")
    CONTINUE,
    @JsonProperty("Fail")
    FAIL;

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static @Nullable OnDiscoveryFailure read(String name) {
        return SpecEnums.constantOrNull(OnDiscoveryFailure.class, name);
    }
}
