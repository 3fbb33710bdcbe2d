package dev.rightfit.discovery.report;

import dev.rightfit.discovery.folder.ReportFolder;
import dev.rightfit.externalresource.ExternalResourceInfo;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** A device as plain data, its properties in the order given. */
public record Device(Map<String, String> properties) implements ExternalResourceInfo {
    public static final String INDEX = ReportFolder.INDEX;
    public static final String UUID = "uuid";
    public static final String NAME = "name";

    public Device {
        properties = Collections.unmodifiableMap(new LinkedHashMap<>(properties));
    }

    public static Device indexed(String index) {
        return new Device(Map.of(INDEX, index));
    }

    public static Device indexed(int index) {
        return indexed(Integer.toString(index));
    }

    public static Device copyOf(ExternalResourceInfo info) {
        Map<String, String> properties = new LinkedHashMap<>();
        for (String key : info.getKeys()) {
            info.getProperty(key).ifPresent(value -> properties.put(key, value));
        }
        return new Device(properties);
    }

    public Device with(String key, String value) {
        Map<String, String> more = new LinkedHashMap<>(properties);
        more.put(key, value);
        return new Device(more);
    }

    /** What status calls it. */
    public Optional<String> id() {
        return getProperty(UUID).or(() -> getProperty(INDEX));
    }

    @Override
    public Optional<String> getProperty(String key) {
        return Optional.ofNullable(properties.get(key));
    }

    @Override
    public Collection<String> getKeys() {
        return properties.keySet();
    }
}
