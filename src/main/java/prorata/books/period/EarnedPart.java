package prorata.books.period;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.books.statement.StatementLine;
import prorata.money.Asset;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/**
 * A payee's part of one sale, refund, reward or correction. If it is of a summary, it stands for many lines.
 *
 * @param entry null if it came to no whole unit
 * @param quantity negative for what came back
 * @param written null for what is not itself a sale or refund, or where it was not asked for
 */
record EarnedPart(
        StatementLine.Kind kind,
        @Nullable Id entry,
        Instant occurredAt,
        Asset asset,
        long units,
        @Nullable String reference,
        @Nullable String note,
        @Nullable Name item,

        @Nullable String channel,
        @Nullable BigDecimal quantity,
        @Nullable Written written) {
    /** @param summed how many rows it is the sum of, if it is a summary */
    record Written(
            StatementLine.Whole whole,
            @Nullable String country,
            @Nullable Long summed) {}

    /** A file may write a return's quantity with either sign. */
    static @Nullable BigDecimal signed(@Nullable BigDecimal quantity, boolean returned) {
        if (quantity == null) {
            return null;
        }
        return returned ? quantity.abs().negate() : quantity;
    }
}
