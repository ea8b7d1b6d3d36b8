package prorata.ledger.governance;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import prorata.money.Fraction;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** A part of every sale: for a fixed payee, or for whoever fills a role, with a fallback for when nobody does. */
public record Share(
        @Nullable Name payee,
        @Nullable Name role,
        @Nullable Name fallback,
        Fraction share,
        @Nullable Reserve reserve) {
    public Share {
        if ((payee == null) == (role == null)) {
            throw new Refusal(Code.INVALID_RULE, "A share needs either a payee or a role, and not both.");
        }
        if (fallback != null && role == null) {
            throw new Refusal(Code.INVALID_RULE, "fallback is only for a share with a role; leave it out.");
        }
        if (share.equals(Fraction.ZERO)) {
            throw new Refusal(Code.INVALID_RULE, "share must be greater than zero.");
        }
    }

    /** With no reserve. */
    public Share(@Nullable Name payee, @Nullable Name role, @Nullable Name fallback, Fraction share) {
        this(payee, role, fallback, share, null);
    }

    public Share with(Fraction other) {
        return new Share(payee, role, fallback, other, reserve);
    }

    public Share with(@Nullable Reserve other) {
        return new Share(payee, role, fallback, share, other);
    }

    public Name payeeGiven(Roles roles) {
        if (role == null) {
            return requireNonNull(payee);
        }
        Name filled = roles.payees().getOrDefault(role, fallback);
        if (filled == null) {
            throw new Refusal(
                    Code.MISSING_ROLE,
                    "roles must name a payee for " + Refusal.quote(role) + ", which has no fallback.");
        }
        return filled;
    }

    public String describe() {
        return share + " to "
                + (role == null ? payee : "the role " + role + (fallback == null ? "" : " or else " + fallback))
                + (reserve == null ? "" : " (" + reserve.describe() + ")");
    }
}
