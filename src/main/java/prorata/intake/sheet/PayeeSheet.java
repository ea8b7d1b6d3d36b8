package prorata.intake.sheet;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import prorata.ledger.payee.PayTo;
import prorata.ledger.payee.Profile;
import prorata.platform.bank.BankDetails;
import prorata.platform.value.Name;

/**
 * What a sheet of payees' details did. The answer to a repeated request is empty.
 *
 * @param changes the first 1,000 of the payees who were added or changed
 */
public record PayeeSheet(
        int added, int changed, int unchanged, int skipped, List<ChangedPayee> changes, List<SheetWarning> warnings) {
    static final PayeeSheet NOTHING = new PayeeSheet(0, 0, 0, 0, List.of(), List.of());

    /** @param fields those that differ, which the masks may hide */
    public record ChangedPayee(
            long row, Name payee, boolean added, List<String> fields, MaskedDetails before, MaskedDetails after) {
        static ChangedPayee of(long row, boolean added, Profile before, Profile after) {
            List<String> fields = new ArrayList<>();
            note(fields, "name", before.name(), after.name());
            note(fields, "email", before.email(), after.email());
            note(fields, "house", before.house(), after.house());
            note(fields, "destination", before.destination(), after.destination());
            note(fields, "pay_to", before.payTo(), after.payTo());
            return new ChangedPayee(row, after.id(), added, fields, MaskedDetails.of(before), MaskedDetails.of(after));
        }

        private static void note(List<String> fields, String field, @Nullable Object before, @Nullable Object after) {
            if (!Objects.equals(before, after)) {
                fields.add(field);
            }
        }
    }

    public record MaskedDetails(
            @Nullable String name,
            @Nullable String email,
            boolean house,
            @Nullable String destination,
            @Nullable PayTo payTo) {
        static MaskedDetails of(Profile payee) {
            return new MaskedDetails(
                    payee.name(),
                    payee.email(),
                    payee.house(),
                    payee.destination() == null ? null : BankDetails.maskNumbersIn(payee.destination()),
                    PayTo.maskedOrNull(payee.payTo()));
        }
    }
}
