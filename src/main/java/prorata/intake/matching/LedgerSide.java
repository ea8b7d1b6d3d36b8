package prorata.intake.matching;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entries;
import prorata.ledger.journal.EntryKind;
import prorata.platform.store.ListFilter;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** Reads the distributions and clawbacks that a statement is compared with, a page at a time. Undone ones are left out. */
final class LedgerSide {
    /** @param amount negative for a clawback */
    record Movement(Id entry, @Nullable String reference, String asset, BigDecimal amount, Instant occurredAt) {}

    private static final String SALES =
            "SELECT e.id, e.reference, e.asset, e.occurred_at, d.amount FROM entries e JOIN distributions d ON d.id = e.id";

    private static final String NOT_UNDONE =
            "NOT EXISTS (SELECT 1 FROM entries u WHERE u.subject = e.id AND u.kind = 'undo')";

    private final Store store;
    private final Assets assets;

    LedgerSide(Store store, Assets assets) {
        this.store = store;
        this.assets = assets;
    }

    /** The distributions that have any of the references. */
    void eachSale(List<String> references, Consumer<Movement> action) {
        each(SALES + " WHERE e.reference IN (?)", references, action);
    }

    /** The clawbacks that have any of the references; one with none of its own goes by its sale's. Their reversals too. */
    void eachRefund(List<String> references, Consumer<Movement> action) {
        each(
                "SELECT e.id, e.reference, e.asset, e.occurred_at, -c.amount AS amount FROM entries e JOIN clawbacks c ON c.id = e.id WHERE e.reference IN (?)",
                references,
                action);
        each("""
                SELECT e.id, s.reference, e.asset, e.occurred_at, -c.amount AS amount
                FROM entries s JOIN clawbacks c ON c.distribution_id = s.id JOIN entries e ON e.id = c.id
                WHERE s.reference IN (?) AND e.reference IS NULL""", references, action);
        each("""
                SELECT e.id, e.reference, e.asset, e.occurred_at, c.amount FROM entries e JOIN clawbacks c ON c.id = e.subject
                WHERE e.reference IN (?) AND e.kind = 'clawback_reversal'""", references, action);
    }

    Stream<Movement> sales(ListFilter period, @Nullable Name rule) {
        return store.walk((view, paging) -> Entries.page(
                view,
                new Select(SALES).where(NOT_UNDONE).where("d.rule_id IN (SELECT id FROM rules WHERE name = ?)", rule),
                EntryKind.DISTRIBUTION,
                period,
                paging,
                row -> read(view, row)));
    }

    /** Streams the rows, since one reference may be on any number of entries. */
    private void each(String sql, List<String> references, Consumer<Movement> action) {
        if (!references.isEmpty()) {
            String withMarks =
                    sql.replace("(?)", "(?" + ",?".repeat(references.size() - 1) + ")") + " AND " + NOT_UNDONE;
            store.scan(
                    OperationClass.RECONCILIATION,
                    view -> view.each(withMarks, row -> action.accept(read(view, row)), references.toArray()));
        }
    }

    private Movement read(View view, Row row) {
        String asset = row.text("asset");
        return new Movement(
                row.id("id"),
                row.textOrNull("reference"),
                asset,
                assets.get(view, asset).amount(row.number("amount")),
                row.time("occurred_at"));
    }
}
