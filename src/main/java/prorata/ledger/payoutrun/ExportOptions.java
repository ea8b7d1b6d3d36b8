package prorata.ledger.payoutrun;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import org.jspecify.annotations.Nullable;
import prorata.refusal.Refusal;

/**
 * What may be chosen at the first export of a rail's file.
 *
 * @param executeOn the day on which the bank is to pay
 * @param version of a format that has several
 */
public record ExportOptions(
        @Nullable LocalDate executeOn, @Nullable String version) {
    public static final ExportOptions NONE = new ExportOptions(null, null);

    public static ExportOptions parse(@Nullable String executeOn, @Nullable String version) {
        try {
            return new ExportOptions(executeOn == null ? null : LocalDate.parse(executeOn), version);
        } catch (DateTimeParseException e) {
            throw Refusal.malformed("execute_on " + Refusal.quote(String.valueOf(executeOn))
                    + " is not a date; give one such as 2026-04-15.");
        }
    }
}
