package prorata.ledger.clawback;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.Origin;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

final class CorrectionTable {
    private static final String SELECT =
            "SELECT e.*, c.corrects, c.rule_id, c.item, c.restatement_id FROM corrections c JOIN entries e ON e.id = c.id";

    record Stored(
            Id id,
            Id corrects,
            @Nullable Id restatement,
            Id rule,
            @Nullable Name item,
            String asset,
            Origin origin,
            Instant recordedAt) {}

    /** @param earnedIn null for a refund, which has no earnings */
    record SettledLoss(Name payee, @Nullable Id earnedIn, int position, Name nameInSale) {}

    private CorrectionTable() {}

    static void insert(Transaction tx, Entry entry, Basis basis, @Nullable Id restatement) {
        tx.defer(
                "INSERT INTO corrections (id, corrects, rule_id, item, restatement_id) VALUES (?, ?, ?, ?, ?)",
                entry.id(),
                basis.id(),
                basis.version().id(),
                basis.item(),
                restatement);
    }

    static void insert(Transaction tx, Id correction, SettledLoss loss, long units) {
        tx.defer(
                "INSERT INTO settled_losses (correction_id, payee, earned_in, position, name_in_sale, amount) VALUES (?, ?, ?, ?, ?, ?)",
                correction,
                loss.payee(),
                requireNonNullElse(loss.earnedIn(), new Id(0)),
                loss.position(),
                loss.nameInSale(),
                units);
    }

    static Stored get(View view, Id id) {
        return view.one(SELECT + " WHERE c.id = ?", CorrectionTable::read, id)
                .orElseThrow(() -> Refusal.notFound("correction", id));
    }

    /** Oldest first. */
    static List<Id> idsOf(View view, Id corrected) {
        return view.list("SELECT id FROM corrections WHERE corrects = ? ORDER BY id", row -> row.id("id"), corrected);
    }

    static List<Id> idsOf(View view, List<Id> corrected) {
        return view.listIn("SELECT id FROM corrections WHERE corrects IN (?)", row -> row.id("id"), corrected);
    }

    static Page<Stored> page(View view, @Nullable Id corrects, @Nullable Id restatement, Paging paging) {
        return new Select(SELECT)
                .where("c.corrects = ?", corrects)
                .where("c.restatement_id = ?", restatement)
                .page(view, paging, CorrectionTable::read, Select.Key.number("c.id"));
    }

    private static Stored read(Row row) {
        return new Stored(
                row.id("id"),
                row.id("corrects"),
                row.idOrNull("restatement_id"),
                row.id("rule_id"),
                row.nameOrNull("item"),
                row.text("asset"),
                Origin.read(row),
                row.time("recorded_at"));
    }
}
