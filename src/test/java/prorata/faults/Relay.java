package prorata.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import prorata.support.Answer;
import prorata.support.Client;

/** Stands between one worker and both the ledger and the provider, to stop that worker at an exact step. */
final class Relay implements AutoCloseable {
    enum Step {
        CLAIMED_BUT_NOT_TOLD("/claim", true),
        ABOUT_TO_PAY("/payments", false),
        PAID_BUT_NOT_TOLD("/payments", true),
        ABOUT_TO_ACK("/ack", false),
        ACKED_BUT_NOT_TOLD("/ack", true);

        private final String ending;
        private final boolean delivered;

        Step(String ending, boolean delivered) {
            this.ending = ending;
            this.delivered = delivered;
        }
    }

    private final Step step;
    private final Server ledger;
    private final String provider;
    private final HttpServer http;
    private final CompletableFuture<Void> released = new CompletableFuture<>();
    private volatile boolean reached;

    Relay(Step step, Server ledger, String provider) throws IOException {
        this.step = step;
        this.ledger = ledger;
        this.provider = provider;
        http = HttpServer.create(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
        http.createContext("/", this::relay);
        http.start();
    }

    String address() {
        return "http://127.0.0.1:" + http.getAddress().getPort();
    }

    boolean hasStoppedItsWorker() {
        return reached;
    }

    /** What was held is lost, as in a crash, except the provider's answer. From here on everything passes. */
    void release() {
        released.complete(null);
    }

    @Override
    public void close() {
        release();
        http.stop(0);
    }

    private void relay(HttpExchange exchange) throws IOException {
        try (exchange) {
            String path = exchange.getRequestURI().getPath();
            byte[] body = exchange.getRequestBody().readAllBytes();
            boolean toLedger = path.startsWith("/api/");
            boolean stops = !reached && path.endsWith(step.ending);
            if (stops && !step.delivered) {
                holdTheWorker();
                return;
            }
            Optional<Answer> answer = toLedger
                    ? ledger.call(admin -> forward(exchange, admin.address() + path, body, "Authorization"))
                    : Optional.of(forward(exchange, provider + path, body, "Idempotency-Key"));
            if (stops && step.delivered) {
                holdTheWorker();
            }
            if (answer.isEmpty() || (stops && toLedger)) {
                return;
            }
            byte[] text = answer.get().body().getBytes(UTF_8);
            exchange.sendResponseHeaders(answer.get().status(), text.length == 0 ? -1 : text.length);
            exchange.getResponseBody().write(text);
        }
    }

    private void holdTheWorker() {
        reached = true;
        released.join();
    }

    private static Answer forward(HttpExchange exchange, String url, byte[] body, String header) {
        return Client.send(HttpRequest.newBuilder(URI.create(url))
                .header(header, exchange.getRequestHeaders().getFirst(header))
                .POST(HttpRequest.BodyPublishers.ofByteArray(body)));
    }
}
