package prorata.console.page;

import static java.util.Objects.requireNonNullElse;

import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.ledger.payee.PayTo;
import prorata.ledger.payee.Rail;
import prorata.platform.bank.BankDetails;
import prorata.platform.value.Words;

/** How a page says where money goes. */
public final class Destinations {
    static final Destinations WHERE = new Destinations();

    private Destinations() {}

    /** @param rail null for a run that has none */
    public static String nameOf(@Nullable Rail rail) {
        if (rail == null) {
            return "Plain list";
        }
        return switch (rail) {
            case SEPA -> "SEPA";
            case ACH -> "ACH";
            case PAYPAL -> "PayPal";
            case BANK -> "Other bank";
            case STRIPE -> "Stripe";
        };
    }

    public String rail(@Nullable Rail rail) {
        return nameOf(rail);
    }

    /** For lists. */
    public String masked(@Nullable String destination, @Nullable PayTo payTo) {
        return of(destination == null ? null : BankDetails.maskNumbersIn(destination), PayTo.maskedOrNull(payTo));
    }

    /** As they are given, so whole unless the caller's view has masked them. */
    public String of(@Nullable String destination, @Nullable PayTo payTo) {
        if (payTo == null) {
            return requireNonNullElse(destination, "None on file");
        }
        Stream<String> fields = Stream.ofNullable(payTo.fields())
                .flatMap(all -> all.entrySet().stream())
                .map(field -> field.getKey() + " " + field.getValue());
        Stream<String> parts = Stream.of(
                        payTo.iban(),
                        payTo.bic(),
                        payTo.account(),
                        payTo.type() == null ? null : Words.of(payTo.type()),
                        payTo.routing() == null ? null : "routing " + payTo.routing(),
                        payTo.email())
                .filter(Objects::nonNull);
        return nameOf(payTo.rail()) + ": " + Stream.concat(parts, fields).collect(Collectors.joining(", "))
                + (destination == null ? "" : " (on a plain list: " + destination + ")");
    }
}
