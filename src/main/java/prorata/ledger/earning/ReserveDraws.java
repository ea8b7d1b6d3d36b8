package prorata.ledger.earning;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import prorata.ledger.payee.Payees;
import prorata.money.Asset;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** Settles reserves early, for a refund with no known sale to take. Their own sales can still be refunded in full. */
public final class ReserveDraws {
    private static final int MOST_A_PAYEE = 500;

    private record Draw(StoredPart reserve, long units) {}

    private final List<Draw> draws = new ArrayList<>();

    /** @param wanted by the payees as they now are */
    public ReserveDraws(
            View view, Payees payees, EarningPostings postings, Name rule, Asset asset, Map<Name, Long> wanted) {
        if (!EarningTable.anyInReserve(view)) {
            return;
        }
        wanted.forEach((payee, units) -> {
            Iterator<StoredPart> oldest = payees.namesOf(view, payee).stream()
                    .flatMap(name -> EarningTable.inReserve(view, name, asset.code(), rule, MOST_A_PAYEE).stream())
                    .sorted(Map.Entry.<Instant, StoredPart>comparingByKey()
                            .thenComparingLong(each -> each.getValue().entry().value())
                            .thenComparingInt(each -> each.getValue().position()))
                    .limit(MOST_A_PAYEE)
                    .map(Map.Entry::getValue)
                    .iterator();
            for (long left = units; left > 0 && oldest.hasNext(); ) {
                StoredPart reserve = oldest.next();
                Draw draw = new Draw(reserve, Math.min(left, reserve.pending()));
                postings.settle(view, reserve, payee, draw.units());
                draws.add(draw);
                left -= draw.units();
            }
        });
    }

    /** Call it once the refund is posted. */
    public void record(Transaction tx, Id clawback) {
        draws.forEach(draw -> EarningTable.draw(tx, draw.reserve(), draw.units(), clawback));
    }
}
