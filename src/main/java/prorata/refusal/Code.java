package prorata.refusal;

import java.util.Locale;

/** The stable reason for a refusal. Clients see the name in lower case, so a released constant is never renamed. */
public enum Code {
    MALFORMED(400),
    IDEMPOTENCY_KEY_REQUIRED(400),
    UNAUTHENTICATED(401),
    FORBIDDEN(403),
    SELF_APPROVAL(403),
    NOT_FOUND(404),
    METHOD_NOT_ALLOWED(405),
    INVALID_STATE(409),
    LEASE_EXPIRED(409),
    STALE_ATTEMPT(409),
    PAYOUTS_PAUSED(409),
    APPROVAL_REQUIRED(409),
    TOO_LARGE(413),
    IDEMPOTENCY_MISMATCH(422),
    INVALID_AMOUNT(422),
    EXCESS_PRECISION(422),
    AMOUNT_OVERFLOW(422),
    INSUFFICIENT_FUNDS(422),
    EXCEEDS_DISTRIBUTION(422),
    EXCEEDS_ESCROW(422),
    UNKNOWN_ASSET(422),
    UNKNOWN_RULE(422),
    UNKNOWN_ITEM(422),
    INVALID_ITEM(422),
    INVALID_RULE(422),
    INVALID_DEAL(422),
    OVERLAPPING_DEAL(422),
    INVALID_TIME(422),
    MISSING_ROLE(422),
    UNKNOWN_ROLE(422),
    MANAGED_ACCOUNT(422),
    SAME_ACCOUNT(422),
    PAYER_IS_PAYEE(422),
    PAYEE_FROZEN(422),
    BELOW_MINIMUM(422),
    ALREADY_REWARDED(422),
    INVALID_FILE(422),
    INVALID_TARGET(422),
    INVALID_DESTINATION(422),
    LIMIT_REACHED(422),
    INTERNAL_ERROR(500),
    UNAVAILABLE(503);

    private final int status;

    Code(int status) {
        this.status = status;
    }

    public int status() {
        return status;
    }

    public String wireName() {
        return name().toLowerCase(Locale.ROOT);
    }
}
