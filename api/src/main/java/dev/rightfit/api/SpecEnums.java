package dev.rightfit.api;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/** Reads a spec's enums however the caller's mapper is set up: a value that a later release added is null. */
final class SpecEnums {
    private SpecEnums() {}

    static <E extends Enum<E>> @Nullable E constantOrNull(Class<E> type, String name) {
        for (Field field : type.getFields()) {
            JsonProperty written = field.getAnnotation(JsonProperty.class);
            if (written != null && written.value().equals(name)) {
                return Enum.valueOf(type, field.getName());
            }
        }
        return null;
    }
}
