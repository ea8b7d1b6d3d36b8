package prorata.rails.format;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;

/**
 * One thing that a bank's file says, in the same terms for every format.
 *
 * @param place where in the file, as in "Row 3"
 * @param key a provider key, or its first digits, as the file gives it
 * @param payout only if there is no key
 * @param amounts each value that the stated amount could have; none if it is not stated
 * @param text the bank's reason, or what to tell the operator. Whatever could be an account number in it is masked
 */
public record Notice(
        String place,
        Kind kind,
        @Nullable String key,
        @Nullable Id payout,
        List<BigDecimal> amounts,
        @Nullable String currency,
        @Nullable String reference,
        @Nullable String text) {
    public enum Kind {
        COMPLETED,
        FAILED,
        /** Accepted or pending. */
        NO_RESULT,
        /** The bank refused a copy, so the original may well have been paid. */
        DUPLICATE,
        NOTICE_OF_CHANGE,
        /** It is about something that was not sent from here. */
        UNKNOWN,
        UNCLEAR
    }

    /** About one payment, by a bank's own file. */
    public static Notice of(
            String place, Kind kind, String key, @Nullable BigDecimal amount, @Nullable String currency, String text) {
        return new Notice(place, kind, key, null, amount == null ? List.of() : List.of(amount), currency, null, text);
    }

    public static Notice ofNoPayment(String place, Kind kind, String text) {
        return new Notice(place, kind, null, null, List.of(), null, null, text);
    }
}
