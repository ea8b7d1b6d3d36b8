package prorata.intake.importing;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Assets;
import prorata.money.Asset;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** What is known of some rows from earlier posting. One query looks them all up. */
final class PostedRows {
    /** @param units negative for a refund */
    record Posted(Id entry, String asset, long units) {
        boolean isSale() {
            return units > 0;
        }
    }

    private final View view;
    private final Assets assets;
    private final Map<RowIdentity, Posted> known = new HashMap<>();

    PostedRows(View view, Assets assets, List<RowIdentity> identities) {
        this.view = view;
        this.assets = assets;
        view.listIn(
                        "SELECT * FROM imported_rows WHERE identity IN (?)",
                        row -> Map.entry(
                                RowIdentity.of(row.bytes("identity")),
                                new Posted(row.id("entry_id"), row.text("asset"), row.number("amount"))),
                        identities.stream().map(RowIdentity::bytes).toList())
                .forEach(found -> known.put(found.getKey(), found.getValue()));
    }

    /** For some rows and the sales that they refund. */
    static PostedRows around(View view, Assets assets, @Nullable Name feed, List<StagedRow> rows) {
        List<RowIdentity> identities = new ArrayList<>();
        for (StagedRow row : rows) {
            identities.addAll(row.identities());
            if (row.refundOf() != null) {
                identities.add(RowIdentity.ofId(feed, row.refundOf()));
            }
        }
        return new PostedRows(view, assets, identities);
    }

    Optional<Posted> find(RowIdentity identity) {
        return Optional.ofNullable(known.get(identity));
    }

    /** Whether the row has been posted. Refuses if that was with another amount. */
    boolean has(StagedRow row) {
        Posted earlier = row.identities().stream()
                .map(known::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        if (earlier == null) {
            return false;
        }
        Asset asset = assets.get(view, earlier.asset());
        if (!asset.code().equals(row.asset()) || asset.amount(earlier.units()).compareTo(row.amount()) != 0) {
            throw new Refusal(
                    Code.IDEMPOTENCY_MISMATCH,
                    "The row was imported before as " + asset.format(earlier.units()) + " (entry " + earlier.entry()
                            + "), and now has the amount " + row.amount().toPlainString() + " " + row.asset()
                            + ". Check the options amount and feed; post a real correction as a refund or a sale with an id of its own.");
        }
        return true;
    }

    void add(Transaction tx, StagedRow row, Id entry) {
        Posted posted =
                new Posted(entry, row.asset(), assets.get(tx, row.asset()).units("amount", row.amount()));
        for (RowIdentity identity : row.identities()) {
            tx.defer(
                    "INSERT INTO imported_rows (identity, entry_id, asset, amount) VALUES (?, ?, ?, ?)",
                    identity.bytes(),
                    entry,
                    posted.asset(),
                    posted.units());
            known.put(identity, posted);
        }
    }
}
