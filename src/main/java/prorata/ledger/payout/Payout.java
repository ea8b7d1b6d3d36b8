package prorata.ledger.payout;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Movement;
import prorata.ledger.journal.Origin;
import prorata.ledger.payee.PayTo;
import prorata.platform.events.EventType;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/**
 * @param amount what leaves the payee's balance, the fee included
 * @param net what is sent: the amount less the fee, in {@code currency}
 * @param destination the payee's when the money was held
 * @param payTo likewise, and masked
 * @param needsApproval true while it waits for a second principal; one in a run waits for its run
 * @param destinationChanged while it is open, whether the payee's last completed payout went somewhere else
 * @param debt while it is held, what refunds since then have left the payee owing. A run's or worker's payout is cut by
 *     that before it is sent; for a manual one, the operator decides
 * @param replaces the payout that was cut, if this one holds its rest
 * @param providerKey for the provider to recognise a repeat by; new at each retry
 * @param reason why it failed, was returned or cancelled, or needs review
 */
public record Payout(
        Id id,
        State state,
        Name payee,
        @Nullable String payeeName,
        @Nullable String destination,
        @Nullable PayTo payTo,
        boolean destinationChanged,
        String asset,
        String currency,
        BigDecimal amount,
        BigDecimal fee,
        BigDecimal net,
        @Nullable BigDecimal debt,
        Method method,
        boolean advance,
        @Nullable Id run,
        @Nullable Id replaces,
        @Nullable Boolean needsApproval,
        @Nullable Name approvedBy,
        String providerKey,
        @Nullable String providerReference,
        @Nullable String reason,
        Id entry,
        @JsonUnwrapped Origin origin,
        Instant recordedAt,
        Instant updatedAt)
        implements Movement {
    public enum State {
        HELD(EventType.PAYOUT_HELD),
        PROCESSING(EventType.PAYOUT_PROCESSING),
        NEEDS_REVIEW(EventType.PAYOUT_NEEDS_REVIEW),
        COMPLETED(EventType.PAYOUT_COMPLETED),
        FAILED(EventType.PAYOUT_FAILED),
        CANCELLED(EventType.PAYOUT_CANCELLED),
        RETURNED(EventType.PAYOUT_RETURNED);

        final EventType event;

        State(EventType event) {
            this.event = event;
        }

        /** Whether the money may have been sent, with no result yet. */
        public boolean awaitsResult() {
            return this == PROCESSING || this == NEEDS_REVIEW;
        }
    }

    public enum Method {
        MANUAL,
        WORKER,
        RUN
    }

    public boolean canBeCancelled() {
        return state == State.HELD;
    }

    /** Whether an operator may complete or fail it. */
    public boolean canBeResolved() {
        return state == State.NEEDS_REVIEW || (state == State.HELD && method == Method.MANUAL);
    }

    public boolean canBeReturned() {
        return state == State.COMPLETED;
    }

    public boolean canBeRetried() {
        return state == State.FAILED || state == State.RETURNED;
    }

    /** @param forOperator otherwise it is for the payee, who sees nothing that was written for operators */
    Payout shown(@Nullable BigDecimal owed, boolean unapproved, boolean forOperator) {
        Origin told = forOperator
                ? origin
                : new Origin(origin.principal(), origin.reference(), null, null, origin.occurredAt());
        return new Payout(
                id,
                state,
                payee,
                payeeName,
                destination,
                payTo,
                destinationChanged,
                asset,
                currency,
                amount,
                fee,
                net,
                owed,
                method,
                advance,
                run,
                replaces,
                unapproved ? true : null,
                approvedBy,
                providerKey,
                providerReference,
                forOperator ? reason : null,
                entry,
                told,
                recordedAt,
                updatedAt);
    }
}
