package prorata.cli;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import prorata.books.mailing.Courier;
import prorata.books.mailing.Outbox;
import prorata.books.mailing.SendRequest;
import prorata.books.mailing.Sending;
import prorata.books.mailing.StatementMail;
import prorata.books.period.Closing;
import prorata.books.period.Period;
import prorata.books.period.PeriodRequest;
import prorata.books.period.PeriodStatements;
import prorata.books.period.Periods;
import prorata.books.period.StatementFiles;
import prorata.books.period.StatementFormat;
import prorata.books.summary.SummaryFormat;
import prorata.books.summary.SummaryJournal;
import prorata.books.summary.SummaryJournals;
import prorata.ledger.payee.Rail;
import prorata.ledger.payoutrun.PayoutRun;
import prorata.ledger.payoutrun.PayoutRunRequest;
import prorata.ledger.payoutrun.PayoutRuns;
import prorata.money.Decimals;
import prorata.platform.access.Caller;
import prorata.platform.idempotency.Call;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Pause;
import prorata.platform.value.Times;
import prorata.platform.value.Words;
import prorata.platform.workflow.WorkflowWorkers;
import prorata.refusal.Refusal;

@Command(
        name = "period",
        description = "Close a period, and fetch, send and pay its statements. A server may be running meanwhile.",
        footer = {
            "",
            "PERIOD is an id, as list shows it, or open for the one that is not yet closed. Examples:",
            "  prorata period close '2026 Q1'",
            "  prorata period archive 1 --output statements.zip",
            "  prorata period journal 1 --format xero --output summary.csv"
        },
        synopsisSubcommandLabel = "COMMAND")
final class PeriodCommand {
    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(250);

    @Mixin
    private final JsonOption json = new JsonOption();

    private final PeriodReport report = new PeriodReport(json);

    @Command(description = "List the periods that are closing or closed.")
    void list() {
        try (ConfigurableApplicationContext services = ExistingLedger.open()) {
            json.printEach(
                    services.getBean(Store.class).walk(services.getBean(Periods.class)::list), PeriodReport::describe);
        }
    }

    @Command(description = "List each payee's balances in the open period, or in another.")
    void preview(@Parameters(paramLabel = "PERIOD", arity = "0..1", defaultValue = "open") String period) {
        try (ConfigurableApplicationContext services = ExistingLedger.open()) {
            json.printEach(services.getBean(PeriodStatements.class).all(period), PeriodReport::describe);
        }
    }

    @Command(description = "Close all that has been recorded since the last close, and wait until it is done.")
    void close(@Parameters(paramLabel = "NAME", description = "As statements will show it.") String name) {
        PeriodRequest request = new PeriodRequest(name);
        try (ConfigurableApplicationContext services = ExistingLedger.open()) {
            Store store = services.getBean(Store.class);
            Periods periods = services.getBean(Periods.class);
            // So that the same command finishes a close that was cut short.
            String id = store.read(periods::closing)
                    .filter(begun -> begun.name().equals(request.name()))
                    .orElseGet(() ->
                            periods.close(Call.by(Caller.COMMAND_LINE), request).value())
                    .id();
            Supplier<Period> period = () -> store.read(view -> periods.get(view, id));
            await(services, period.get().waiting(), () -> {
                if (!services.getBean(Closing.class).proceed(Times.LONGEST)) {
                    throw Refusal.invalidState(
                            "The period could not be closed: " + period.get().failure());
                }
                return period.get().state() == Period.State.CLOSED;
            });
            json.print(period.get(), () -> System.out.println(PeriodReport.describe(period.get())));
        }
    }

    @Command(description = "Write one payee's statement.")
    void statement(
            @Parameters(paramLabel = "PERIOD") String period,
            @Parameters(paramLabel = "PAYEE") String payee,
            @Option(
                            names = "--format",
                            description =
                                    "pdf, html or json for its summary; csv or xlsx for its lines. By default as the file's name suggests, or json.")
                    @Nullable
                    String format,
            @Mixin OutputOption output) {
        StatementFormat chosen = format != null
                ? Words.parse(StatementFormat.class, format)
                : Arrays.stream(StatementFormat.values())
                        .filter(each -> String.valueOf(output.file())
                                .toLowerCase(Locale.ROOT)
                                .endsWith("." + Words.of(each)))
                        .findFirst()
                        .orElse(StatementFormat.JSON);
        report.requireFree(output, chosen == StatementFormat.JSON);
        try (ConfigurableApplicationContext services = ExistingLedger.open()) {
            PeriodStatements statements = services.getBean(PeriodStatements.class);
            PeriodStatements.Found found = statements.get(period, new Name(payee));
            report.write(
                    output,
                    out -> chosen.write(found, statements.letterhead(period).orElse(null), out));
        }
    }

    @Command(description = "Write a zip of all of a period's statements.")
    void archive(
            @Parameters(paramLabel = "PERIOD") String period,
            @Option(
                            names = "--format",
                            defaultValue = "pdf",
                            description = "pdf by default, or several, as in pdf,xlsx.")
                    String format,
            @Mixin OutputOption output) {
        Set<StatementFormat> formats = StatementFormat.listed(format);
        report.requireFree(output, false);
        try (ConfigurableApplicationContext services = ExistingLedger.open()) {
            report.write(output, out -> services.getBean(StatementFiles.class).writeArchive(period, formats, out));
        }
    }

    @Command(description = "Write the period as one entry a currency, for the accountant.")
    void journal(
            @Parameters(paramLabel = "PERIOD") String period,
            @Option(names = "--format", defaultValue = "csv", description = "csv (the default), xero or quickbooks.")
                    String format,
            @Option(names = "--currency", description = "Only this currency's entry.") @Nullable String currency,
            @Mixin OutputOption output) {
        SummaryFormat chosen = Words.parse(SummaryFormat.class, format);
        report.requireFree(output, false);
        try (ConfigurableApplicationContext services = ExistingLedger.open()) {
            SummaryJournal journal = services.getBean(SummaryJournals.class).of(period, currency);
            report.write(output, out -> chosen.write(journal, out));
        }
    }

    @Command(
            description = "E-mail the statements that have not been sent. Exits 1 if the mail server did not take one.")
    int send(
            @Parameters(paramLabel = "PERIOD") String period,
            @Option(names = "--payee", paramLabel = "ID", description = "Only theirs; may be repeated.") @Nullable
                    List<String> payees) {
        SendRequest request = new SendRequest(
                payees == null ? null : payees.stream().map(Name::new).toList());
        try (ConfigurableApplicationContext services = ExistingLedger.open()) {
            Sending sending = services.getBean(StatementMail.class).send(Call.by(Caller.COMMAND_LINE), period, request);
            services.getBean(Courier.class).deliverDue();
            Outbox outbox = services.getBean(Outbox.class);
            return report.sent(
                    sending,
                    services.getBean(Store.class)
                            .walk((view, paging) -> outbox.undelivered(view, false, paging))
                            .filter(mail -> mail.period().equals(Id.parse(period))
                                    && (request.payees() == null
                                            || request.payees().contains(mail.payee()))));
        }
    }

    @Command(description = "Start a payout run for what the statements say is payable.")
    void pay(
            @Parameters(paramLabel = "PERIOD") String period,
            @Option(names = "--asset", description = "Needed if several have something payable.") @Nullable
                    String asset,
            @Option(
                            names = "--rail",
                            description = "Pay those whose payment details are for sepa, ach, paypal, bank or stripe.")
                    @Nullable
                    String rail,
            @Option(names = "--minimum", paramLabel = "AMOUNT", description = "Leave those with less for a later run.")
                    @Nullable
                    String minimum,
            @Option(names = "--fee", paramLabel = "AMOUNT", description = "Comes out of each payout.") @Nullable
                    String fee,
            @Option(
                            names = {"--dry-run", "--dry_run"},
                            description = "Show what it would hold, and store nothing.")
                    boolean dryRun) {
        PayoutRunRequest request = PayoutRunRequest.of(asset, Id.parse(period))
                .onRail(rail == null ? null : Words.parse(Rail.class, rail))
                .withMinimum(minimum == null ? null : Decimals.parse(minimum))
                .withFee(fee == null ? null : Decimals.parse(fee));
        try (ConfigurableApplicationContext services = ExistingLedger.open()) {
            PayoutRuns runs = services.getBean(PayoutRuns.class);
            PayoutRun started = runs.start(new Call(Caller.COMMAND_LINE, null, dryRun), request)
                    .value();
            Supplier<PayoutRun> run =
                    () -> dryRun ? started : services.getBean(Store.class).read(view -> runs.get(view, started.id()));
            await(services, !dryRun && started.waiting(), () -> run.get().state() != PayoutRun.State.HOLDING);
            report.held(run.get(), dryRun);
        }
    }

    /** Does a server's background work meanwhile, since none may be running. */
    private static void await(ConfigurableApplicationContext services, boolean waiting, BooleanSupplier done) {
        if (waiting) {
            System.err.println("Waiting for an import, an undo or a restatement to end.");
        }
        while (!done.getAsBoolean()) {
            services.getBean(WorkflowWorkers.class).runDue();
            Pause.of(BETWEEN_LOOKS);
        }
    }
}
