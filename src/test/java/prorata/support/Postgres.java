package prorata.support;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;

/** One real PostgreSQL server for this JVM, started on first use, with a new database for each ledger. */
public final class Postgres {
    private static final AtomicInteger DATABASES = new AtomicInteger();
    private static EmbeddedPostgres server;

    private Postgres() {}

    /** Whether this run is the one that puts the behaviour tests on PostgreSQL. */
    public static boolean isUnderTest() {
        return "postgres".equals(System.getProperty("engine"));
    }

    /** @return its JDBC URL */
    public static String newDatabase() {
        return create("template0");
    }

    /** A copy of a database to which nobody is connected. */
    public static String copyOf(String url) {
        return create(url.replaceFirst(".*/(\\w+).*", "$1"));
    }

    private static synchronized String create(String template) {
        String name = "ledger" + DATABASES.incrementAndGet();
        try {
            if (server == null) {
                server = EmbeddedPostgres.builder()
                        .setPGStartupWait(Duration.ofMinutes(2))
                        .start();
            }
            try (Connection connection = server.getPostgresDatabase().getConnection();
                    Statement statement = connection.createStatement()) {
                statement.execute("CREATE DATABASE " + name + " ENCODING 'UTF8' TEMPLATE " + template);
            }
        } catch (IOException | SQLException e) {
            throw new IllegalStateException(e);
        }
        return server.getJdbcUrl("postgres", name);
    }
}
