package prorata.books.statement;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/**
 * One movement in a statement. In each asset, the opening balance plus the lines' amounts is the closing balance.
 *
 * @param entry null for a line that sums several, or that a merge carried over
 * @param amount what the payee gained, or if negative lost. One of a summary's rows may have more decimals than the asset
 * @param note names the deal, reward, payout or merged name that it is about
 */
public record StatementLine(
        Kind kind,
        @Nullable Id entry,
        Instant occurredAt,
        String asset,
        BigDecimal amount,
        @Nullable String reference,
        @Nullable String note,
        @Nullable Source source) {
    /** The figure of a {@link StatedBalance} that a line counts towards. */
    public enum Heading {
        EARNED,
        REFUNDED,
        CORRECTED,
        RECOUPED,
        ADJUSTED,
        PAID
    }

    public enum Kind {
        SALE(Heading.EARNED),
        REWARD(Heading.EARNED),
        REFUND(Heading.REFUNDED),
        REFUND_REVERSED(Heading.REFUNDED),
        CORRECTION(Heading.CORRECTED),
        /** Takes back a sale or refund of an earlier period. */
        UNDO(Heading.CORRECTED),
        RECOUPMENT(Heading.RECOUPED),
        ADJUSTMENT(Heading.ADJUSTED),
        MERGE(Heading.ADJUSTED),
        PAYMENT(Heading.PAID),
        PAYMENT_RETURNED(Heading.PAID);

        public final Heading heading;

        Kind(Heading heading) {
            this.heading = heading;
        }
    }

    /**
     * The sale or refund that a line is the payee's part of.
     *
     * @param quantity negative for what came back
     * @param whole null for a correction, a reversal or an undo
     */
    public record Source(
            @Nullable Name item,
            @Nullable String title,
            @Nullable String group,

            @Nullable String channel,
            @Nullable String country,
            @Nullable BigDecimal quantity,
            @Nullable Whole whole) {}

    /**
     * A sale or refund before it was split, as its file or request had it.
     *
     * @param amount negative for a refund
     * @param rate if it was converted
     * @param share the payee's, in per cent
     * @param row in its file, if it was imported
     */
    public record Whole(
            String asset,
            BigDecimal amount,
            @Nullable BigDecimal rate,
            BigDecimal share,
            @Nullable Id importId,
            @Nullable Long row) {}
}
