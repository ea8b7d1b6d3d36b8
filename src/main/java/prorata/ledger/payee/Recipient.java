package prorata.ledger.payee;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import prorata.platform.json.Json;
import prorata.platform.store.Row;

/** Whom a payout goes to, as that was when its money was held. */
public record Recipient(
        @Nullable String name,
        @Nullable String destination,
        @Nullable PayTo payTo) {
    public static Recipient of(Profile payee) {
        return new Recipient(payee.name(), payee.destination(), payee.payTo());
    }

    /** From a row of payouts. */
    public static Recipient read(Row row) {
        return new Recipient(
                row.textOrNull("payee_name"),
                row.textOrNull("destination"),
                Json.storedOrNull(row.textOrNull("pay_to"), PayTo.class));
    }

    public boolean isElsewhereThan(Recipient other) {
        return !Objects.equals(destination, other.destination) || !Objects.equals(payTo, other.payTo);
    }

    public Recipient masked() {
        return new Recipient(name, destination, PayTo.maskedOrNull(payTo));
    }
}
