package prorata.simulation;

import java.math.BigDecimal;

/** The assets in play. */
enum Coin {
    USD(2, 1),
    JPY(0, 1),
    /** A finer twin of the dollar, paid out in whole cents. */
    ROYALTY(4, 100),
    /** Only transferred, in amounts that overflow. */
    GEM(0, 1);

    final int scale;
    final long payoutStep;

    Coin(int scale, long payoutStep) {
        this.scale = scale;
        this.payoutStep = payoutStep;
    }

    String text(long units) {
        return BigDecimal.valueOf(units, scale).toPlainString();
    }

    long inWholeCents(long units) {
        return units / payoutStep * payoutStep;
    }
}
