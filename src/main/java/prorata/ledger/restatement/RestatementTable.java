package prorata.ledger.restatement;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Assets;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

final class RestatementTable {
    /** What one batch has done. */
    static final class Progress {
        long restated;
        long corrections;
        long refused;

        @Nullable
        String refusal;
    }

    private RestatementTable() {}

    static Id insert(
            Transaction tx,
            @Nullable Id rule,
            @Nullable Id change,
            @Nullable Id undoneImport,
            @Nullable Instant since) {
        Id id = tx.nextId("restatements");
        tx.defer(
                "INSERT INTO restatements (id, rule_id, change_id, import_id, since, created_at) VALUES (?, ?, ?, ?, ?, ?)",
                id,
                rule,
                change,
                undoneImport,
                since,
                tx.now());
        return id;
    }

    static void advance(Transaction tx, Id id, Id lastEntry, Progress batch, boolean finished) {
        tx.update(
                """
                UPDATE restatements SET last_entry = ?, restated = restated + ?, corrections = corrections + ?, refused = refused + ?,
                    refusal = COALESCE(refusal, ?), finished_at = ? WHERE id = ?""",
                lastEntry,
                batch.restated,
                batch.corrections,
                batch.refused,
                batch.refusal,
                finished ? tx.now() : null,
                id);
    }

    static Restatement get(View view, Id id) {
        return view.one("SELECT * FROM restatements WHERE id = ?", RestatementTable::read, id)
                .orElseThrow(() -> Refusal.notFound("restatement", id));
    }

    static Optional<Restatement> firstRunning(View view) {
        return view.one(
                "SELECT * FROM restatements WHERE finished_at IS NULL ORDER BY id LIMIT 1", RestatementTable::read);
    }

    static Page<Restatement> page(View view, @Nullable Id rule, @Nullable Id change, Paging paging) {
        return new Select("SELECT * FROM restatements")
                .where("rule_id = ?", rule)
                .where("change_id = ?", change)
                .pageById(view, paging, RestatementTable::read);
    }

    /** In order of payee. */
    static Page<Restatement.PayeeCorrection> payees(View view, Assets assets, Id id, Paging paging) {
        return new Select("""
                SELECT * FROM (SELECT g.payee, g.asset, CAST(SUM(g.amount) AS BIGINT) AS amount
                    FROM corrections c JOIN earnings g ON g.entry_id = c.id WHERE c.restatement_id = %d GROUP BY g.payee, g.asset) sums""".formatted(id.value()))
                .page(
                        view,
                        paging,
                        row -> new Restatement.PayeeCorrection(
                                row.name("payee"),
                                row.text("asset"),
                                assets.get(view, row.text("asset")).amount(row.number("amount"))),
                        Select.Key.text("payee"),
                        Select.Key.text("asset"));
    }

    private static Restatement read(Row row) {
        Instant finishedAt = row.timeOrNull("finished_at");
        return new Restatement(
                row.id("id"),
                finishedAt == null ? Restatement.RestatementState.RUNNING : Restatement.RestatementState.COMPLETED,
                row.idOrNull("rule_id"),
                row.idOrNull("change_id"),
                row.idOrNull("import_id"),
                row.timeOrNull("since"),
                row.id("last_entry"),
                row.number("restated"),
                row.number("corrections"),
                row.number("refused"),
                row.textOrNull("refusal"),
                row.time("created_at"),
                finishedAt);
    }
}
