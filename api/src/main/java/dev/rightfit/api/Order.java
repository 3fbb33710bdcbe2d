package dev.rightfit.api;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/** How a step without {@code after} relates to its siblings. */
public enum Order {
    @JsonProperty("Sequence")
    SEQUENCE,
    @JsonProperty("Parallel")
    PARALLEL;

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static @Nullable Order read(String name) {
        return SpecEnums.constantOrNull(Order.class, name);
    }
}
