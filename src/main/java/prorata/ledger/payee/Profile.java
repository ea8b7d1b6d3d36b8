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
        @Nullable String email,
        boolean house,
        @Nullable String destination,
        @Nullable PayTo payTo,
        boolean frozen,
        @Nullable Metadata metadata,
        @Nullable Name mergedInto,
        Instant createdAt) {
    public static Profile blank(Name id, Instant createdAt) {
        return new Profile(id, null, null, false, null, null, false, null, null, createdAt);
    }

    public void requireUnmerged() {
        if (mergedInto != null) {
            throw Refusal.invalidState("The payee " + Refusal.quote(id) + " has been merged into "
                    + Refusal.quote(mergedInto) + "; use that name.");
        }
    }

    public void requireUnfrozen() {
        if (frozen) {
            throw new Refusal(
                    Code.PAYEE_FROZEN,
                    "The payee " + Refusal.quote(id) + " is frozen, so nothing may leave. Unfreeze them first.");
        }
    }

    Profile merged(Name into) {
        return new Profile(id, name, email, house, destination, payTo, frozen, metadata, into, createdAt);
    }

    Payee with(SortedMap<String, Payee.PayeeBalances> balances, boolean destinationChanged) {
        return new Payee(
                id,
                name,
                email,
                house,
                destination,
                payTo,
                destinationChanged,
                frozen,
                metadata,
                mergedInto,
                balances,
                createdAt);
    }
}
