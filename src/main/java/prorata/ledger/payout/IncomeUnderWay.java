package prorata.ledger.payout;

import java.util.List;
import prorata.platform.store.View;

/**
 * Work that posts sales and their refunds over many transactions, as an import or its undo does. Until it ends, what a
 * payee has available may be more than they are owed. Declare it as a bean.
 */
public interface IncomeUnderWay {
    boolean exists(View view);

    static boolean any(List<IncomeUnderWay> kinds, View view) {
        return kinds.stream().anyMatch(kind -> kind.exists(view));
    }
}
