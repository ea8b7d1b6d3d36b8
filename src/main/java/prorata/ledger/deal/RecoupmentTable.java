package prorata.ledger.deal;

import java.util.Optional;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.money.Asset;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;

final class RecoupmentTable {
    private static final String SELECT = """
            SELECT r.*, e.asset, e.recorded_at, c.kind AS cause_kind, c.subject AS cause_subject
            FROM recoupments r JOIN entries e ON e.id = r.id LEFT JOIN entries c ON c.id = r.cause_entry""";

    private RecoupmentTable() {}

    static void insert(Transaction tx, Entry entry, DealTerms terms, long units, Cause cause) {
        tx.defer(
                """
                INSERT INTO recoupments (id, deal_id, payee, to_payee, amount, cause_entry, charge_id, occurred_at)
                VALUES (?, ?, ?, ?, ?, ?, ?, ?)""",
                entry.id(),
                entry.subject(),
                terms.payee(),
                terms.to(),
                units,
                cause.entry() == null ? null : cause.entry().id(),
                cause.charge(),
                entry.origin().occurredAt());
    }

    static Optional<Recoupment> find(View view, Assets assets, Id entry) {
        return view.one(SELECT + " WHERE r.id = ?", row -> read(view, assets, row), entry);
    }

    static Page<Recoupment> page(View view, Assets assets, Id deal, Paging paging) {
        return new Select(SELECT)
                .where("r.deal_id = ?", deal)
                .page(view, paging, row -> read(view, assets, row), Select.Key.number("r.id"));
    }

    private static Recoupment read(View view, Assets assets, Row row) {
        Asset asset = assets.get(view, row.text("asset"));
        Id cause = row.idOrNull("cause_entry");
        return new Recoupment(
                row.id("id"),
                row.id("deal_id"),
                asset.code(),
                asset.amount(row.number("amount")),
                cause,
                cause == null ? null : row.word("cause_kind", EntryKind.class),
                row.idOrNull("cause_subject"),
                row.idOrNull("charge_id"),
                row.time("recorded_at"));
    }
}
