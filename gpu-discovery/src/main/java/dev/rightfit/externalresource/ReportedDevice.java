package dev.rightfit.externalresource;

import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;

/** A device as a task reads it from the report. */
record ReportedDevice(Map<String, String> properties) implements ExternalResourceInfo {
    @Override
    public Optional<String> getProperty(String key) {
        return Optional.ofNullable(properties.get(key));
    }

    @Override
    public Collection<String> getKeys() {
        return Collections.unmodifiableSet(properties.keySet());
    }
}
