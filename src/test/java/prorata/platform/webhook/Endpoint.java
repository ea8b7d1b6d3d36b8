package prorata.platform.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpHeaders;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;

/** A receiver on loopback that keeps what it is sent. */
public final class Endpoint implements AutoCloseable {
    public record Received(String path, HttpHeaders headers, String body) {}

    public final List<Received> received = new CopyOnWriteArrayList<>();
    volatile int status = 204;
    volatile CompletableFuture<Boolean> mayAnswer = CompletableFuture.completedFuture(true);
    private final HttpServer server;

    public Endpoint() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            try (exchange) {
                received.add(new Received(
                        exchange.getRequestURI().getPath(),
                        HttpHeaders.of(exchange.getRequestHeaders(), (name, value) -> true),
                        new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
                mayAnswer.join();
                exchange.getResponseHeaders().set("Location", url() + "/elsewhere");
                // A chunked body, which the sender cuts off, for every status that may have one.
                exchange.sendResponseHeaders(status, status == 204 ? -1 : 0);
            }
        });
        server.start();
    }

    public String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/hook";
    }

    @Override
    public void close() {
        mayAnswer.complete(true);
        server.stop(0);
    }
}
