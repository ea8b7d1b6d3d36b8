package prorata.ledger.payout;

import prorata.money.Asset;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;

final class RetriedTable {
    private RetriedTable() {}

    /** Call it before the retry changes the payout. */
    static void insert(Transaction tx, Id payout) {
        tx.update("""
                INSERT INTO retried_payouts (run_id, payout_id, state, amount, destination, provider_key, provider_reference, reason)
                SELECT run_id, id, state, amount, destination, provider_key, provider_reference, reason FROM payouts WHERE id = ?""", payout);
    }

    static Page<RetriedPayout> page(View view, Id run, Asset asset, Paging paging) {
        return new Select("SELECT r.*, p.payee FROM retried_payouts r JOIN payouts p ON p.id = r.payout_id")
                .where("r.run_id = ?", run)
                .page(
                        view,
                        paging,
                        row -> new RetriedPayout(
                                row.id("payout_id"),
                                row.word("state", Payout.State.class),
                                row.name("payee"),
                                row.textOrNull("destination"),
                                asset.amount(row.number("amount")),
                                row.text("provider_key"),
                                row.textOrNull("provider_reference"),
                                row.textOrNull("reason")),
                        Select.Key.number("r.payout_id"));
    }
}
