package prorata.intake.stripe;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.intake.importing.StripePoster.BalanceTransaction;

/**
 * A charge as Stripe has it now, with all the money that has moved for it.
 *
 * @param paidItsSeller whether it has {@code transfer_data}
 * @param isUnsettled whether it has been captured, and Stripe has yet to make its balance transaction
 * @param following those of its refunds and disputes, and of its failure, oldest first
 * @param isWhole false if it has more refunds or disputes than are read
 */
record ChargeHistory(
        String id,
        @Nullable String description,
        String currency,
        BigDecimal amount,
        Instant createdAt,
        Map<String, String> metadata,
        boolean paidItsSeller,
        boolean isUnsettled,
        @Nullable BalanceTransaction own,
        List<Following> following,
        boolean isWhole) {

    /** An event is made within moments of its balance transaction. */
    private static final Duration ABOUT_THEN = Duration.ofMinutes(10);

    /** @param source the id of the refund or dispute */
    record Following(String source, BalanceTransaction transaction) {}

    List<BalanceTransaction> all() {
        return Stream.concat(Stream.ofNullable(own), following.stream().map(Following::transaction))
                .toList();
    }

    /** Those that an event tells of, and any since. Older ones may be in the ledger by other means. */
    List<BalanceTransaction> toldOfBy(StripeEvent event) {
        Instant since = event.occurredAt().minus(ABOUT_THEN);
        return following.stream()
                .filter(each -> each.source().equals(event.object())
                        || each.transaction().occurredAt().isAfter(since))
                .map(Following::transaction)
                .toList();
    }
}
