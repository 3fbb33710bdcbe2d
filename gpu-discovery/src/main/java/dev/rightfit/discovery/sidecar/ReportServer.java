package dev.rightfit.discovery.sidecar;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.rightfit.discovery.folder.ReportFolder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Serves a report folder on 127.0.0.1, and on no other address. */
public final class ReportServer implements AutoCloseable {
    public static final String PATH = "/v1/resources/";

    /** A few, so that one stalled client does not hold up the rest. */
    private static final int THREADS = 4;

    private final HttpServer server;
    private final ExecutorService workers = Executors.newFixedThreadPool(THREADS);

    private ReportServer(HttpServer server) {
        this.server = server;
    }

    /** Port 0 takes any free one. */
    public static ReportServer start(ReportFolder folder, int port) throws IOException {
        InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
        ReportServer started = new ReportServer(HttpServer.create(new InetSocketAddress(loopback, port), 0));
        started.server.createContext("/", exchange -> answer(exchange, folder));
        started.server.setExecutor(started.workers);
        started.server.start();
        return started;
    }

    public String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    private static void answer(HttpExchange exchange, ReportFolder folder) throws IOException {
        try (exchange) {
            String path = exchange.getRequestURI().getPath();
            Optional<byte[]> report =
                    path.startsWith(PATH) ? folder.json(path.substring(PATH.length())) : Optional.empty();
            if (!exchange.getRequestMethod().equals("GET")) {
                exchange.getResponseHeaders().set("Allow", "GET");
                exchange.sendResponseHeaders(405, -1);
            } else if (report.isPresent()) {
                send(exchange, 200, report.get());
            } else {
                send(
                        exchange,
                        404,
                        ("{\"error\":\"ask for " + PATH + "<name>, of a resource that this step has\"}\n")
                                .getBytes(UTF_8));
            }
        }
    }

    private static void send(HttpExchange exchange, int status, byte[] json) throws IOException {
        exchange.getResponseHeaders().set("Content-Type", "application/json");
        exchange.sendResponseHeaders(status, json.length);
        exchange.getResponseBody().write(json);
    }

    @Override
    public void close() {
        server.stop(0);
        workers.shutdownNow();
    }
}
