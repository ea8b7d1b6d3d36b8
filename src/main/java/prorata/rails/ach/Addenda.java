package prorata.rails.ach;

import java.math.BigDecimal;
import java.util.Map;
import java.util.regex.Pattern;
import prorata.rails.format.Notice;

/** What a return or a notice of change means. Only its code is told, since the rest of the record may hold an account number. */
final class Addenda {
    private static final String DUPLICATE_ENTRY = "R24";
    /** Banks use these among themselves, to dispute an earlier return. */
    private static final Pattern DISPUTE = Pattern.compile("R6[0-9]|R7[0-7]");

    private static final Map<String, String> MEANINGS = Map.ofEntries(
            Map.entry("R02", "the account is closed"),
            Map.entry("R03", "there is no such account"),
            Map.entry("R04", "the account number is wrong"),
            Map.entry("R06", "the sending bank asked for it back"),
            Map.entry("R15", "the account's holder has died"),
            Map.entry("R16", "the account is frozen"),
            Map.entry("R20", "the account takes no such payment"),
            Map.entry("R23", "the payee refused it"),
            Map.entry("C01", "another account number"),
            Map.entry("C02", "another routing number"),
            Map.entry("C03", "other routing and account numbers"),
            Map.entry("C05", "another type of account"),
            Map.entry("C06", "another account number and type"),
            Map.entry("C07", "other routing and account numbers, and another type"));

    private Addenda() {}

    static boolean isNotice(String addenda) {
        return addenda.startsWith("798") || addenda.startsWith("799");
    }

    /** @param entry the one that it follows, which repeats the identification and amount of the payment */
    static Notice notice(String place, String entry, boolean isCredit, String addenda) {
        String key = entry.substring(39, 54).strip();
        String code = addenda.substring(3, 6).replaceAll("[^A-Z0-9]", "?");
        String told = code + (MEANINGS.containsKey(code) ? " (" + MEANINGS.get(code) + ")" : "");
        if (addenda.startsWith("798")) {
            return Notice.of(
                    place,
                    Notice.Kind.NOTICE_OF_CHANGE,
                    key,
                    null,
                    null,
                    "The payee's bank asks for a change: " + told
                            + ". Set the new details, which are in the file, before the next run.");
        }
        if (!isCredit || DISPUTE.matcher(code).matches()) {
            return Notice.of(
                    place,
                    Notice.Kind.UNCLEAR,
                    key,
                    null,
                    null,
                    told + " is about a debit or an earlier return, and not about a payment. Ask the bank.");
        }
        return Notice.of(
                place,
                code.equals(DUPLICATE_ENTRY) ? Notice.Kind.DUPLICATE : Notice.Kind.FAILED,
                key,
                new BigDecimal(entry.substring(29, 39)).movePointLeft(2),
                "USD",
                "Returned by the bank: " + told);
    }
}
