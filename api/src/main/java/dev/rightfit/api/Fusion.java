package dev.rightfit.api;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/** How readily steps share a pod, from the strictest to the loosest. */
public enum Fusion {
    @JsonProperty("None")
    NONE,
    @JsonProperty("Auto")
    AUTO,
    @JsonProperty("Greedy")
    GREEDY;

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static @Nullable Fusion read(String name) {
        return SpecEnums.constantOrNull(Fusion.class, name);
    }
}
