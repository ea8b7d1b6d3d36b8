package prorata.ledger.distribution;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Name;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/** What a sale was of. */
public record Sold(
        @Nullable Name item,
        @Nullable BigDecimal quantity,
        @Nullable String channel) {
    public static final Sold UNSAID = new Sold(null, null, null);

    private static final int MAX_DIGITS = 18;

    public Sold {
        Limits.text("channel", channel, 255);
        requireQuantity(quantity);
    }

    public static void requireQuantity(@Nullable BigDecimal quantity) {
        if (quantity != null && !fits(quantity)) {
            throw Refusal.malformed(
                    "quantity must be zero or more, with at most " + MAX_DIGITS + " digits each side of the point.");
        }
    }

    /** For a file's row, whose money does not depend on its quantity. */
    public static Sold asFarAsItFits(@Nullable Name item, @Nullable BigDecimal quantity, @Nullable String channel) {
        return new Sold(item, quantity != null && fits(quantity) ? quantity : null, channel);
    }

    Sold as(Name id) {
        return new Sold(id, quantity, channel);
    }

    private static boolean fits(BigDecimal quantity) {
        return quantity.signum() >= 0
                && quantity.scale() <= MAX_DIGITS
                && quantity.precision() - quantity.scale() <= MAX_DIGITS;
    }
}
