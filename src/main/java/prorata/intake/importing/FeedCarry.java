package prorata.intake.importing;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Name;

/** A feed's carries while one import adds to them, within one transaction or one dry run. */
final class FeedCarry {
    private final @Nullable Name feed;

    /** By asset, what the feed's other imports have left. */
    private final Map<String, BigDecimal> ofOthers = new HashMap<>();

    FeedCarry(View view, PostingPlan plan, ImportProgress progress) {
        this.feed = plan.feed();
        if (plan.carriesFractions()) {
            CarryTable.of(view, feed)
                    .forEach((asset, carry) -> ofOthers.put(asset, carry.subtract(progress.carriedIn(asset))));
        }
    }

    Carry of(String asset, ImportProgress progress) {
        BigDecimal own = progress.carriedIn(asset);
        return new Carry(ofOthers.getOrDefault(asset, BigDecimal.ZERO).add(own), own);
    }

    void save(Transaction tx, ImportProgress progress) {
        progress.carriedAssets()
                .forEach(asset ->
                        CarryTable.save(tx, feed, asset, of(asset, progress).feed()));
    }

    /** Leaves the feed as if the import had carried nothing. */
    void giveBack(Transaction tx, ImportProgress progress) {
        progress.carriedAssets()
                .forEach(asset -> CarryTable.save(tx, feed, asset, ofOthers.getOrDefault(asset, BigDecimal.ZERO)));
    }
}
