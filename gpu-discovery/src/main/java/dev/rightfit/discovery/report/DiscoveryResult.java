package dev.rightfit.discovery.report;

import dev.rightfit.discovery.folder.ReportFolder;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What discovery learnt about one resource. */
public record DiscoveryResult(
        String resource, List<Device> devices, @Nullable String error) {
    public static DiscoveryResult of(String resource, List<Device> devices) {
        return new DiscoveryResult(resource, devices, null);
    }

    public static DiscoveryResult failed(String resource, String error) {
        return new DiscoveryResult(resource, List.of(), error);
    }

    /** Adds a failure that came after the driver's work. The first failure stands. */
    public DiscoveryResult withError(String later) {
        return error == null ? new DiscoveryResult(resource, devices, later) : this;
    }

    public void writeTo(ReportFolder folder) throws IOException {
        folder.write(resource, devices.stream().map(Device::properties).toList());
    }

    public List<String> ids() {
        return devices.stream().flatMap(device -> device.id().stream()).toList();
    }
}
