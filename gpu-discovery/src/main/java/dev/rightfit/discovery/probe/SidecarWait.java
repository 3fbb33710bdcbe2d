package dev.rightfit.discovery.probe;

import dev.rightfit.discovery.report.DiscoveryResult;
import dev.rightfit.discovery.sidecar.ReportServer;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** Holds the steps back until their URL works. A startup probe would do so too, but hangs the pod if the sidecar dies. */
record SidecarWait(String url, Duration patience) {
    private static final int ATTEMPT_MILLIS = 5_000;

    boolean untilServing(List<DiscoveryResult> results) {
        long deadline = System.nanoTime() + patience.toNanos();
        while (!results.stream().limit(1).allMatch(this::isServed)) {
            if (System.nanoTime() - deadline > 0) {
                return false;
            }
            LockSupport.parkNanos(Duration.ofMillis(25).toNanos());
        }
        return true;
    }

    private boolean isServed(DiscoveryResult result) {
        try {
            URI report = URI.create(url).resolve(new URI(null, null, ReportServer.PATH + result.resource(), null));
            HttpURLConnection connection = (HttpURLConnection) report.toURL().openConnection(Proxy.NO_PROXY);
            connection.setConnectTimeout(ATTEMPT_MILLIS);
            connection.setReadTimeout(ATTEMPT_MILLIS);
            try {
                // A report that could not be written will never be served, and any answer shows that the sidecar is up.
                return connection.getResponseCode() == HttpURLConnection.HTTP_OK || result.error() != null;
            } finally {
                connection.disconnect();
            }
        } catch (IOException | URISyntaxException notYet) {
            return false;
        }
    }
}
