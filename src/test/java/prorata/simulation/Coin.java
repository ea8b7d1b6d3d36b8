package prorata.simulation;

import java.math.BigDecimal;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** The assets in play. */
enum Coin {
    USD(2, 1),
    JPY(0, 1),
    /** Only granted, so that SEPA has something to pay. */
    EUR(2, 1),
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

    long units(BigDecimal amount) {
        return amount.movePointRight(scale).longValueExact();
    }

    long units(JsonNode amount) {
        return units(new BigDecimal(amount.asString()));
    }

    /** The assets that are paid out in the same currency, this one too, finest first. */
    List<Coin> twins() {
        return this == USD || this == ROYALTY ? List.of(ROYALTY, USD) : List.of(this);
    }

    /** How many units of its finest twin make one of its own. */
    long inFinest() {
        return twins().get(0).payoutStep / payoutStep;
    }

    /** In its own units, from those of its finest twin. */
    long upToACent(long finest) {
        long cent = payoutStep * inFinest();
        return (finest + cent - 1) / cent * payoutStep;
    }

    long inWholeCents(long units) {
        return units / payoutStep * payoutStep;
    }
}
