package prorata.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.springframework.boot.web.server.context.WebServerApplicationContext;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.FileSystemUtils;
import prorata.cli.Application;
import prorata.platform.workflow.WorkflowWorkers;

/**
 * A whole server in this JVM, on a new database of the engine under test, with a clock that stands still. As a static
 * {@code @RegisterExtension} field it serves one test class. Nothing runs in the background unless a setting says so.
 */
public final class TestLedger implements BeforeAllCallback, AfterAllCallback, AutoCloseable {
    public static final String ADMIN_KEY = "the-admin-key-of-a-test-ledger";

    public final MovableClock clock = new MovableClock();
    private final Map<String, String> settings = new HashMap<>(Map.of(
            "PRORATA_PORT",
            "0",
            "PRORATA_METRICS_PORT",
            "0",
            "PRORATA_ADMIN_KEY",
            ADMIN_KEY,
            "PRORATA_APPROVALS",
            "0",
            "PRORATA_SETTLEMENT_INTERVAL",
            "0",
            "PRORATA_SNAPSHOT_INTERVAL",
            "0",
            "PRORATA_RECONCILIATION_INTERVAL",
            "0",
            "PRORATA_WORKERS",
            "0",
            "PRORATA_SYNCHRONOUS",
            "NORMAL"));
    private boolean reconciled;
    private Path directory;
    private ConfigurableApplicationContext context;

    /** Takes effect at the next start. */
    public TestLedger with(String setting, String value) {
        settings.put(setting, value);
        return this;
    }

    /** Has the books proved after the last test of the class. */
    public TestLedger reconciled() {
        reconciled = true;
        return this;
    }

    public TestLedger start() {
        if (directory == null) {
            try {
                directory = Files.createTempDirectory("prorata");
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            // A key in the environment must never take a test to the real Stripe.
            settings.putIfAbsent("PRORATA_STRIPE_KEY", "");
            settings.putIfAbsent("PRORATA_STRIPE_WEBHOOK_SECRET", "");
            settings.putIfAbsent("PRORATA_DATA_DIR", directory.toString());
            settings.computeIfAbsent(
                    "PRORATA_DATABASE_URL", name -> Postgres.isUnderTest() ? Postgres.newDatabase() : "");
        }
        context = Application.server(clock, settings);
        return this;
    }

    public void stop() {
        if (context != null) {
            context.close();
            context = null;
        }
    }

    public void restart() {
        stop();
        start();
    }

    public Client admin() {
        return new Client(
                "http://127.0.0.1:"
                        + ((WebServerApplicationContext) context).getWebServer().getPort(),
                ADMIN_KEY);
    }

    public <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    public ApplicationContext context() {
        return context;
    }

    public Path dataDirectory() {
        return Path.of(settings.get("PRORATA_DATA_DIR"));
    }

    /** Empty on SQLite. */
    public String databaseUrl() {
        return settings.get("PRORATA_DATABASE_URL");
    }

    /** A connection of the test's own, as another process would have. */
    public Connection connect() throws SQLException {
        String url = settings.get("PRORATA_DATABASE_URL");
        return DriverManager.getConnection(
                url.isEmpty() ? "jdbc:sqlite:" + dataDirectory().resolve("ledger.db") : url);
    }

    /** Moves the clock on, and does what the workers would then do. */
    public void pass(Duration time) {
        clock.advance(time);
        bean(WorkflowWorkers.class).runDue();
    }

    @Override
    public void beforeAll(ExtensionContext unused) {
        start();
    }

    @Override
    public void afterAll(ExtensionContext unused) {
        try (TestLedger closing = this) {
            if (reconciled) {
                assertThat(closing.admin().post("/reconciliations").expect(201).body())
                        .doesNotContain("\"failed\"");
            }
        }
    }

    @Override
    public void close() {
        stop();
        FileSystemUtils.deleteRecursively(directory.toFile());
    }
}
