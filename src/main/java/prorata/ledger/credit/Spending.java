package prorata.ledger.credit;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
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
        Deque<CreditTable.Spend> spends = new ArrayDeque<>(CreditTable.spends(tx, distribution));
        spends.removeIf(spend -> spend.open() == 0);
        List<Refund> refunds = new ArrayList<>();
        long left = units;
        while (left > 0) {
            CreditTable.Spend spend = spends.removeLast();
            long back = Math.min(left, spend.open());
            boolean expired = spend.lot().hasExpired(tx);
            CreditTable.giveBack(tx, spend, back, expired);
            refunds.add(new Refund(expired ? spend.lot().source() : spend.lot().account(), back));
            left -= back;
        }
        return refunds;
    }

    /** Undoes {@link #giveBack}: from each lot, or from its source where the credits have gone there. The caller posts it. */
    public List<Refund> takeAgain(Transaction tx, Id distribution, long units) {
        List<Refund> taken = new ArrayList<>();
        long left = units;
        for (CreditTable.Spend spend : CreditTable.spends(tx, distribution)) {
            Lot lot = spend.lot();
            long wanted = Math.min(left, spend.returned());
            long fromLot = Math.min(wanted, lot.remaining());
            long fromSource = Math.min(wanted - fromLot, lot.atSource());
            if (fromLot + fromSource > 0) {
                CreditTable.takeAgain(tx, spend, fromLot, fromSource);
                taken.addAll(List.of(new Refund(lot.account(), fromLot), new Refund(lot.source(), fromSource)));
                left -= fromLot + fromSource;
            }
        }
        if (left > 0) {
            throw new Refusal(
                    Code.INSUFFICIENT_FUNDS,
                    "The payer has since spent credits that this refund gave back, so it cannot be reversed. Post the amount as a new sale.");
        }
        return taken;
    }

    /** Gives all of a payee's lots to another, spent ones too, since a refund may refill them. The caller moves the balance. */
    public void handOver(Transaction tx, Name from, Name into) {
        CreditTable.handOver(tx, from, into);
    }
}
