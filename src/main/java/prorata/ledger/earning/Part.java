package prorata.ledger.earning;

import org.jspecify.annotations.Nullable;
import prorata.platform.value.Name;

/** A payee's part of an entry, in units. It is negative in a clawback. */
public record Part(
        Name payee, long units, Kind kind, @Nullable Name role) {
    public enum Kind {
        FEE,
        SHARE,
        REWARD,
        CLAWBACK
    }
}
