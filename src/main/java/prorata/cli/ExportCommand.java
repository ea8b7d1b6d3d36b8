package prorata.cli;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import prorata.books.reports.Document;
import prorata.books.reports.JournalExports;
import prorata.books.reports.JournalFilter;
import prorata.books.reports.ReportFilter;
import prorata.books.reports.ReportFormat;
import prorata.books.reports.Statement;
import prorata.books.reports.Statements;
import prorata.books.reports.TrialBalances;
import prorata.ledger.journal.EntryKind;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Times;
import prorata.platform.value.Words;
import prorata.refusal.Refusal;

@Command(
        name = "export",
        description = "Write the journal, the trial balance or a payee's statement. A server may be running meanwhile.")
final class ExportCommand implements Runnable {
    @Parameters(
            paramLabel = "REPORT",
            arity = "0..1",
            description = "journal (the default), trial-balance or statement.")
    private String report = "journal";

    @Option(
            names = "--format",
            description =
                    "csv or json; hledger for the journal; html for a statement. By default as the file's name suggests, or csv.")
    private @Nullable String format;

    @Mixin
    private final OutputOption output = new OutputOption();

    @Option(names = "--payee", description = "Whose statement.")
    private @Nullable String payee;

    @Option(names = "--asset", description = "Only this asset.")
    private @Nullable String asset;

    @Option(
            names = "--from",
            paramLabel = "TIME",
            description = "The start of the period: a date in UTC, or an RFC 3339 time.")
    private @Nullable String from;

    @Option(names = "--to", paramLabel = "TIME", description = "The first date or time after the period.")
    private @Nullable String to;

    @Option(
            names = "--basis",
            description = "Which time puts an entry in a statement: occurred (the default) or recorded.")
    private @Nullable String basis;

    @Option(names = "--kind", description = "Only the journal's entries of this kind, such as clawback.")
    private @Nullable String kind;

    @Option(names = "--reference", description = "Only the journal's entries with this reference.")
    private @Nullable String reference;

    @Option(names = "--as-of", paramLabel = "TIME", description = "The trial balance as recorded by then.")
    private @Nullable String asOf;

    @Option(names = "--json", description = "Print JSON: the report itself, or with --output, what was written.")
    private boolean json;

    private record Exported(String file, ReportFormat format, long bytes, Id lastEntry) {}

    @Override
    public void run() {
        Function<ConfigurableApplicationContext, Document> request = request(chosenFormat());
        output.requireFree();
        try (ConfigurableApplicationContext services = ExistingLedger.open()) {
            Document document = request.apply(services);
            output.write(document::writeTo).ifPresent(file -> report(document, file));
        }
    }

    /** Checks the options before the ledger is opened. */
    private Function<ConfigurableApplicationContext, Document> request(ReportFormat chosen) {
        ReportFilter filter = new ReportFilter(asset, time("--from", from), time("--to", to));
        switch (report) {
            case "journal" -> {
                requireAbsent("--payee, --basis or --as-of", payee, basis, asOf);
                JournalFilter entries =
                        new JournalFilter(filter, kind == null ? null : Words.parse(EntryKind.class, kind), reference);
                return services -> services.getBean(JournalExports.class).document(entries, chosen);
            }
            case "trial-balance" -> {
                requireAbsent("--payee, --basis, --from or --to", payee, basis, from, to);
                requireAbsent("--kind or --reference", kind, reference);
                Instant time = time("--as-of", asOf);
                return services -> services.getBean(TrialBalances.class).document(asset, time, chosen);
            }
            case "statement" -> {
                requireAbsent("--as-of", asOf);
                requireAbsent("--kind or --reference", kind, reference);
                if (payee == null) {
                    throw Refusal.malformed("A statement needs --payee.");
                }
                Name whose = new Name(payee);
                Statement.Basis by =
                        basis == null ? Statement.Basis.OCCURRED : Words.parse(Statement.Basis.class, basis);
                return services -> services.getBean(Statements.class).document(whose, filter, by, chosen);
            }
            default ->
                throw Refusal.malformed(Refusal.quote(report)
                        + " is not one of journal, trial-balance, statement. To name a file, use --output.");
        }
    }

    private ReportFormat chosenFormat() {
        ReportFormat given = format == null ? null : Words.parse(ReportFormat.class, format);
        if (output.file() != null) {
            return requireNonNullElse(
                    given, ReportFormat.ofFile(output.file().toString()).orElse(ReportFormat.CSV));
        }
        if (json && given != null && given != ReportFormat.JSON) {
            throw Refusal.malformed(
                    "--json and --format " + format + " cannot share standard output. Add --output FILE.");
        }
        return requireNonNullElse(given, json ? ReportFormat.JSON : ReportFormat.CSV);
    }

    private void report(Document document, Path file) {
        Exported exported =
                new Exported(file.toString(), document.format(), file.toFile().length(), document.lastEntry());
        if (json) {
            JsonOption.printJson(exported);
        } else {
            System.out.println("Wrote " + file + ", as of entry " + exported.lastEntry() + ".");
        }
    }

    private void requireAbsent(String options, @Nullable String... values) {
        if (Arrays.stream(values).anyMatch(Objects::nonNull)) {
            throw Refusal.malformed("export " + report + " does not take " + options + ".");
        }
    }

    private static @Nullable Instant time(String option, @Nullable String text) {
        try {
            return text == null ? null : Times.parseParameter(text);
        } catch (Refusal refusal) {
            throw refusal.at(option);
        }
    }
}
