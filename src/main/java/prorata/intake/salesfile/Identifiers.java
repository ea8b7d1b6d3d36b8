package prorata.intake.salesfile;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Annotated;
import prorata.platform.table.Table;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/** Ids and order numbers are text, but spreadsheets and scripts treat them as numbers when they save a file. */
public final class Identifiers {
    private static final Pattern WHOLE = Pattern.compile("([0-9]+|[1-9][0-9]{0,2}(?:[, ][0-9]{3})+)(?:[.,]00?)?");
    private static final Pattern ROUNDED = Pattern.compile("[0-9](?:[.,][0-9]+)?[eE]\\+[0-9]{2}");

    private Identifiers() {}

    /** 1001.0 and 1,001 are 1001. Leading zeros stay, since 007 and 7 may be two orders. */
    static String tidy(String cell) {
        if (!startsWithDigit(cell)) {
            return cell;
        }
        Matcher whole = WHOLE.matcher(cell);
        return whole.matches() ? whole.group(1).replace(",", "").replace(" ", "") : cell;
    }

    /** A column of payee numbers comes out of a data frame as 17850.0 once it has a gap. */
    public static String withoutEmptyFraction(String cell) {
        return cell.endsWith(".0") && WHOLE.matcher(cell).matches() ? tidy(cell) : cell;
    }

    static boolean hasLostDigits(String cell) {
        return startsWithDigit(cell) && ROUNDED.matcher(cell).matches();
    }

    public static @Nullable String read(String cell) {
        if (cell.isEmpty()) {
            return null;
        }
        if (hasLostDigits(cell)) {
            throw Table.invalid(Refusal.quote(cell)
                    + " has lost digits in a spreadsheet. Use the original export, or format the column as text.");
        }
        Limits.text("The value", cell, Annotated.MAX_REFERENCE);
        return tidy(cell);
    }

    private static boolean startsWithDigit(String cell) {
        return !cell.isEmpty() && Character.isDigit(cell.charAt(0));
    }
}
