package prorata.ledger.credit;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Account;
import prorata.money.Asset;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Which lots pay for a sale, and where a clawback of it goes. Expiry is judged by the clock here, not by the timer. */
@Service
public class Spending {
    private static final int MAX_LOTS_PER_SALE = 200;

    /** An amount taken from one lot. */
    public record Draw(Id lot, long units) {}

    /** An amount that a clawback sends to one account. */
    public record Refund(Account to, long units) {}

    /** Soonest expiry first. */
    public List<Draw> choose(View view, Name payer, Asset asset, long units) {
        List<Lot> lots = CreditTable.spendable(view, payer, asset, MAX_LOTS_PER_SALE);
        List<Draw> draws = new ArrayList<>();
        long missing = units;
        for (Lot lot : lots) {
            long drawn = Math.min(missing, lot.remaining());
            draws.add(new Draw(lot.id(), drawn));
            missing -= drawn;
            if (missing == 0) {
                return draws;
            }
        }
        if (lots.size() == MAX_LOTS_PER_SALE) {
            throw new Refusal(
                    Code.LIMIT_REACHED,
                    "One sale can spend " + MAX_LOTS_PER_SALE + " lots, which hold " + asset.format(units - missing)
                            + ". Post it as several sales.");
        }
        throw new Refusal(
                Code.INSUFFICIENT_FUNDS,
                "payer " + Refusal.quote(payer) + " has " + asset.format(units - missing)
                        + " in unexpired credits, but " + asset.format(units) + " is needed.");
    }

    public void spend(Transaction tx, Id distribution, List<Draw> draws) {
        for (int i = 0; i < draws.size(); i++) {
            CreditTable.spend(
                    tx, distribution, i, draws.get(i).lot(), draws.get(i).units());
        }
    }

    /** Undoes spending, last lot first. What an expired lot paid goes to its source. The caller posts the refunds. */
    public List<Refund> giveBack(Transaction tx, Id distribution, long units) {
        Iterator<CreditTable.Spend> spends =
                CreditTable.openSpends(tx, distribution).iterator();
        List<Refund> refunds = new ArrayList<>();
        long left = units;
        while (left > 0) {
            CreditTable.Spend spend = spends.next();
            long back = Math.min(left, spend.open());
            boolean expired = spend.lot().hasExpired(tx);
            CreditTable.giveBack(tx, spend, back, expired);
            refunds.add(new Refund(expired ? spend.lot().source() : spend.lot().account(), back));
            left -= back;
        }
        return refunds;
    }
}
