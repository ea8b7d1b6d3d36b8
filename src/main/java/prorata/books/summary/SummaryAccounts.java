package prorata.books.summary;

import java.util.stream.Stream;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/**
 * The accountant's codes or names for the accounts.
 *
 * @param clearing where the money from shops and distributors is booked when it arrives
 * @param revenue the house's share
 * @param payable what payees are owed
 * @param advances where advances and recoupable costs are booked when they are paid
 * @param payments where payouts are booked when they leave the bank
 * @param taxRate the name of a rate of nothing, which Xero needs on each line
 */
public record SummaryAccounts(
        String clearing,
        String revenue,
        String payable,
        String advances,
        String adjustments,
        String payments,
        String taxRate) {
    public static final SummaryAccounts DEFAULTS = new SummaryAccounts(
            "Sales Clearing",
            "Revenue",
            "Royalties Payable",
            "Advances",
            "Royalty Adjustments",
            "Payouts Clearing",
            "Tax Exempt");

    public SummaryAccounts {
        check("clearing", clearing);
        check("revenue", revenue);
        check("payable", payable);
        check("advances", advances);
        check("adjustments", adjustments);
        check("payments", payments);
        check("tax_rate", taxRate);
        if (Stream.of(clearing, revenue, advances, adjustments, payments).anyMatch(payable::equalsIgnoreCase)) {
            throw Refusal.malformed(
                    "payable needs an account of its own, or its balance would not be what payees are owed.");
        }
    }

    private static void check(String field, String text) {
        Limits.text(field, text, 100);
        if (!Character.isLetterOrDigit(text.codePointAt(0)) || text.chars().anyMatch(Character::isISOControl)) {
            throw Refusal.malformed(field + " must be one line that starts with a letter or a digit.");
        }
    }
}
