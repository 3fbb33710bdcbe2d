package dev.rightfit.api;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/** What follows when a step runs out of memory. */
public enum OnOutOfMemory {
    @JsonProperty("Fail")
    FAIL,
    @JsonProperty("Grow")
    GROW;

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static @Nullable OnOutOfMemory read(String name) {
        return SpecEnums.constantOrNull(OnOutOfMemory.class, name);
    }
}
