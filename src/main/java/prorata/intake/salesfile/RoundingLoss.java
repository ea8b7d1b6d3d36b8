package prorata.intake.salesfile;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import prorata.money.Asset;

/** Adds up what {@code round=half_even} takes from the rows, or gives them. */
final class RoundingLoss {
    private final SortedMap<String, BigDecimal> lostByAsset = new TreeMap<>();
    private long rows;

    void add(Asset asset, BigDecimal exact, BigDecimal rounded) {
        if (exact.compareTo(rounded) != 0) {
            rows++;
            lostByAsset.merge(asset.code(), exact.subtract(rounded), BigDecimal::add);
        }
    }

    Optional<Warning> warning() {
        if (rows == 0) {
            return Optional.empty();
        }
        String changes = lostByAsset.entrySet().stream()
                .map(lost -> (lost.getValue().signum() < 0 ? "adds " : "loses ")
                        + lost.getValue().abs().stripTrailingZeros().toPlainString() + " " + lost.getKey())
                .collect(Collectors.joining(" and "));
        return Optional.of(new Warning(
                Warning.Code.ROUNDING,
                rows,
                "Rounding each row " + changes + " in all. With round=carry, the fractions are kept."));
    }
}
