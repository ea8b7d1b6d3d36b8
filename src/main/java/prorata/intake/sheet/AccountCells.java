package prorata.intake.sheet;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.Identifiers;
import prorata.intake.sheet.SheetWarning.SheetWarningCode;
import prorata.platform.table.Table;
import prorata.platform.table.TableRow;

/**
 * Reads the cells that may hold an account's number. Most have no check digit, so one that a spreadsheet has treated as
 * a number or a date is refused, and never mended. An apostrophe in front vouches for a cell.
 */
final class AccountCells {
    static final String CURE = "Format the column as Text, and enter its numbers again from what your payees gave you.";

    private static final Pattern DIGITS = Pattern.compile("[0-9]+");
    private static final Pattern EXPONENT =
            Pattern.compile("[0-9]+(?:[.,][0-9]+)?[eE]\\+[0-9]+|[0-9][.,][0-9]+[eE][0-9]+");
    /** A spreadsheet keeps 15 digits. */
    private static final Pattern ROUNDED = Pattern.compile("[1-9][0-9]{14}0+");

    private static final Pattern FORMATTED =
            Pattern.compile("[0-9]+[.,]00?|[1-9][0-9]{0,2}(?:[,.'’][0-9]{3})++(?:[.,]00?)?");
    /** What becomes of a sort code such as 12-03-45. */
    private static final Pattern DATE =
            Pattern.compile("[0-9]{1,2}/[0-9]{1,2}/[0-9]{2,4}|[0-9]{1,2}[.-][0-9]{1,2}[.-](?:19|20)[0-9]{2}"
                    + "|(?:19|20)[0-9]{2}-[0-9]{2}-[0-9]{2}(?:[T ].*)?|[0-9]{1,2}-\\p{L}{3}-[0-9]{2,4}");

    private static final int ROUTING_DIGITS = 9;

    private final OpenSheet sheet;
    private final SortedSet<Integer> withBareDigits = new TreeSet<>();
    private final Set<Integer> withZerosInFront = new HashSet<>();

    AccountCells(OpenSheet sheet) {
        this.sheet = sheet;
    }

    @Nullable
    String number(TableRow row, int column) {
        return sheet.read(row, column, cell -> {
            if (cell.startsWith("'")) {
                return cell.substring(1);
            }
            requireUndamaged(cell, row.storedAsNumbers().get(column));
            if (DIGITS.matcher(cell).matches()) {
                (cell.startsWith("0") ? withZerosInFront : withBareDigits).add(column);
            }
            return PayeeRows.text(cell);
        });
    }

    /** Its length is fixed and it has a check digit, so it may be stored as a number. */
    @Nullable
    String routing(TableRow row, int column) {
        return sheet.read(row, column, cell -> {
            String digits = Identifiers.withoutEmptyFraction(cell.replaceFirst("^'", ""));
            if (DIGITS.matcher(digits).matches() && digits.length() < ROUTING_DIGITS) {
                throw Table.invalid(
                        "It has fewer than " + ROUTING_DIGITS + " digits. If a spreadsheet has dropped zeros in"
                                + " front, it has dropped those of the accounts too. Format both columns as Text, and enter"
                                + " their numbers again from what your payees gave you.");
            }
            return digits;
        });
    }

    /** In text, only a zero that is still there shows that none was dropped. */
    void warnOfZeros(SheetWarnings warnings) {
        for (int column : withBareDigits) {
            if (sheet.isText() && !withZerosInFront.contains(column)) {
                warnings.add(SheetWarningCode.ZEROS_UNPROVEN, Heading.quote(sheet.header(), List.of(column)));
            }
        }
    }

    private static void requireUndamaged(String cell, boolean storedAsNumber) {
        if (EXPONENT.matcher(cell).matches()) {
            throw Table.invalid("A spreadsheet has rounded it, and its last digits are lost. " + CURE);
        }
        if (storedAsNumber) {
            throw Table.invalid("The workbook holds it as a number or a date, which keeps no zeros in front"
                    + " and only 15 digits. " + CURE);
        }
        String doubt = ROUNDED.matcher(cell).matches()
                ? "It has only zeros after its 15th digit, as if a spreadsheet had rounded it. "
                : FORMATTED.matcher(cell).matches()
                        ? "It is written like an amount, so a spreadsheet may have dropped zeros in front. "
                        : DATE.matcher(cell).matches() ? "A spreadsheet seems to have made a date of it. " : null;
        if (doubt != null) {
            throw Table.invalid(doubt + CURE + " If it is right as it is, begin its text with an apostrophe.");
        }
    }
}
