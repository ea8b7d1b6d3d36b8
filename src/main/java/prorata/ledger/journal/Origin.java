package prorata.ledger.journal;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.platform.access.Caller;
import prorata.platform.access.Scope;
import prorata.platform.store.Row;
import prorata.platform.store.Transaction;
import prorata.platform.value.Metadata;
import prorata.platform.value.Name;
import prorata.platform.value.Times;
import prorata.refusal.Code;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/** Who caused a movement, when in business time, and what they said of it. */
public record Origin(
        Name principal,
        @Nullable String reference,
        @Nullable String memo,
        @Nullable Metadata metadata,
        Instant occurredAt) {
    private static final Duration BACKDATING = Duration.ofDays(1);

    /**
     * Checks a request's annotations. This belongs after the duplicate check: a request that was fresh when it was
     * posted must not turn into a forbidden one when it is repeated days later.
     */
    public static Origin of(Transaction tx, Caller caller, Annotated request) {
        Limits.text("reference", request.reference(), Annotated.MAX_REFERENCE);
        Limits.text("memo", request.memo(), Annotated.MAX_MEMO);
        Instant occurredAt = requireNonNullElse(request.occurredAt(), tx.now());
        if (occurredAt.isAfter(tx.now())) {
            throw new Refusal(
                    Code.INVALID_TIME,
                    "occurred_at is in the future; the time here is " + tx.now() + ". Leave it out to mean now.");
        }
        if (occurredAt.isBefore(tx.now().minus(BACKDATING))) {
            caller.require(Scope.IMPORT, "give an occurred_at more than 24 hours old");
        }
        return new Origin(caller.principal(), request.reference(), request.memo(), request.metadata(), occurredAt);
    }

    /** From a row with the columns of {@code entries}. */
    public static Origin read(Row row) {
        return new Origin(
                row.name("principal"),
                row.textOrNull("reference"),
                row.textOrNull("memo"),
                row.metadataOrNull("metadata"),
                row.time("occurred_at"));
    }

    /** The origin of a later step in the same business, which keeps the reference so that a search finds both. */
    public Origin followUp(Transaction tx, Name by) {
        return new Origin(by, reference, null, null, tx.now());
    }

    /** For what takes back or ends something, which cannot have occurred before that did. */
    public Origin notBefore(Origin earlier) {
        return new Origin(principal, reference, memo, metadata, Times.later(occurredAt, earlier.occurredAt));
    }

    public Origin orReferenceOf(Origin earlier) {
        return reference == null ? new Origin(principal, earlier.reference, memo, metadata, occurredAt) : this;
    }
}
