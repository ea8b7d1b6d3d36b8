package prorata.platform.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.stereotype.Component;
import prorata.platform.settings.Settings;
import prorata.platform.settings.SetupException;
import prorata.platform.web.Addresses;

/** {@code GET /metrics}. It takes no key, since Fly's scraper sends none, so its port must not be published. */
@Component
@ConditionalOnWebApplication
public final class MetricsServer implements AutoCloseable {
    private final PrometheusMeterRegistry registry;
    private final ExecutorService readers = Executors.newCachedThreadPool();
    private final HttpServer server;

    MetricsServer(PrometheusMeterRegistry registry, Settings settings, List<GaugeGroup> groups) {
        this.registry = registry;
        new JvmMemoryMetrics().bindTo(registry);
        new JvmThreadMetrics().bindTo(registry);
        new UptimeMetrics().bindTo(registry);
        for (GaugeGroup group : groups) {
            registry.getPrometheusRegistry().register(new GroupCollector(group, readers));
        }
        int port = settings.number("PRORATA_METRICS_PORT", 9091, 0, 65535);
        try {
            server = HttpServer.create(new InetSocketAddress(Addresses.of(settings.host()), port), 0);
        } catch (IOException e) {
            throw new SetupException(
                    "Cannot serve metrics on " + Addresses.url(settings.host(), port) + " (" + e.getMessage()
                            + "). Is another Prorata running? Set PRORATA_METRICS_PORT to a free port.",
                    e);
        }
        server.createContext("/metrics", this::scrape);
        server.start();
    }

    public int port() {
        return server.getAddress().getPort();
    }

    private void scrape(HttpExchange exchange) throws IOException {
        try (exchange) {
            byte[] body = registry.scrape().getBytes(UTF_8);
            exchange.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
        }
    }

    @Override
    public void close() {
        server.stop(0);
        readers.shutdownNow();
    }
}
