package dev.rightfit.discovery.probe;

import dev.rightfit.discovery.DiscoveryException;
import dev.rightfit.discovery.Host;
import dev.rightfit.discovery.folder.ReportFolder;
import dev.rightfit.discovery.plugin.Plugins;
import dev.rightfit.discovery.report.DiscoveryResult;
import dev.rightfit.discovery.report.TerminationMessage;
import dev.rightfit.discovery.sidecar.Sidecar;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** The init container that holds the pod's devices before the steps do, and describes them. */
public record Probe(Host host, PrintStream log, Duration sidecarPatience) {
    public Probe(Host host, PrintStream log) {
        this(host, log, Duration.ofSeconds(30));
    }

    /** The exit code: 1 when something failed under {@code onFailure: Fail}, else 0. */
    public int run() throws DiscoveryException {
        DiscoveryRequest request = DiscoveryRequest.parse(host.requiredVariable(DiscoveryRequest.VARIABLE));
        ReportFolder folder = new ReportFolder(Path.of(host.requiredVariable(ReportFolder.VARIABLE)));
        Drivers drivers = new Drivers(host, Plugins.of(host));
        List<DiscoveryResult> results = awaitSidecar(request.resources().stream()
                .map(resource -> publish(drivers.discover(resource), folder))
                .toList());
        results.forEach(result -> log.println(result.resource() + ": "
                + (result.error() != null
                        ? result.error()
                        : "found " + result.devices().size() + " " + result.ids())));
        leaveMessage(results);
        return request.stopsOnFailure() && results.stream().anyMatch(result -> result.error() != null) ? 1 : 0;
    }

    private static DiscoveryResult publish(DiscoveryResult result, ReportFolder folder) {
        try {
            result.writeTo(folder);
            return result;
        } catch (IOException e) {
            return DiscoveryResult.failed(result.resource(), "cannot write the report: " + e);
        }
    }

    private List<DiscoveryResult> awaitSidecar(List<DiscoveryResult> results) {
        String url = host.variable(Sidecar.URL_VARIABLE).orElse("");
        if (url.isEmpty() || new SidecarWait(url, sidecarPatience).untilServing(results)) {
            return results;
        }
        String error = "the sidecar did not serve the report at " + url + " within " + sidecarPatience.toSeconds()
                + "s: read the log of container rightfit-sidecar, and set discovery.port if the port is taken";
        return results.stream().map(result -> result.withError(error)).toList();
    }

    private void leaveMessage(List<DiscoveryResult> results) {
        try {
            Files.write(host.root().resolve("dev/termination-log"), TerminationMessage.of(results));
        } catch (IOException e) {
            log.println("status will not list the devices, since the termination message cannot be written: " + e);
        }
    }
}
