package dev.rightfit.api;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/** What a step does with its data, which picks its sizing keys. */
public enum Role {
    @JsonProperty("Source")
    SOURCE,
    @JsonProperty("Operator")
    OPERATOR,
    @JsonProperty("Sink")
    SINK,
    @JsonProperty("HashAggregate")
    HASH_AGGREGATE,
    @JsonProperty("HashJoin")
    HASH_JOIN,
    @JsonProperty("Sort")
    SORT,
    @JsonProperty("ExternalBuffer")
    EXTERNAL_BUFFER;

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static @Nullable Role read(String name) {
        return SpecEnums.constantOrNull(Role.class, name);
    }
}
