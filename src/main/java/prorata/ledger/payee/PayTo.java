package prorata.ledger.payee;

import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.platform.bank.BankDetails;
import prorata.platform.value.Words;

/**
 * Checked payment details. Each rail has only its own fields: iban and bic; routing, account and type; email; fields; or
 * Stripe's account. As text it is always masked.
 */
public record PayTo(
        Rail rail,
        @Nullable String iban,
        @Nullable String bic,
        @Nullable String routing,
        @Nullable String account,
        @Nullable AccountType type,
        @Nullable String email,
        @Nullable SortedMap<String, String> fields) {
    public enum AccountType {
        CHECKING,
        SAVINGS
    }

    public static @Nullable PayTo maskedOrNull(@Nullable PayTo details) {
        return details == null ? null : details.masked();
    }

    public PayTo masked() {
        SortedMap<String, String> maskedFields = fields == null ? null : new TreeMap<>(fields);
        if (maskedFields != null) {
            maskedFields.replaceAll((name, value) -> hide(value, BankDetails::maskIfNumber));
        }
        return new PayTo(
                rail,
                iban == null ? null : hide(iban, BankDetails::mask),
                bic,
                routing,
                account == null || rail == Rail.STRIPE ? account : hide(account, BankDetails::mask),
                type,
                email,
                maskedFields);
    }

    /** As in "sepa ****3000 DEUTDEFF". */
    @Override
    public String toString() {
        PayTo shown = masked();
        return Stream.concat(
                        Stream.of(
                                Words.of(rail),
                                shown.iban,
                                bic,
                                routing,
                                shown.account,
                                type == null ? null : Words.of(type),
                                email),
                        shown.fields == null
                                ? Stream.empty()
                                : shown.fields.entrySet().stream()
                                        .map(field -> field.getKey() + "=" + field.getValue()))
                .filter(Objects::nonNull)
                .collect(Collectors.joining(" "));
    }

    private static String hide(String value, UnaryOperator<String> mask) {
        return BankDetails.isMasked(value) ? value : mask.apply(value);
    }
}
