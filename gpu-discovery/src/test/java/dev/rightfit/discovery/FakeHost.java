package dev.rightfit.discovery;

import dev.rightfit.discovery.plugin.Plugins;
import dev.rightfit.discovery.probe.Drivers;
import dev.rightfit.discovery.probe.ResourceRequest;
import dev.rightfit.discovery.report.DiscoveryResult;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A folder that plays a container's file system. Its PATH has the system's basic tools, and no vendor's. */
public final class FakeHost {
    public static final String GPU_DRIVER = "dev.rightfit.discovery.gpu.GpuDriverFactory";

    private final Path root;
    private final Map<String, String> environment = new HashMap<>();

    public FakeHost(Path root) {
        this.root = root;
        set("PATH", folder("bin").toString());
        for (String tool : List.of("sh", "cat", "sleep", "yes", "env", "setsid")) {
            Host.current().program(tool).ifPresent(real -> script("bin/" + tool, "exec " + real + " \"$@\""));
        }
    }

    public FakeHost set(String variable, Object value) {
        environment.put(variable, value.toString());
        return this;
    }

    public Path folder(String path) {
        return io(() -> Files.createDirectories(root.resolve(path)));
    }

    public Path file(String path, String content) {
        Path file = root.resolve(path);
        io(() -> Files.createDirectories(file.getParent()));
        return io(() -> Files.writeString(file, content));
    }

    public Path script(String path, String body) {
        Path script = file(path, "#!/bin/sh\n" + body + "\n");
        return io(() -> Files.setPosixFilePermissions(script, PosixFilePermissions.fromString("rwxr-xr-x")));
    }

    public Host host() {
        return new Host(root, environment);
    }

    public DiscoveryResult discover(ResourceRequest request) {
        return new Drivers(host(), Plugins.of(host())).discover(request);
    }

    public DiscoveryResult gpus(long amount, String key, Map<String, String> params) {
        return discover(new ResourceRequest("gpu", amount, key, GPU_DRIVER, params));
    }

    /** The command that runs a class of this test's class path in a new JVM. */
    public static List<String> java(String extraClassPath, String... mainAndArgs) {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String classPath = System.getProperty("java.class.path") + ":" + extraClassPath;
        return Stream.concat(Stream.of(java, "-XX:TieredStopAtLevel=1", "-cp", classPath), Stream.of(mainAndArgs))
                .toList();
    }

    private interface Io<T> {
        T call() throws IOException;
    }

    private static <T> T io(Io<T> action) {
        try {
            return action.call();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
