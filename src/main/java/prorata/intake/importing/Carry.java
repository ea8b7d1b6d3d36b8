package prorata.intake.importing;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.stream.Stream;
import prorata.money.Asset;

/**
 * Rounds rows to whole units, one after another, so that neither an import's net nor its feed's strays a whole unit from
 * the exact one. Both figures are exact amounts less what was posted for them.
 *
 * @param feed of all the feed's imports, this one included
 * @param own of this import alone
 */
record Carry(BigDecimal feed, BigDecimal own) {
    private static final BigDecimal HALF = new BigDecimal("0.5");

    /**
     * The amount rounded down or up, whichever leaves the feed nearer to exact. An undo can leave the feed more than
     * half a unit out, and then no import makes up a whole unit of that by itself.
     */
    long round(Asset asset, BigDecimal exact) {
        BigDecimal unit = asset.amount(1);
        BigDecimal down = exact.setScale(asset.scale(), RoundingMode.FLOOR);
        BigDecimal rest = exact.subtract(down);
        boolean up = rest.signum() > 0
                && own.add(rest).signum() > 0
                && (own.add(rest).compareTo(unit) >= 0 || feed.add(rest).compareTo(unit.multiply(HALF)) >= 0);
        return asset.units("amount", up ? down.add(unit) : down);
    }

    /** Whether the amount may be posted as these units instead, without either net straying a whole unit. */
    boolean allows(Asset asset, BigDecimal exact, long units) {
        BigDecimal rest = exact.subtract(asset.amount(units));
        return Stream.of(rest, own.add(rest), feed.add(rest))
                .allMatch(gap -> gap.abs().compareTo(asset.amount(1)) < 0);
    }
}
