package prorata.intake.importing;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import prorata.money.Asset;
import prorata.platform.table.Scratch;

/**
 * Orders rows so that the spare units go to the payees who are owed most.
 *
 * <p>A {@link Carry} rounds rows as they come, so a run of rows with the same payees gets its exact sum rounded down or
 * up, according to what was carried into it. The next run is therefore that of the payees with the largest fraction if
 * they would be rounded up, and otherwise that of those with the smallest, whose fraction adds to the carry.
 */
final class CarryOrder {
    private static final String NEXT = "SELECT fraction, payees FROM fractions WHERE pool = ? ORDER BY fraction";

    private record Owed(String fraction, String payees) {}

    private final Scratch scratch;
    private final HeldRows held;
    private final @Nullable Conversion conversion;
    private final Function<String, Asset> assets;

    /** The file's assets whose rows share spare units. An amount received is its own pool, so that it is posted exactly. */
    private final Map<String, Set<String>> pools = new TreeMap<>();

    private final Map<String, BigDecimal> sums = new HashMap<>();
    private String payees = "";

    CarryOrder(Scratch scratch, HeldRows held, @Nullable Conversion conversion, Function<String, Asset> assets) {
        this.scratch = scratch;
        this.held = held;
        this.conversion = conversion;
        this.assets = assets;
        scratch.run(
                "CREATE TEMP TABLE fractions (pool TEXT, fraction TEXT, payees TEXT, PRIMARY KEY (pool, fraction, payees)) WITHOUT ROWID");
    }

    /**
     * Gives the held rows that do not go last.
     *
     * @param carries the feed's, by asset
     */
    void each(Map<String, BigDecimal> carries, Consumer<StagedRow> action) {
        held.eachByPayees(this::add);
        noteFractions();
        Map<String, Carry> running = new HashMap<>();
        pools.forEach((pool, members) -> {
            Asset asset = assetOf(pool);
            Carry carry = running.getOrDefault(
                    asset.code(), new Carry(carries.getOrDefault(asset.code(), BigDecimal.ZERO), BigDecimal.ZERO));
            for (Owed most = next(pool, " DESC"); most != null; most = next(pool, " DESC")) {
                Owed owed =
                        carry.round(asset, new BigDecimal(most.fraction())) > 0 ? most : requireNonNull(next(pool, ""));
                scratch.run(
                        "DELETE FROM fractions WHERE pool = ? AND fraction = ? AND payees = ?",
                        pool,
                        owed.fraction(),
                        owed.payees());
                held.eachOf(owed.payees(), members, action);
                BigDecimal fraction = new BigDecimal(owed.fraction());
                BigDecimal rest = fraction.subtract(asset.amount(carry.round(asset, fraction)));
                carry = new Carry(carry.feed().add(rest), carry.own().add(rest));
            }
            running.put(asset.code(), carry);
        });
    }

    private void add(HeldRows.Holding row) {
        if (!row.payees().equals(payees)) {
            noteFractions();
            payees = row.payees();
        }
        String pool = conversion == null || conversion.isReceived(row.asset()) ? row.asset() : "";
        pools.computeIfAbsent(pool, unused -> new TreeSet<>()).add(row.asset());
        sums.merge(
                pool, conversion == null ? row.amount() : conversion.worth(row.asset(), row.amount()), BigDecimal::add);
    }

    /** Fractions are below 1, so as plain text they sort by value. */
    private void noteFractions() {
        sums.forEach((pool, sum) -> scratch.run(
                "INSERT INTO fractions VALUES (?, ?, ?)",
                pool,
                sum.subtract(sum.setScale(assetOf(pool).scale(), RoundingMode.FLOOR))
                        .stripTrailingZeros()
                        .toPlainString(),
                payees));
        sums.clear();
    }

    private @Nullable Owed next(String pool, String direction) {
        return scratch.first(NEXT + direction + " LIMIT 1", row -> new Owed(row.getString(1), row.getString(2)), pool)
                .orElse(null);
    }

    private Asset assetOf(String pool) {
        return conversion == null ? assets.apply(pool) : conversion.target();
    }
}
