package dev.rightfit.discovery.command;

import dev.rightfit.discovery.DiscoveryException;
import dev.rightfit.discovery.Host;
import dev.rightfit.discovery.probe.Probe;
import dev.rightfit.discovery.sidecar.Sidecar;
import java.io.IOException;

/** {@code rightfit-discovery probe} and {@code rightfit-discovery sidecar}. Their environment configures both. */
public final class Main {
    private static final int BAD_USAGE = 2;

    private Main() {}

    public static void main(String[] args) {
        try {
            switch (args.length == 1 ? args[0] : "") {
                // Exits outright, since a plugin may have left threads running.
                case "probe" -> System.exit(new Probe(Host.current(), System.err).run());
                case "sidecar" -> Sidecar.start(Host.current());
                default -> throw new DiscoveryException("usage: rightfit-discovery probe|sidecar");
            }
        } catch (DiscoveryException | IOException e) {
            System.err.println("rightfit-discovery: " + DiscoveryException.describe(e));
            System.exit(BAD_USAGE);
        }
    }
}
