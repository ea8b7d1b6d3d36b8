package prorata.books.mailing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.web.util.UriUtils;
import prorata.books.period.PeriodStatements;
import prorata.books.period.StatementFiles;
import prorata.books.period.StatementFormat;
import prorata.books.statement.Letterhead;
import prorata.books.statement.PeriodStatement;
import prorata.books.statement.PrintedAccount;
import prorata.books.statement.PrintedStatement;
import prorata.platform.mail.Letter;
import prorata.platform.mail.Mailer;

/** Writes the e-mail that carries a statement. Its figures are in the words of the PDF's first page. */
@Component
final class StatementLetters {
    private final PeriodStatements statements;
    private final Mailer mailer;

    StatementLetters(PeriodStatements statements, Mailer mailer) {
        this.statements = statements;
        this.mailer = mailer;
    }

    Letter write(MailTable.Mail mail, String key) throws IOException {
        PeriodStatements.Found found = statements.get(mail.period().toString(), mail.payee());
        PeriodStatement statement = found.statement();
        Letterhead sender = statements.letterhead(mail.period().toString()).orElse(null);
        ByteArrayOutputStream pdf = new ByteArrayOutputStream();
        StatementFormat.PDF.write(found, sender, pdf);
        return new Letter(
                key,
                mail.address(),
                sender == null ? null : sender.name(),
                sender == null ? null : sender.email(),
                "Your statement for " + statement.period().name() + (sender == null ? "" : " from " + sender.name()),
                text(statement, sender),
                List.of(new Letter.Enclosure(
                        StatementFiles.fileName(statement, StatementFormat.PDF),
                        "application/pdf",
                        pdf.toByteArray())));
    }

    private String text(PeriodStatement statement, @Nullable Letterhead sender) {
        List<String> paragraphs = new ArrayList<>();
        paragraphs.add("Hello "
                + requireNonNullElse(statement.name(), statement.payee().value()) + ",");
        paragraphs.add("Your statement for " + statement.period().name() + " is attached.");
        for (PrintedAccount account : PrintedStatement.of(statement).accounts()) {
            paragraphs.add(account.headline() + ": " + account.amount() + "\n" + account.explanation());
        }
        mailer.link("/periods/" + statement.period().id() + "/statements/"
                        + UriUtils.encode(statement.payee().value(), UTF_8))
                .ifPresent(link -> paragraphs.add("Sign in to see it with every line:\n" + link));
        if (sender != null) {
            paragraphs.add(sender.name());
        }
        return String.join("\n\n", paragraphs) + "\n";
    }
}
