package prorata.support;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import prorata.cli.Application;
import prorata.operations.backup.Restore;
import prorata.platform.store.sqlite.DataFolder;

/** A test ledger as it once was, to be put back as an operator would on its engine. Both steps may restart the server. */
public record Snapshot(TestLedger ledger, String where) {
    public static Snapshot of(TestLedger ledger) {
        if (!Postgres.isUnderTest()) {
            return new Snapshot(
                    ledger, ledger.admin().post("/backups").expect(201).at("/file"));
        }
        ledger.stop();
        String copy = Postgres.copyOf(ledger.databaseUrl());
        ledger.start();
        return new Snapshot(ledger, copy);
    }

    /** It takes a second by the ledger's clock. */
    public void restore() {
        ledger.stop();
        ledger.clock.advance(Duration.ofSeconds(1));
        if (Postgres.isUnderTest()) {
            ledger.with("PRORATA_DATABASE_URL", Postgres.copyOf(where));
        } else {
            new Restore(
                            new DataFolder(ledger.dataDirectory()),
                            ledger.clock,
                            folder -> Application.services(ledger.clock, Map.of("PRORATA_DATA_DIR", folder.toString())))
                    .run(Path.of(where), false);
        }
        ledger.start();
    }
}
