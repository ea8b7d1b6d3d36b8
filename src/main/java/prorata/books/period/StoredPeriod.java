package prorata.books.period;

import static java.util.Objects.requireNonNull;

import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import prorata.books.statement.PeriodStatement;
import prorata.books.statement.StatedBalance;
import prorata.platform.organisation.Organisation;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Resource;
import prorata.refusal.Refusal;

/**
 * @param cutoff null while it waits to be fixed
 * @param lastPayee the one after whom statements are still to be made
 */
record StoredPeriod(
        Id id,
        String name,
        Name principal,
        @Nullable Cutoff cutoff,
        @Nullable Organisation sender,
        @Nullable String lastPayee,
        long statements,
        Totals totals,
        Hash digest,
        @Nullable String failure,
        boolean closed)
        implements Resource {
    /** @param byAsset without the house's */
    record Totals(SortedMap<String, StatedBalance> byAsset, SortedMap<String, StatedBalance> ofHouse) {
        Totals plus(PeriodStatement statement) {
            SortedMap<String, StatedBalance> sums = new TreeMap<>(statement.house() ? ofHouse : byAsset);
            statement.balances().forEach((asset, balance) -> sums.merge(asset, balance, StatedBalance::plus));
            return statement.house() ? new Totals(byAsset, sums) : new Totals(sums, ofHouse);
        }
    }

    Cutoff fixedCutoff() {
        return requireNonNull(cutoff);
    }

    PeriodStatement.StatedPeriod stated() {
        return new PeriodStatement.StatedPeriod(
                id.toString(), name, fixedCutoff().from(), fixedCutoff().to());
    }

    StoredPeriod requireClosed() {
        if (!closed) {
            throw Refusal.invalidState(
                    "The period " + Refusal.quote(name) + " is still closing. Ask again when it has closed.");
        }
        return this;
    }
}
