package prorata.books.period;

import java.util.List;
import java.util.Map;
import org.springframework.stereotype.Component;
import prorata.ledger.payee.Payees;
import prorata.ledger.payoutrun.StatedAmounts;
import prorata.money.Asset;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

@Component
final class UnpaidStatements implements StatedAmounts {
    /** A payout stood at the close if its last entry by then had held or completed it. */
    private static final String PAID_SINCE = """
            SELECT CAST(COALESCE(SUM(p.amount), 0) AS BIGINT) AS paid FROM payouts p
            WHERE p.payee = ? AND p.asset = ? AND p.state || '' NOT IN ('cancelled', 'failed', 'returned')
                AND (p.entry_id > ? OR (
                    SELECT e.kind FROM entries e WHERE e.subject = p.id AND e.id + 0 <= ?
                        AND e.kind IN ('payout_hold', 'advance', 'payout_completion', 'payout_release', 'payout_return')
                    ORDER BY e.id + 0 DESC LIMIT 1) IN ('payout_release', 'payout_return'))""";

    private final Payees payees;

    UnpaidStatements(Payees payees) {
        this.payees = payees;
    }

    @Override
    public List<String> payableAssets(View view, Id period) {
        return PeriodTable.get(view, period).requireClosed().totals().byAsset().entrySet().stream()
                .filter(total -> total.getValue().payable().signum() > 0)
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Names that have been merged since count together. */
    @Override
    public long unpaid(View view, Id period, Name payee, Asset asset) {
        Id last = PeriodTable.get(view, period).fixedCutoff().lastEntry();
        long unpaid = 0;
        for (Name name : payees.namesOf(view, payee)) {
            unpaid += StatementTable.findSummary(view, period, name)
                    .map(stored -> stored.summary().balances().get(asset.code()))
                    .map(balance -> asset.units("payable", balance.payable()))
                    .orElse(0L);
            unpaid -= view.one(PAID_SINCE, row -> row.number("paid"), name, asset.code(), last, last)
                    .orElseThrow();
        }
        return Math.max(0, unpaid);
    }
}
