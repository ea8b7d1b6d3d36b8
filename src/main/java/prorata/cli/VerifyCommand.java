package prorata.cli;

import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import prorata.books.reconciliation.NotedHeads;
import prorata.books.reconciliation.Reconciler;
import prorata.books.reconciliation.Reconciliation;
import prorata.books.reconciliation.Reconciliations;
import prorata.books.reconciliation.Report;
import prorata.platform.access.Caller;
import prorata.platform.store.ChainHead;
import prorata.platform.store.Store;
import prorata.platform.store.StoreFault;
import prorata.platform.value.Words;

@Command(
        name = "verify",
        description = "Check the whole ledger, and exit with 1 on a finding. A server may be running meanwhile.")
final class VerifyCommand implements Callable<Integer> {
    @Option(
            names = "--head",
            paramLabel = "ID:HASH",
            description = "A journal head that an earlier run printed. The journal must still hold it.")
    private @Nullable String head;

    @Option(names = "--audit-head", paramLabel = "ID:HASH", description = "Likewise for the audit log.")
    private @Nullable String auditHead;

    @Option(names = "--dry-run", description = "Do not store the report.")
    private boolean dryRun;

    @Mixin
    private final JsonOption output = new JsonOption();

    @Override
    public Integer call() {
        NotedHeads noted = new NotedHeads(
                head == null ? null : ChainHead.parse(head), auditHead == null ? null : ChainHead.parse(auditHead));
        try (ConfigurableApplicationContext services = ExistingLedger.open()) {
            Report report = Reconciler.checkAll(services.getBean(Store.class), noted);
            Optional<Reconciliation> stored =
                    dryRun ? Optional.empty() : keep(services.getBean(Reconciliations.class), report);
            output.print(stored.isPresent() ? stored.get() : report, () -> describe(report));
            return report.passed() ? 0 : 1;
        }
    }

    /** The findings matter most when the database is too full or too damaged to take them. */
    private static Optional<Reconciliation> keep(Reconciliations reconciliations, Report report) {
        try {
            return Optional.of(reconciliations.keep(Caller.COMMAND_LINE, report));
        } catch (StoreFault e) {
            System.err.println("prorata: The report could not be stored: " + e.getMessage());
            return Optional.empty();
        }
    }

    private static void describe(Report report) {
        for (Report.CheckResult check : report.checks()) {
            System.out.printf("%-7s%s%n", Words.of(check.status()), Words.of(check.name()));
            check.findings().forEach(finding -> System.out.println("         " + finding));
            if (check.findingCount() > check.findings().size()) {
                System.out.println("         and "
                        + (check.findingCount() - check.findings().size()) + " more");
            }
        }
        report.warnings().forEach(warning -> System.out.println("Warning: " + warning));
        System.out.println("Journal head: " + report.head());
        System.out.println("Audit head:   " + report.auditHead());
        System.out.println(report.passed() ? "Reconciliation passed." : "Reconciliation failed. Nothing was repaired.");
    }
}
