package prorata.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import prorata.support.Client;
import prorata.support.Jar;
import prorata.support.TestLedger;
import tools.jackson.databind.json.JsonMapper;

class LogsIT {
    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"text", "json"})
    void aFailureIsLoggedUnderItsRequestIdAndNoSecretEverIs(String format) throws SQLException {
        List<String> secrets =
                new ArrayList<>(List.of(TestLedger.ADMIN_KEY, "prk_a-key-that-was-mistyped", "DE89370400440532013000"));
        Jar.Result result;
        String madeUpId;
        try (Jar.Running server =
                new Jar(directory).with("PRORATA_LOG_FORMAT", format).start("serve")) {
            Client admin = server.admin();
            Client clerk = admin.as("clerk", "payees");
            secrets.add(clerk.key());
            admin.withKey(secrets.get(1)).get("/accounts").expect(401);
            clerk.get("/keys").expect(403);

            try (Connection other = DriverManager.getConnection("jdbc:sqlite:" + directory.resolve("data/ledger.db"));
                    Statement statement = other.createStatement()) {
                statement.execute("ALTER TABLE payees RENAME TO mislaid");
            }
            String details = "{'destination':'" + secrets.get(2) + "'}";
            clerk.send("PATCH", "/payees/ada", details, "X-Request-Id", "order-17")
                    .expect(500);
            madeUpId = clerk.send("PATCH", "/payees/ada", details, "X-Request-Id", "not fit \"for\" a log")
                    .expect(500)
                    .header("X-Request-Id");
            result = server.stop();
        }

        assertThat(result.out() + result.err()).doesNotContain(secrets).doesNotContain("not fit");
        if (format.equals("json")) {
            assertThat(result.err().lines().map(JsonMapper.shared()::readTree).filter(line -> line.has("request_id")))
                    .allMatch(line -> line.get("stack_trace").asString().contains("no such table"))
                    .extracting(line -> line.get("request_id").asString())
                    .containsExactly("order-17", madeUpId);
        } else {
            assertThat(result.err()).contains("ERROR [order-17]", "ERROR [" + madeUpId + "]", "no such table");
        }
    }
}
