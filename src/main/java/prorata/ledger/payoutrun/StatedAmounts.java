package prorata.ledger.payoutrun;

import java.util.List;
import prorata.money.Asset;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** What a closed period's statements say can be paid. The package that keeps them declares it as a bean. */
public interface StatedAmounts {
    /** The assets in which anything was payable. It refuses a period that is unknown or still closing. */
    List<String> payableAssets(View view, Id period);

    /** The payable amount, less the payouts that have been held since the close and still stand. */
    long unpaid(View view, Id period, Name payee, Asset asset);
}
