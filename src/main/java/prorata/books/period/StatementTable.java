package prorata.books.period;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import prorata.books.statement.PeriodStatement;
import prorata.platform.json.Json;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Sha256;

final class StatementTable {
    record Stored(Id id, StatementSummary summary) {}

    /** A statement as it is kept. Making it is slow, so that is done before the transaction. */
    record Written(PeriodStatement statement, String summary, String content) {
        static Written of(PeriodStatement statement) {
            return new Written(statement, Json.text(StatementSummary.of(statement)), Json.text(statement));
        }

        Hash chainedTo(Hash digest) {
            return new Sha256()
                    .bytes(digest.bytes())
                    .text(statement.payee())
                    .text(summary)
                    .text(content)
                    .finish();
        }
    }

    private StatementTable() {}

    static void insert(Transaction tx, Id period, Written written) {
        tx.defer(
                "INSERT INTO statements (id, period_id, payee, summary, content) VALUES (?, ?, ?, ?, ?)",
                tx.nextId("statements"),
                period,
                written.statement().payee(),
                written.summary(),
                written.content());
    }

    static Optional<PeriodStatement> find(View view, Id period, Name payee) {
        return view.one(
                "SELECT content FROM statements WHERE period_id = ? AND payee = ?",
                row -> Json.stored(row.text("content"), PeriodStatement.class),
                period,
                payee);
    }

    static Optional<Stored> findSummary(View view, Id period, Name payee) {
        return view.one(
                "SELECT id, summary FROM statements WHERE period_id = ? AND payee = ?",
                StatementTable::read,
                period,
                payee);
    }

    static Page<Stored> ofPeriod(View view, Id period, @Nullable Name payee, Paging paging) {
        return new Select("SELECT id, payee, summary FROM statements")
                .where("period_id = ?", period)
                .where("payee = ?", payee)
                .page(view, paging, StatementTable::read, Select.Key.text("payee"));
    }

    /** Of the periods that have closed. */
    static Page<Stored> ofPayee(View view, Name payee, Paging paging) {
        return new Select("SELECT s.id, s.period_id, s.summary FROM statements s JOIN periods p ON p.id = s.period_id")
                .where("s.payee = ?", payee)
                .where("p.closed_at IS NOT NULL")
                .page(view, paging, StatementTable::read, Select.Key.number("s.period_id"));
    }

    private static Stored read(Row row) {
        return new Stored(row.id("id"), Json.stored(row.text("summary"), StatementSummary.class));
    }
}
