package prorata.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import prorata.operations.backup.Backups;
import prorata.operations.backup.Restore;
import prorata.operations.restore.Restoration;
import prorata.operations.restore.Restorations;
import prorata.platform.access.Caller;
import prorata.platform.value.Id;

@Command(
        name = "restore",
        description = {
            "Replace the SQLite ledger with a snapshot, once it has passed an integrity check and a reconciliation.",
            "Stop the server first. The old ledger is moved aside, and payouts start paused."
        })
final class RestoreCommand implements Runnable {
    private static final String NEXT_STEPS = """
            Payouts are paused, because this ledger has forgotten all that happened after the snapshot.
            Revoke again any key revoked since, and record the payouts made since (docs/operations.md, "After a restore").
            Then call POST /api/v1/payouts/resume.""";

    @Parameters(
            paramLabel = "FILE",
            arity = "0..1",
            description = "A snapshot: its path, or its name in the snapshots folder.")
    private @Nullable Path file;

    @Option(
            names = "--in-place",
            description =
                    "Instead of FILE: the database, SQLite or PostgreSQL, has been put back by other means. Pause its payouts, and skip the ids that it has lost.")
    private boolean inPlace;

    @Spec
    private @Nullable CommandSpec command;

    @Option(names = "--dry-run", description = "Only check that it would restore. A server may be running.")
    private boolean dryRun;

    @Option(names = "--accept-findings", description = "Restore it even if its books do not reconcile.")
    private boolean acceptFindings;

    @Mixin
    private final JsonOption output = new JsonOption();

    @Override
    public void run() {
        if (inPlace == (file != null) || (inPlace && (dryRun || acceptFindings))) {
            throw new ParameterException(
                    requireNonNull(command).commandLine(),
                    "Give a snapshot's FILE, or else --in-place without --dry-run and --accept-findings.");
        }
        if (file == null) {
            markInPlace();
        } else {
            restore(file);
        }
    }

    private void markInPlace() {
        try (ConfigurableApplicationContext services = ExistingLedger.open()) {
            Restoration restore = services.getBean(Restorations.class)
                    .mark(Caller.COMMAND_LINE, "The database was restored by other means.", new Id(0));
            output.print(
                    restore,
                    () -> System.out.println(
                            "Marked as restored, at entry " + restore.lastEntry() + ".\n" + NEXT_STEPS));
        }
    }

    private void restore(Path file) {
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
            System.out.println(NEXT_STEPS);
        }
    }
}
