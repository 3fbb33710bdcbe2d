package dev.rightfit.discovery.sidecar;

import dev.rightfit.discovery.DiscoveryException;
import dev.rightfit.discovery.Host;
import dev.rightfit.discovery.folder.ReportFolder;
import java.io.IOException;
import java.net.BindException;
import java.nio.file.Path;

/** The container that serves the report for as long as the pod's steps run. */
public final class Sidecar {
    public static final String URL_VARIABLE = "RIGHTFIT_DISCOVERY_URL";

    private Sidecar() {}

    /** Returns at once. The server's thread keeps the JVM alive until SIGTERM. */
    public static void start(Host host) throws DiscoveryException, IOException {
        String url = host.requiredVariable(URL_VARIABLE);
        ReportFolder folder = new ReportFolder(Path.of(host.requiredVariable(ReportFolder.VARIABLE)));
        ReportServer server;
        try {
            server = ReportServer.start(folder, Integer.parseInt(url.substring(url.lastIndexOf(':') + 1)));
        } catch (IllegalArgumentException e) {
            throw new DiscoveryException(URL_VARIABLE + " is \"" + url + "\": write http://127.0.0.1:<port>", e);
        } catch (BindException e) {
            throw new DiscoveryException(
                    "cannot listen at " + url + " (" + e.getMessage() + "): set discovery.port to a free port", e);
        }
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(server)));
        System.err.println("serving the pod's devices at " + url);
    }

    /** The JVM would wait 300 ms for the listening thread, and then report exit code 143 for a sidecar that ended well. */
    private static void stop(ReportServer server) {
        server.close();
        Runtime.getRuntime().halt(0);
    }
}
