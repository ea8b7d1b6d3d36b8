package prorata.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import prorata.support.Answer;
import prorata.support.Client;
import prorata.support.Postgres;
import prorata.support.TestLedger;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The ledger that the first release wrote, with what it was asked and what it answered. */
final class Release {
    static final JsonMapper JSON = JsonMapper.builder().build();
    static final Notes NOTES = JSON.readValue(bytes("notes.json"), Notes.class);

    /**
     * What the ledger's users held when it was stored.
     *
     * @param keys API keys, by the name that requests and answers give as {@code by}
     * @param session the cookie of the admin's console session
     * @param lease a worker's token, good for another hour
     * @param webhookIds those of the deliveries that had been tried once
     */
    record Notes(
            Instant time,
            Map<String, String> keys,
            String session,
            String lease,
            String webhookSecret,
            List<String> webhookIds) {}

    /** A POST with its idempotency key and a JSON body, a file or neither; and the status and id that it got. */
    record Request(String key, String by, String path, JsonNode body, String file, int status, String id) {
        Answer send(TestLedger ledger, String idempotencyKey) {
            byte[] content = file != null
                    ? bytes("files/" + file)
                    : body == null || body.isNull() ? new byte[0] : JSON.writeValueAsBytes(body);
            return client(ledger, by).send("POST", path, content, "Idempotency-Key", idempotencyKey);
        }
    }

    /** A GET, and its answer as either JSON or text. */
    record Reading(String by, String path, JsonNode json, String text) {}

    private Release() {}

    /** Serves a copy on the engine under test, at the time when it was stored. */
    static TestLedger open(Path directory) throws IOException, SQLException {
        if (!Postgres.isUnderTest()) {
            copySnapshot(directory.resolve("ledger.db"));
            return serve(directory, "");
        }
        String url = Postgres.newDatabase();
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            statement.execute(text("postgres.sql"));
        }
        return serve(directory, url);
    }

    static TestLedger serve(Path directory, String databaseUrl) {
        TestLedger ledger = new TestLedger()
                .with("PRORATA_DATA_DIR", directory.toString())
                .with("PRORATA_DATABASE_URL", databaseUrl)
                .with("PRORATA_APPROVALS", "1")
                .with("PRORATA_WEBHOOK_ALLOW_PRIVATE", "true");
        ledger.clock.set(NOTES.time());
        return ledger.start();
    }

    static Path copySnapshot(Path target) throws IOException {
        try (InputStream packed = new GZIPInputStream(resource("ledger.db.gz"))) {
            Files.copy(packed, target);
        }
        return target;
    }

    static Client client(TestLedger ledger, String name) {
        return ledger.admin().withKey(NOTES.keys().get(name));
    }

    static List<Request> requests() {
        return lines("requests.jsonl", Request.class);
    }

    static List<Reading> readings() {
        return lines("answers.jsonl", Reading.class);
    }

    static String text(String name) {
        return new String(bytes(name), UTF_8);
    }

    private static <T> List<T> lines(String name, Class<T> type) {
        return text(name).lines().map(line -> JSON.readValue(line, type)).toList();
    }

    private static byte[] bytes(String name) {
        try (InputStream content = resource(name)) {
            return content.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static InputStream resource(String name) {
        return Release.class.getResourceAsStream("release-1/" + name);
    }
}
