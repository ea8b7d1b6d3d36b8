package prorata.books.reports;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.thymeleaf.context.Context;
import prorata.books.statement.LonePage;
import prorata.platform.value.Id;
import prorata.platform.value.Times;

/** A statement as one page to print or mail. It loads nothing and runs nothing. */
final class StatementHtml {
    private static final LonePage PAGE = new LonePage("reports/statement.html", "reports/statement.css", "");

    static final String POLICY = PAGE.policy();

    private static final DateTimeFormatter MINUTE =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT).withZone(ZoneOffset.UTC);

    /** Public for the template's sake. */
    public record PrintedLine(
            String time,
            Id entry,
            String what,
            @Nullable String reference,
            String asset,
            String amount,
            String balance) {}

    private StatementHtml() {}

    static void write(Statement statement, Stream<Statement.Movement> movements, OutputStream out) throws IOException {
        Context context = new Context(Locale.ROOT);
        context.setVariable("statement", statement);
        context.setVariable(
                "addressee",
                requireNonNullElse(statement.name(), statement.payee().value()));
        context.setVariable("period", describePeriod(statement));
        context.setVariable(
                "lines",
                movements.map(movement -> print(movement, statement.basis())).iterator());
        PAGE.write(context, out);
    }

    private static PrintedLine print(Statement.Movement movement, Statement.Basis basis) {
        Statement.Change change = movement.change();
        String what = switch (change.kind()) {
            case DISTRIBUTION -> "Sale";
            case CLAWBACK -> change.subject() == null ? "Refund" : "Refund of " + change.subject();
            case PAYOUT_COMPLETION -> "Payout " + change.subject();
            case PAYOUT_RETURN -> "Payout " + change.subject() + " returned";
            case REWARD -> "Reward";
            case CLAWBACK_REVERSAL -> "Refund " + change.subject() + " reversed";
            case CORRECTION -> "Correction of " + change.subject();
            case UNDO -> "Entry " + change.subject() + " undone";
            case MERGE -> "Balance moved between two names";
            case RECOUPMENT -> "Recoupment under deal " + change.subject();
            default -> "Adjustment";
        };
        return new PrintedLine(
                MINUTE.format(basis == Statement.Basis.OCCURRED ? change.occurredAt() : change.recordedAt()),
                change.entry(),
                what,
                change.reference(),
                change.asset(),
                change.amount().toPlainString(),
                movement.balance().toPlainString());
    }

    private static String describePeriod(Statement statement) {
        Instant from = statement.from();
        Instant to = statement.to();
        String start = from == null
                ? "the beginning"
                : isMidnight(from) ? Times.day(from).toString() : from.toString();
        String end = to == null
                ? " until now"
                : isMidnight(to) ? " to the end of " + Times.day(to).minusDays(1) : " until " + to;
        return "From " + start + end + " (UTC), by when each movement "
                + (statement.basis() == Statement.Basis.OCCURRED ? "occurred." : "was recorded.");
    }

    private static boolean isMidnight(Instant time) {
        return time.truncatedTo(ChronoUnit.DAYS).equals(time);
    }
}
