package prorata.books.summary;

import java.util.function.Function;

/** The lines that an entry can have, in order. */
enum SummaryLine {
    INCOME("Income less refunds, before it is shared", SummaryAccounts::clearing),
    HOUSE_SHARE("Our share", SummaryAccounts::revenue),
    RECLASSIFIED("Balances of payees who became or ceased to be the house", SummaryAccounts::revenue),
    RECOUPED("Advances and costs recouped", SummaryAccounts::advances),
    ADJUSTED("Adjustments to payees' balances", SummaryAccounts::adjustments),
    PAID("Paid to payees", SummaryAccounts::payments),
    PAYABLE("Change in what payees are owed", SummaryAccounts::payable),
    ROUNDING("Rounding", SummaryAccounts::revenue);

    final String description;

    @SuppressWarnings("ImmutableEnumChecker") // A method reference has no state.
    private final Function<SummaryAccounts, String> account;

    SummaryLine(String description, Function<SummaryAccounts, String> account) {
        this.description = description;
        this.account = account;
    }

    String accountIn(SummaryAccounts accounts) {
        return account.apply(accounts);
    }
}
