package prorata.ledger.clawback;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.ObjLongConsumer;
import prorata.ledger.credit.Spending;
import prorata.ledger.journal.Account;

/** The accounts that a clawback's money returns to, or that its reversal takes it from, in turn. */
final class Refunds {
    private final Deque<Spending.Refund> open;

    Refunds(List<Spending.Refund> refunds) {
        this.open = new ArrayDeque<>(refunds);
    }

    /** Hands the next amount to {@code move}, in one piece for each account that it reaches. */
    void fill(long units, ObjLongConsumer<Account> move) {
        for (long left = units; left > 0; ) {
            Spending.Refund next = open.removeFirst();
            long piece = Math.min(left, next.units());
            move.accept(next.to(), piece);
            if (piece < next.units()) {
                open.addFirst(new Spending.Refund(next.to(), next.units() - piece));
            }
            left -= piece;
        }
    }
}
