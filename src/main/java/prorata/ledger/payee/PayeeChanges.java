package prorata.ledger.payee;

import org.jspecify.annotations.Nullable;
import prorata.platform.value.EmailAddresses;
import prorata.platform.value.Metadata;
import prorata.refusal.Limits;

/** Absent fields stay as they are. An empty name, e-mail, destination or {@code payTo} clears it. */
public record PayeeChanges(
        @Nullable String name,
        @Nullable String email,
        @Nullable Boolean house,
        @Nullable String destination,
        @Nullable PayToRequest payTo,
        @Nullable Boolean frozen,
        @Nullable Metadata metadata) {
    public PayeeChanges {
        Limits.text("name", emptyToNull(name), 255);
        EmailAddresses.check("email", emptyToNull(email));
        Limits.text("destination", emptyToNull(destination), 500);
    }

    public static PayeeChanges ofFrozen(boolean frozen) {
        return new PayeeChanges(null, null, null, null, null, frozen, null);
    }

    public static PayeeChanges ofDetails(
            @Nullable String name, @Nullable String email, @Nullable Boolean house, @Nullable String destination) {
        return new PayeeChanges(name, email, house, destination, null, null, null);
    }

    public static PayeeChanges ofDestination(String destination) {
        return ofDetails(null, null, null, destination);
    }

    public static PayeeChanges ofPayTo(PayToRequest payTo) {
        return new PayeeChanges(null, null, null, null, payTo, null, null);
    }

    public PayeeChanges withPayTo(@Nullable PayToRequest other) {
        return new PayeeChanges(name, email, house, destination, other, frozen, metadata);
    }

    public Profile applyTo(Profile payee) {
        return new Profile(
                payee.id(),
                name == null ? payee.name() : emptyToNull(name),
                email == null ? payee.email() : emptyToNull(email),
                house == null ? payee.house() : house,
                destination == null ? payee.destination() : emptyToNull(destination),
                payTo == null ? payee.payTo() : payTo.check(),
                frozen == null ? payee.frozen() : frozen,
                metadata == null ? payee.metadata() : metadata,
                payee.mergedInto(),
                payee.createdAt());
    }

    private static @Nullable String emptyToNull(@Nullable String text) {
        return text == null || text.isEmpty() ? null : text;
    }
}
