package prorata.cli;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import prorata.books.mailing.Outbox;
import prorata.books.mailing.Sending;
import prorata.books.period.ListedStatement;
import prorata.books.period.Period;
import prorata.books.period.StatementSummary;
import prorata.books.statement.StatedBalance;
import prorata.ledger.payee.Rail;
import prorata.ledger.payoutrun.LeftOut;
import prorata.ledger.payoutrun.PayoutRun;
import prorata.platform.value.Words;
import prorata.refusal.Refusal;

/** Prints what the command period has done. */
final class PeriodReport {
    private static final int MOST_SHOWN = 100;

    private record Written(String file, long bytes) {}

    private record Sent(@JsonUnwrapped Sending sending, List<Outbox.Undelivered> undelivered) {}

    private final JsonOption json;

    PeriodReport(JsonOption json) {
        this.json = json;
    }

    static String describe(Period period) {
        return "Period " + period.id() + ", " + period.name() + ": " + Words.of(period.state()) + ", with "
                + period.statements() + " statements." + (period.totals() == null ? "" : describe(period.totals()));
    }

    static String describe(ListedStatement listed) {
        StatementSummary summary = listed.summary();
        return summary.payee()
                + (summary.house() ? " (house)" : "")
                + (listed.mail() == null
                        ? ""
                        : " (mail " + Words.of(listed.mail().state()) + ")")
                + describe(summary.balances());
    }

    private static String describe(Map<String, StatedBalance> balances) {
        return balances.entrySet().stream()
                .map(each -> "\n  " + each.getKey() + ": opening "
                        + each.getValue().opening().toPlainString()
                        + ", earned " + each.getValue().earned().toPlainString()
                        + ", closing " + each.getValue().closing().toPlainString()
                        + ", payable " + each.getValue().payable().toPlainString())
                .collect(Collectors.joining());
    }

    /** Call it before the ledger is opened. */
    void requireFree(OutputOption output, boolean writesJson) {
        output.requireFree();
        if (json.isOn() && output.file() == null && !writesJson) {
            throw Refusal.malformed("--json and the file cannot share standard output. Add --output FILE.");
        }
    }

    void write(OutputOption output, OutputOption.Content content) {
        output.write(content)
                .ifPresent(file -> json.print(
                        new Written(file.toString(), file.toFile().length()),
                        () -> System.out.println("Wrote " + file + ".")));
    }

    /** Gives the exit status. */
    int sent(Sending sending, Stream<Outbox.Undelivered> failures) {
        List<Outbox.Undelivered> undelivered = failures.limit(MOST_SHOWN).toList();
        json.print(new Sent(sending, undelivered), () -> {
            System.out.println(sending.inWords());
            undelivered.forEach(mail -> System.out.println("Not sent to " + mail.payee() + ". " + mail.cause()
                    + (mail.nextAttempt() == null ? "" : " It stays queued, as do any that were not tried.")));
        });
        return undelivered.isEmpty() ? 0 : 1;
    }

    void held(PayoutRun run, boolean dryRun) {
        String what = run.amount().toPlainString() + " " + run.asset() + " in " + run.payouts() + " payouts.";
        json.print(run, () -> {
            System.out.println(
                    dryRun ? "A run would hold " + what : "Run " + run.id() + " holds " + what + nextStep(run));
            List<LeftOut> leftOut = requireNonNullElse(run.leftOut(), List.of());
            leftOut.stream()
                    .limit(MOST_SHOWN)
                    .forEach(each ->
                            System.out.println("Left out: " + each.payee() + " (" + Words.of(each.reason()) + ")"));
            if (run.leftOutCount() > MOST_SHOWN) {
                System.out.println("And " + (run.leftOutCount() - MOST_SHOWN) + " more.");
            }
        });
    }

    private static String nextStep(PayoutRun run) {
        if (run.payouts() == 0) {
            return "";
        }
        return (run.needsApproval() ? " Another principal must approve it first." : "")
                + (run.rail() == Rail.STRIPE
                        ? " The server sends it to Stripe."
                        : " Export it under Payout runs, or through the API.");
    }
}
