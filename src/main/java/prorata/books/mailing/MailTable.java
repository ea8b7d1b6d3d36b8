package prorata.books.mailing;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

final class MailTable {
    record Mail(
            Id statement,
            Id period,
            Name payee,
            String address,
            @Nullable Instant sentAt) {}

    private MailTable() {}

    static Optional<Mail> find(View view, Id statement) {
        return view.one(
                "SELECT * FROM statement_mail WHERE id = ?",
                row -> new Mail(
                        row.id("id"),
                        row.id("period_id"),
                        row.name("payee"),
                        row.text("address"),
                        row.timeOrNull("sent_at")),
                statement);
    }

    static Outbox.Progress progress(View view, Id period) {
        return view.one(
                        "SELECT COUNT(sent_at) AS sent, COUNT(*) - COUNT(sent_at) AS unsent FROM statement_mail WHERE period_id = ?",
                        row -> new Outbox.Progress(row.number("sent"), row.number("unsent")),
                        period)
                .orElseThrow();
    }

    static void queue(Transaction tx, Mail mail, Name principal) {
        tx.defer("""
                INSERT INTO statement_mail (id, period_id, payee, address, principal) VALUES (?, ?, ?, ?, ?)
                ON CONFLICT (id) DO UPDATE SET address = excluded.address, principal = excluded.principal, sent_at = NULL""", mail.statement(), mail.period(), mail.payee(), mail.address(), principal);
    }

    static void setAddress(Transaction tx, Id statement, String address) {
        tx.update("UPDATE statement_mail SET address = ? WHERE id = ?", address, statement);
    }

    static void markSent(Transaction tx, Id statement, String address) {
        tx.update("UPDATE statement_mail SET address = ?, sent_at = ? WHERE id = ?", address, tx.now(), statement);
    }

    static void delete(Transaction tx, Id statement) {
        tx.update("DELETE FROM statement_mail WHERE id = ?", statement);
    }
}
