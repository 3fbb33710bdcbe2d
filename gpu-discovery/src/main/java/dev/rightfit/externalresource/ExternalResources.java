package dev.rightfit.externalresource;

import dev.rightfit.discovery.folder.ReportFolder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;

/** Tells a task which devices are its own. */
public final class ExternalResources {
    private ExternalResources() {}

    /**
     * This task's devices of one resource, in the driver's order. The set is empty when the step asked for none, the
     * resource has no driver, discovery failed under {@code onFailure: Continue}, or Rightfit did not start the task.
     *
     * @throws UncheckedIOException when the report is there but cannot be read
     */
    public static Set<ExternalResourceInfo> getExternalResourceInfos(String resourceName) {
        String folder = System.getenv(ReportFolder.VARIABLE);
        if (folder == null) {
            return Set.of();
        }
        try {
            Set<ExternalResourceInfo> devices = new LinkedHashSet<>();
            new ReportFolder(Path.of(folder))
                    .read(resourceName)
                    .forEach(device -> devices.add(new ReportedDevice(device)));
            return Collections.unmodifiableSet(devices);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read the report on " + resourceName + " in " + folder, e);
        }
    }
}
