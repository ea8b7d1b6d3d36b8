package prorata.ledger.payee;

import java.time.Instant;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Metadata;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** A payee without balances. */
public record Profile(
        Name id,
        @Nullable String name,
        @Nullable String destination,
        boolean frozen,
        @Nullable Metadata metadata,
        Instant createdAt) {
    public void requireUnfrozen() {
        if (frozen) {
            throw new Refusal(
                    Code.PAYEE_FROZEN,
                    "The payee " + Refusal.quote(id) + " is frozen, so nothing may leave. Unfreeze them first.");
        }
    }

    Payee with(SortedMap<String, Payee.PayeeBalances> balances) {
        return new Payee(id, name, destination, frozen, metadata, balances, createdAt);
    }
}
