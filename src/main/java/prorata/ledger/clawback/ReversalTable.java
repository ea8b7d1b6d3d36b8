package prorata.ledger.clawback;

import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.ledger.earning.StoredPart;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.Origin;
import prorata.money.Asset;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

final class ReversalTable {
    private ReversalTable() {}

    /** @param distribution the sale whose earnings the entry changes, if any */
    static void insert(Transaction tx, Entry entry, @Nullable Id distribution, @Nullable String reason) {
        tx.defer(
                "INSERT INTO reversals (id, original, distribution_id, reason) VALUES (?, ?, ?, ?)",
                entry.id(),
                entry.subject(),
                distribution,
                reason);
    }

    /** That of a clawback. */
    static Reversal get(View view, Assets assets, Id id, List<StoredPart> parts) {
        return view.one(
                        """
                SELECT e.*, r.original, r.distribution_id, r.reason, c.amount
                FROM reversals r JOIN entries e ON e.id = r.id JOIN clawbacks c ON c.id = r.original WHERE r.id = ?""",
                        row -> {
                            Asset asset = assets.get(view, row.text("asset"));
                            return new Reversal(
                                    id,
                                    row.id("original"),
                                    row.idOrNull("distribution_id"),
                                    asset.code(),
                                    asset.amount(row.number("amount")),
                                    Clawback.ClawbackPart.of(asset, parts),
                                    row.textOrNull("reason"),
                                    Origin.read(row),
                                    row.time("recorded_at"));
                        },
                        id)
                .orElseThrow(() -> Refusal.notFound("reversal", id));
    }
}
