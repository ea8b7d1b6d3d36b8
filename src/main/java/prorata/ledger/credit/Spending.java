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

    private record Spend(int position, long open, Lot lot) {}

    /** Soonest expiry first. */
    public List<Draw> choose(View view, Name payer, Asset asset, long units) {
        List<Lot> lots = view.list("""
                SELECT * FROM credit_lots WHERE payee = ? AND asset = ? AND remaining > 0 AND expires_at > ?
                ORDER BY expires_at, id LIMIT ?""", Lot::read, payer, asset.code(), view.now(), MAX_LOTS_PER_SALE);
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
            Draw draw = draws.get(i);
            tx.defer("UPDATE credit_lots SET remaining = remaining - ? WHERE id = ?", draw.units(), draw.lot());
            tx.defer(
                    "INSERT INTO credit_spends (distribution_id, position, lot_id, amount) VALUES (?, ?, ?, ?)",
                    distribution,
                    i,
                    draw.lot(),
                    draw.units());
        }
    }

    /** Undoes spending, last lot first. What an expired lot paid goes to its source. The caller posts the refunds. */
    public List<Refund> giveBack(Transaction tx, Id distribution, long units) {
        List<Spend> spends = tx.list(
                """
                SELECT l.*, s.position, s.amount - s.returned AS open FROM credit_spends s JOIN credit_lots l ON l.id = s.lot_id
                WHERE s.distribution_id = ? AND s.returned < s.amount ORDER BY s.position DESC""", row -> new Spend(row.integer("position"), row.number("open"), Lot.read(row)), distribution);
        List<Refund> refunds = new ArrayList<>();
        long left = units;
        for (Iterator<Spend> next = spends.iterator(); left > 0; ) {
            Spend spend = next.next();
            long back = Math.min(left, spend.open());
            boolean expired = spend.lot().hasExpired(tx);
            tx.defer(
                    "UPDATE credit_spends SET returned = returned + ? WHERE distribution_id = ? AND position = ?",
                    back,
                    distribution,
                    spend.position());
            tx.defer(
                    "UPDATE credit_lots SET remaining = remaining + ?, expired = expired + ? WHERE id = ?",
                    expired ? 0L : back,
                    expired ? back : 0L,
                    spend.lot().id());
            refunds.add(new Refund(expired ? spend.lot().source() : spend.lot().account(), back));
            left -= back;
        }
        return refunds;
    }
}
