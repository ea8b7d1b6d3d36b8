package prorata.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.cli.Application;
import prorata.operations.backup.Restore;
import prorata.platform.store.sqlite.DataFolder;
import prorata.support.MovableClock;
import prorata.support.TestLedger;

class ReleasedSnapshotTest {
    @Test
    void itIsRestoredWithPayoutsPausedAndItsWorkEndsInTheSameBalances(@TempDir Path directory) throws IOException {
        Path snapshot = Release.copySnapshot(directory.resolve("snapshot.db"));
        Path data = Files.createDirectory(directory.resolve("data"));
        MovableClock clock = new MovableClock();
        clock.set(Release.NOTES.time());

        Restore.Restored restored = new Restore(
                        new DataFolder(data),
                        clock,
                        folder -> Application.services(clock, Map.of("PRORATA_DATA_DIR", folder.toString())))
                .run(snapshot, false);

        assertThat(restored.head().hash())
                .hasToString("c249ac0dfff125418727b2bff468a4d71e9757f301cea70005442996dd3b5800");
        try (TestLedger ledger = Release.serve(data, "")) {
            assertThat(ledger.admin().get("/payouts/pause").at("/paused")).isEqualTo("true");
            ledger.admin().post("/payouts/resume").expect(200);
            new WorkInFlight(ledger).finishAll();
        }
    }
}
