package prorata.ledger.payee;

import static prorata.platform.bank.BankDetails.compact;
import static prorata.platform.bank.BankDetails.invalid;
import static prorata.platform.bank.BankDetails.matching;
import static prorata.platform.bank.BankDetails.required;

import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import prorata.platform.bank.BankDetails;
import prorata.platform.csv.CsvOutput;
import prorata.platform.value.EmailAddresses;
import prorata.platform.value.Words;
import prorata.refusal.Refusal;

/** Payment details as they were sent. With no field at all, it clears them. */
public record PayToRequest(
        @Nullable String rail,
        @Nullable String iban,
        @Nullable String bic,
        @Nullable String routing,
        @Nullable String account,
        @Nullable String type,
        @Nullable String email,
        @Nullable SortedMap<String, String> fields) {
    public static final PayToRequest NONE = new PayToRequest(null, null, null, null, null, null, null, null);

    private static final int MAX_FIELDS = 20;
    private static final int MAX_NAME = 64;
    private static final int MAX_VALUE = 255;

    public static PayToRequest sepa(@Nullable String iban, @Nullable String bic) {
        return new PayToRequest("sepa", iban, bic, null, null, null, null, null);
    }

    public static PayToRequest ach(@Nullable String routing, @Nullable String account, @Nullable String type) {
        return new PayToRequest("ach", null, null, routing, account, type, null, null);
    }

    public static PayToRequest paypal(@Nullable String email) {
        return new PayToRequest("paypal", null, null, null, null, null, email, null);
    }

    public static PayToRequest bank(SortedMap<String, String> fields) {
        return new PayToRequest("bank", null, null, null, null, null, null, fields);
    }

    public static PayToRequest stripe(@Nullable String account) {
        return new PayToRequest("stripe", null, null, null, account, null, null, null);
    }

    /** Itself, if it is sound. A refusal calls the field as a form or a sheet does. */
    public PayToRequest checkedInPlainWords() {
        try {
            check();
            return this;
        } catch (Refusal refusal) {
            throw invalid(refusal.detail()
                    .replaceFirst("^pay_to.iban", "The IBAN")
                    .replaceFirst("^pay_to.bic", "The BIC")
                    .replaceFirst("^pay_to.routing", "The routing number")
                    .replaceFirst("^pay_to.account", "The account")
                    .replaceFirst("^pay_to.type", "The type of account")
                    .replaceFirst("^pay_to.email", "The PayPal address")
                    .replaceFirst("^A name in pay_to.fields", "A heading")
                    .replaceFirst("^pay_to.fields ", "Another bank's details ")
                    .replaceFirst("^pay_to.fields.", ""));
        }
    }

    /** Null if it clears them. */
    public @Nullable PayTo check() {
        if (equals(NONE)) {
            return null;
        }

        Rail chosen = word("pay_to.rail", rail, Rail.class);
        PayTo details = switch (chosen) {
            case SEPA ->
                new PayTo(
                        chosen,
                        BankDetails.iban("pay_to.iban", iban),
                        BankDetails.bic("pay_to.bic", bic),
                        null,
                        null,
                        null,
                        null,
                        null);
            case ACH ->
                new PayTo(
                        chosen,
                        null,
                        null,
                        BankDetails.routing("pay_to.routing", routing),
                        matching(
                                "pay_to.account",
                                compact("pay_to.account", account),
                                "[A-Z0-9]{1,17}",
                                "up to 17 digits or letters"),
                        word("pay_to.type", type, PayTo.AccountType.class),
                        null,
                        null);
            case PAYPAL -> new PayTo(chosen, null, null, null, null, null, checkedEmail(), null);
            case BANK -> new PayTo(chosen, null, null, null, null, null, null, checkedFields());
            case STRIPE ->
                new PayTo(
                        chosen,
                        null,
                        null,
                        null,
                        matching(
                                "pay_to.account",
                                required("pay_to.account", account),
                                "acct_[A-Za-z0-9_]{1,250}",
                                "a connected account's id, which begins with acct_"),
                        null,
                        null,
                        null);
        };

        refuseUnused("iban", iban, details.iban());
        refuseUnused("bic", bic, details.bic());
        refuseUnused("routing", routing, details.routing());
        refuseUnused("account", account, details.account());
        refuseUnused("type", type, details.type());
        refuseUnused("email", email, details.email());
        refuseUnused("fields", fields, details.fields());
        return details;
    }

    /** It holds whole account numbers. */
    @Override
    public String toString() {
        return "payment details";
    }

    private String checkedEmail() {
        String address = required("pay_to.email", email);
        if (!EmailAddresses.isValid(address)) {
            throw invalid("pay_to.email is not an e-mail address. Give one such as ada@example.com.");
        }
        return unaltered("pay_to.email", address, MAX_VALUE);
    }

    private SortedMap<String, String> checkedFields() {
        if (fields == null || fields.isEmpty() || fields.size() > MAX_FIELDS) {
            throw invalid("pay_to.fields must have from 1 to " + MAX_FIELDS
                    + " fields, named as the bank's upload names its columns.");
        }

        SortedMap<String, String> checked = new TreeMap<>();
        fields.forEach((name, value) -> checked.put(
                unaltered("A name in pay_to.fields", name, MAX_NAME),
                unaltered("pay_to.fields." + name, value, MAX_VALUE)));
        return checked;
    }

    /** A bank gets it as it is, so it cannot be made safe for a spreadsheet later. */
    private static String unaltered(String field, String value, int longest) {
        if (value.isBlank()
                || value.length() > longest
                || value.codePoints()
                        .anyMatch(c -> Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE)) {
            throw invalid(field + " must be one line of 1 to " + longest + " characters.");
        }
        if (CsvOutput.wouldRun(value)) {
            throw invalid(
                    field + " begins with a sign that makes a spreadsheet run it as a formula. Leave the sign out.");
        }
        if (BankDetails.isMasked(value)) {
            throw invalid(field + " is masked. Give the whole of it.");
        }
        return value;
    }

    private static <E extends Enum<E>> E word(String field, @Nullable String written, Class<E> type) {
        String word = required(field, written).toLowerCase(Locale.ROOT);
        if (!Words.all(type).contains(word)) {
            throw invalid(field + " must be one of " + String.join(", ", Words.all(type)) + ".");
        }
        return Words.parse(type, word);
    }

    private void refuseUnused(String field, @Nullable Object given, @Nullable Object used) {
        if (given != null && used == null) {
            throw invalid("pay_to." + field + " is not for the rail " + rail + "; leave it out.");
        }
    }
}
