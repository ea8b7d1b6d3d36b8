package prorata.intake.importing;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.Warning;
import prorata.money.Asset;
import prorata.platform.table.Table;

/** Converts one file's rows. An amount received gives a rate only once all rows are known, so note them all first. */
final class Conversion {
    private static final MathContext RATE_DIGITS = new MathContext(18);
    private static final int MAX_DECIMALS = 30;

    private final ConversionOptions options;
    private final Asset target;
    private final boolean carries;
    private final SortedMap<String, BigDecimal> netToConvert = new TreeMap<>();
    private final Map<String, BigDecimal> convertedAtSalesRates = new HashMap<>();
    private final SortedMap<String, BigDecimal> rates = new TreeMap<>();

    /** What the limits on digits have left out so far. The next row takes it, so that the rows sum to what was received. */
    private final Map<String, BigDecimal> dust = new HashMap<>();

    private BigDecimal lostByRounding = BigDecimal.ZERO;
    private long roundedRows;

    Conversion(ConversionOptions options, Asset target, boolean carries) {
        this.options = options;
        this.target = target;
        this.carries = carries;
        options.received().forEach((asset, amount) -> target.units("received." + asset, amount));
    }

    Asset target() {
        return target;
    }

    /** Takes every selected row, new or known. A refund of a converted sale comes back converted at that sale's rate. */
    StagedRow note(StagedRow row, @Nullable PostedRow sale) {
        Original original = sale == null || !sale.asset().equals(target.code()) ? null : sale.original();
        if (original == null || !original.asset().equals(row.asset())) {
            netToConvert.merge(row.asset(), row.amount(), BigDecimal::add);
            return row;
        }
        BigDecimal exact = limited(row.amount().multiply(original.rate()));
        netToConvert.putIfAbsent(row.asset(), BigDecimal.ZERO);
        convertedAtSalesRates.merge(row.asset(), exact, BigDecimal::add);
        return converted(row, exact, original.rate());
    }

    /** Call it after the last row. Refuses a currency that has no rate. */
    void settleRates() {
        options.received().forEach((asset, amount) -> rates.put(asset, rateOfReceived(asset, amount)));
        for (String asset : netToConvert.keySet()) {
            BigDecimal given = options.rates().get(asset);
            if (given != null) {
                rates.put(asset, given);
            } else if (!rates.containsKey(asset) && !asset.equals(target.code())) {
                throw Table.invalid(
                        "The file has rows in " + asset + ". Give rate." + asset + ", which is what 1 " + asset
                                + " is worth in " + target.code() + ", or received." + asset + ", the " + target.code()
                                + " that arrived for all of them.");
            }
        }
    }

    SortedMap<String, BigDecimal> rates() {
        return rates;
    }

    boolean isReceived(String asset) {
        return options.received().containsKey(asset);
    }

    /** What an amount comes to at the file's rate. */
    BigDecimal worth(String asset, BigDecimal amount) {
        return amount.multiply(rates.getOrDefault(asset, BigDecimal.ONE));
    }

    /** What all the selected rows come to. */
    BigDecimal net() {
        return netToConvert.entrySet().stream()
                .map(net -> options.received()
                        .getOrDefault(
                                net.getKey(),
                                worth(net.getKey(), net.getValue())
                                        .add(convertedAtSalesRates.getOrDefault(net.getKey(), BigDecimal.ZERO))))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    /** Gives a row as it is to be posted. Call it once for each. */
    StagedRow convert(StagedRow row) {
        BigDecimal rate = rates.get(row.asset());
        StagedRow.Converted atSalesRate = row.converted();
        if (atSalesRate != null) {
            return rounded(row, atSalesRate.amount(), atSalesRate.rate());
        }
        if (rate == null) {
            return row;
        }
        BigDecimal due = row.amount().multiply(rate).add(dust.getOrDefault(row.asset(), BigDecimal.ZERO));
        BigDecimal exact = limited(due);
        dust.put(row.asset(), due.subtract(exact));
        return rounded(row, exact, rate);
    }

    Optional<Warning> warning() {
        return roundedRows == 0
                ? Optional.empty()
                : Optional.of(new Warning(
                        Warning.Code.ROUNDING,
                        roundedRows,
                        "Rounding each converted row " + (lostByRounding.signum() < 0 ? "adds " : "loses ")
                                + lostByRounding.abs().stripTrailingZeros().toPlainString() + " " + target.code()
                                + " in all. With round=carry, the fractions are kept."));
    }

    /** Refunds that keep their sale's rate come off first, and the other rows share the rest. */
    private BigDecimal rateOfReceived(String asset, BigDecimal received) {
        BigDecimal net = netToConvert.get(asset);
        if (net == null) {
            throw Table.invalid("received." + asset + " is given, but the options select no row in " + asset + ".");
        }
        BigDecimal rest = received.subtract(convertedAtSalesRates.getOrDefault(asset, BigDecimal.ZERO));
        if (net.signum() * rest.signum() <= 0) {
            throw Table.invalid("No rate makes " + rest.toPlainString() + " " + target.code() + " of the "
                    + net.toPlainString() + " " + asset + " that is to be converted. Check received." + asset
                    + ", or give rate." + asset + " instead.");
        }
        BigDecimal rate = limited(rest.divide(net, RATE_DIGITS));
        if (rate.signum() == 0 || rate.precision() - rate.scale() > RATE_DIGITS.getPrecision()) {
            throw Table.invalid(
                    "received." + asset + " is out of all proportion to the rows in " + asset + "; check it.");
        }
        dust.put(asset, rest.subtract(net.multiply(rate)));
        return rate;
    }

    private StagedRow rounded(StagedRow row, BigDecimal exact, BigDecimal rate) {
        BigDecimal amount = carries ? exact : exact.setScale(target.scale(), RoundingMode.HALF_EVEN);
        if (amount.compareTo(exact) != 0) {
            roundedRows++;
            lostByRounding = lostByRounding.add(exact.subtract(amount));
        }
        return converted(row, amount, rate);
    }

    private StagedRow converted(StagedRow row, BigDecimal amount, BigDecimal rate) {
        // Counting it in units refuses an amount that is too large for the ledger.
        target.units("Once converted, row " + row.number(), amount.setScale(target.scale(), RoundingMode.UP));
        return row.with(new StagedRow.Converted(target.code(), amount, rate));
    }

    private static BigDecimal limited(BigDecimal number) {
        BigDecimal digits =
                number.setScale(MAX_DECIMALS, RoundingMode.HALF_EVEN).stripTrailingZeros();
        return digits.scale() < 0 ? digits.setScale(0, RoundingMode.UNNECESSARY) : digits;
    }
}
