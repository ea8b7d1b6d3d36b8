package prorata.cli;

import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import prorata.operations.backup.Backups;
import prorata.operations.backup.Restore;

@Command(
        name = "restore",
        description = {
            "Replace the SQLite ledger with a snapshot, once it has passed an integrity check and a reconciliation.",
            "Stop the server first. The old ledger is moved aside, and payouts start paused."
        })
final class RestoreCommand implements Runnable {
    @Parameters(paramLabel = "FILE", description = "A snapshot: its path, or its name in the snapshots folder.")
    private Path file = Path.of("");

    @Option(names = "--dry-run", description = "Only check that it would restore. A server may be running.")
    private boolean dryRun;

    @Option(names = "--accept-findings", description = "Restore it even if its books do not reconcile.")
    private boolean acceptFindings;

    @Mixin
    private final JsonOption output = new JsonOption();

    @Override
    public void run() {
        Clock clock = Clock.systemUTC();
        Restore restore = new Restore(
                Backups.folderOf(Application.settings()),
                clock,
                folder -> Application.services(clock, Map.of("PRORATA_DATA_DIR", folder.toString())));
        Restore.Restored restored = dryRun ? restore.rehearse(file, acceptFindings) : restore.run(file, acceptFindings);
        output.print(restored, () -> describe(restored));
    }

    private void describe(Restore.Restored restored) {
        System.out.println((dryRun ? "Would restore " : "Restored ") + restored.snapshot());
        System.out.println("Chain head: " + restored.head());
        restored.findings().forEach(finding -> System.out.println("Accepted: " + finding));
        if (restored.replaced() != null) {
            System.out.println("The old ledger is in " + restored.replaced());
        }
        if (!dryRun) {
            System.out.println("""
                    Payouts are paused, because this ledger has forgotten all that happened after the snapshot.
                    Revoke again any key revoked since, and record the payouts made since (docs/operations.md, "After a restore").
                    Then call POST /api/v1/payouts/resume.""");
        }
    }
}
