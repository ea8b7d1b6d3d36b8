package prorata.rails.results;

import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;

/**
 * Why something in a bank's file changed nothing.
 *
 * @param place where in the file, as in "Row 3"
 */
public record ResultRemark(String place, @Nullable Id payout, Cause cause, String detail) {
    public enum Cause {
        UNKNOWN_PAYMENT,
        OTHER_AMOUNT,
        EARLIER_ATTEMPT,
        /** The payout cannot take this result, as when it has another. */
        INVALID_STATE,
        /** The bank refused a copy of the payment. */
        DUPLICATE,
        NOTICE_OF_CHANGE,
        UNCLEAR,
        REPEATED
    }
}
