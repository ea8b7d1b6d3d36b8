package prorata.intake.sheet;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.SortedMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import prorata.ledger.payee.PayTo;
import prorata.ledger.payee.PayToRequest;
import prorata.ledger.payee.Rail;
import prorata.platform.bank.BankDetails;
import prorata.platform.table.Table;
import prorata.platform.value.Words;
import prorata.refusal.Refusal;

/**
 * What one row says of how its payee is paid. Empty cells keep what is on file, but the parts of two accounts are never
 * mixed: a row that gives another account must give all of it.
 *
 * @param rail null if the row has no payment details
 * @param given the filled cells of that rail
 */
record PaymentCells(@Nullable Rail rail, PayToRequest given) {
    static final PaymentCells NONE = new PaymentCells(null, PayToRequest.NONE);

    /** Checked, and null if the row leaves them alone. */
    @Nullable
    PayToRequest over(@Nullable PayTo onFile) {
        if (rail == null) {
            return null;
        }
        return (onFile == null || onFile.rail() != rail ? given : completedFrom(onFile)).checkedInPlainWords();
    }

    private PayToRequest completedFrom(PayTo onFile) {
        return switch (onFile.rail()) {
            case SEPA ->
                agrees(given.iban(), onFile.iban())
                        ? PayToRequest.sepa(onFile.iban(), given.bic() == null ? onFile.bic() : given.bic())
                        : given;
            case ACH -> {
                requireZerosKept("The account", given.account(), onFile.account());
                yield agrees(given.routing(), onFile.routing()) && agrees(given.account(), onFile.account())
                        ? PayToRequest.ach(
                                onFile.routing(),
                                onFile.account(),
                                requireNonNullElse(given.type(), Words.of(requireNonNull(onFile.type()))))
                        : given;
            }
            case PAYPAL -> given.email() == null ? PayToRequest.paypal(onFile.email()) : given;
            case STRIPE -> given.account() == null ? PayToRequest.stripe(onFile.account()) : given;
            case BANK -> completedFields(requireNonNull(given.fields()), requireNonNull(onFile.fields()));
        };
    }

    private static PayToRequest completedFields(SortedMap<String, String> filled, SortedMap<String, String> onFile) {
        if (onFile.entrySet().containsAll(filled.entrySet())) {
            return PayToRequest.bank(onFile);
        }
        onFile.forEach((heading, value) -> {
            if (!filled.containsKey(heading)) {
                throw Table.invalid("It changes the bank details, but has nothing under " + Refusal.quote(heading)
                        + ", which the payee has now. Fill that in, or remove it on the payee's page.");
            }
            requireZerosKept(Refusal.quote(heading), filled.get(heading), value);
        });
        return PayToRequest.bank(filled);
    }

    private static boolean agrees(@Nullable String cell, @Nullable String onFile) {
        return cell == null || BankDetails.compact("The cell", cell).equals(onFile);
    }

    static void requireZerosKept(String what, @Nullable String cell, @Nullable String onFile) {
        if (cell != null && onFile != null && onFile.matches("0+" + Pattern.quote(cell))) {
            throw Table.invalid(what + " is the one on file without its zeros in front. " + AccountCells.CURE);
        }
    }
}
