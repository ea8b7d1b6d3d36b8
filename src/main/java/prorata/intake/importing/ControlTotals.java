package prorata.intake.importing;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import prorata.money.Asset;
import prorata.platform.table.Table;

/** Adds up the rows that the options select, new or known, to hold them against the option {@code expect}. */
final class ControlTotals {
    private static final BigDecimal HALF = new BigDecimal("0.5");

    private final Map<String, BigDecimal> expected;
    private final Map<String, BigDecimal> nets = new TreeMap<>();

    ControlTotals(ImportOptions options) {
        this.expected = requireNonNullElse(options.expect(), Map.of());
    }

    void add(StagedRow row) {
        nets.merge(row.asset(), row.amount(), BigDecimal::add);
    }

    /** The assets that the selected rows are in. */
    Set<String> assets() {
        return nets.keySet();
    }

    /** A total is in the file's own currency; only if no row is in the asset of a conversion can it be the converted net. */
    void requireAsExpected(Function<String, Asset> assets, @Nullable Conversion conversion) {
        expected.forEach((code, total) -> {
            Asset asset = assets.apply(code);
            BigDecimal net = nets.getOrDefault(
                    code,
                    conversion != null && conversion.target().code().equals(code) ? conversion.net() : asset.amount(0));
            // A remittance states a net that has fractions of a cent to the nearest cent.
            int places = Math.max(
                    asset.payable(0).scale(), total.stripTrailingZeros().scale());
            if (net.subtract(total).abs().compareTo(HALF.movePointLeft(places)) > 0) {
                throw Table.invalid(
                        "The rows come to " + net.toPlainString() + " " + code + ", but expect." + code + " is "
                                + total.toPlainString() + ", so nothing was posted. Check the options amount, where and"
                                + " refund_when, and that the file is the whole of what was paid for.");
            }
        });
    }
}
