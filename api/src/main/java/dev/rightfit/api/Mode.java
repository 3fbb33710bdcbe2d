package dev.rightfit.api;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/** Whether steps run to their end in order, or all at once for ever. */
public enum Mode {
    @JsonProperty("Batch")
    BATCH,
    @JsonProperty("Streaming")
    STREAMING;

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static @Nullable Mode read(String name) {
        return SpecEnums.constantOrNull(Mode.class, name);
    }
}
