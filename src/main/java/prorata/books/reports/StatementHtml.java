package prorata.books.reports;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ClassPathResource;
import org.thymeleaf.context.Context;
import org.thymeleaf.spring6.SpringTemplateEngine;
import org.thymeleaf.templateresolver.ClassLoaderTemplateResolver;
import prorata.platform.value.Id;
import prorata.platform.value.Sha256;
import prorata.platform.value.Times;

/** A statement as one page to print or mail. It loads nothing and runs nothing. */
final class StatementHtml {
    private static final String STYLE = readStyle();

    static final String POLICY = "default-src 'none'; style-src 'sha256-"
            + Base64.getEncoder()
                    .encodeToString(
                            new Sha256().bytes(STYLE.getBytes(UTF_8)).finish().bytes())
            + "'; base-uri 'none'; form-action 'none'";

    private static final DateTimeFormatter MINUTE =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final SpringTemplateEngine TEMPLATES = templates();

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
        context.setVariable("policy", POLICY);
        context.setVariable("style", STYLE);
        context.setVariable("statement", statement);
        context.setVariable(
                "addressee",
                requireNonNullElse(statement.name(), statement.payee().value()));
        context.setVariable("period", describePeriod(statement));
        context.setVariable(
                "lines",
                movements.map(movement -> print(movement, statement.basis())).iterator());
        Writer writer = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
        TEMPLATES.process("reports/statement.html", context, writer);
        writer.flush();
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

    private static SpringTemplateEngine templates() {
        ClassLoaderTemplateResolver resolver = new ClassLoaderTemplateResolver(StatementHtml.class.getClassLoader());
        resolver.setCharacterEncoding(UTF_8.name());
        SpringTemplateEngine engine = new SpringTemplateEngine();
        engine.setTemplateResolver(resolver);
        return engine;
    }

    /** A browser hashes the style after it has turned every line ending into a line feed. */
    private static String readStyle() {
        try {
            return new ClassPathResource("reports/statement.css", StatementHtml.class.getClassLoader())
                    .getContentAsString(UTF_8)
                    .replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
