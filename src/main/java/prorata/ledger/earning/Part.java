package prorata.ledger.earning;

import org.jspecify.annotations.Nullable;
import prorata.platform.value.Name;

/**
 * A payee's part of an entry, in units. It is negative where they give money back.
 *
 * @param formerly the name that a merge has taken this part over from, where it is about an earlier sale's earning
 */
public record Part(
        Name payee,
        long units,
        Kind kind,
        @Nullable Name role,
        @Nullable Name formerly) {
    public enum Kind {
        FEE,
        SHARE,
        REWARD,
        CLAWBACK,
        /** What a clawback took, given back. */
        REVERSAL,
        /** Cancels a sale's or a clawback's part, on that one's own day. */
        UNDO,
        /** The part of a share that stays pending for longer. */
        RESERVE,
        /** What a restatement gives or takes. */
        CORRECTION;

        /** Whether it is a new earning, which waits out a hold. */
        boolean isEarned() {
            return this == FEE || this == SHARE || this == REWARD || this == RESERVE || this == CORRECTION;
        }
    }

    public Part(Name payee, long units, Kind kind, @Nullable Name role) {
        this(payee, units, kind, role, null);
    }

    /** A change to what a name got from a sale, borne by the payee that it now is. */
    public static Part change(Name inSale, Name current, long units, Kind kind) {
        return new Part(current, units, kind, null, current.equals(inSale) ? null : inSale);
    }

    /** The name under which the sale has the earning that this is, or changes. */
    public Name nameInSale() {
        return formerly == null ? payee : formerly;
    }
}
