package dev.rightfit.api;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/** Which shards of the steps before it a shard needs. */
public enum Exchange {
    @JsonProperty("Shuffle")
    SHUFFLE,
    @JsonProperty("Forward")
    FORWARD;

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static @Nullable Exchange read(String name) {
        return SpecEnums.constantOrNull(Exchange.class, name);
    }
}
