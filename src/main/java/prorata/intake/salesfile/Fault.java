package prorata.intake.salesfile;

import org.jspecify.annotations.Nullable;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/**
 * Why a row cannot be taken.
 *
 * @param row as a spreadsheet would number it, so that the first below a header is 2
 */
public record Fault(long row, @Nullable String column, Code code, String cause) {
    public static Fault of(long row, @Nullable String column, Refusal refusal) {
        return new Fault(row, column, refusal.code(), refusal.detail());
    }

    public String describe() {
        return "Row " + row + (column == null ? "" : ", column " + Refusal.quote(column)) + ": " + cause;
    }
}
