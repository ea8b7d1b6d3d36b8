package prorata.platform.table;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import prorata.money.Decimals;

/**
 * A number as people write it, with the value that it has under each decimal mark; null where it has none.
 *
 * @param currency the sign or code written beside it, or nothing
 */
public record WrittenNumber(
        @Nullable BigDecimal withPoint, @Nullable BigDecimal withComma, String currency) {
    private static final String CURRENCY = "[A-Z]{0,3}\\p{Sc}|[A-Z]{3}|[Kk]r\\.?|zł|Kč|Ft|S?Fr\\.?|lei|円";
    private static final Pattern WRITTEN =
            Pattern.compile("(?<before>[-+( ]*+)(?<leading>" + CURRENCY + ")?(?<between>[-+( ]*+)"
                    + "(?<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?)(?<exponent>[eE][-+]?[0-9]{1,9})?(?<after>[-) ]*+)(?<trailing>"
                    + CURRENCY + ")?(?<end>[-) ]*+)");
    private static final Pattern SPACED = Pattern.compile("[1-9][0-9]{0,2}(?:[' ][0-9]{3})+(?:[.,][0-9]+)?");
    private static final Pattern UNGROUPED = Pattern.compile("[0-9]*(?:\\.[0-9]+)?");

    /** In threes, or as in India. */
    private static final Pattern GROUPED =
            Pattern.compile("(?:[1-9][0-9]{0,2}(?:,[0-9]{3})+|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3})(?:\\.[0-9]+)?");

    private static final Set<String> SIGNS = Set.of("", "+", "-", "()");

    /** Null if it is not a number. */
    public static @Nullable WrittenNumber read(String cell) {
        if (cell.isEmpty() || cell.length() > Decimals.MAX_LENGTH) {
            return null;
        }
        int point = plainPoint(cell);
        if (point >= 0) {
            BigDecimal value = new BigDecimal(cell);
            return new WrittenNumber(value, point == cell.length() ? value : null, "");
        }
        // NFKC makes plain digits of wide ones, but must not make 52 of 5².
        String text = TableRow.isAscii(cell)
                ? cell
                : Normalizer.normalize(cell.replace('²', '?').replace('³', '?').replace('¹', '?'), Normalizer.Form.NFKC)
                        .replace('−', '-')
                        .replace('–', '-')
                        .replace('’', '\'');
        Matcher parts = WRITTEN.matcher(text);
        return parts.matches() ? of(parts) : null;
    }

    /** Whether the decimal mark decides what it is worth, as with 1.234. */
    public boolean isAmbiguous() {
        return withPoint != null && withComma != null && withPoint.compareTo(withComma) != 0;
    }

    WrittenNumber withKnownPoint() {
        return new WrittenNumber(withPoint, withPoint, currency);
    }

    /** The short way for most cells: where the point of a plain, unambiguous number is (its length, if it has none), or -1. */
    private static int plainPoint(String cell) {
        int point = cell.length();
        for (int i = 0; i < cell.length(); i++) {
            char c = cell.charAt(i);
            if (c == '.' && point == cell.length() && i < cell.length() - 1) {
                point = i;
            } else if (c < '0' || c > '9') {
                return -1;
            }
        }
        return cell.length() - point == ".000".length() ? -1 : point;
    }

    private static @Nullable WrittenNumber of(Matcher parts) {
        String sign = (parts.group("before") + parts.group("between") + parts.group("after") + parts.group("end"))
                .replace(" ", "");
        String leading = parts.group("leading");
        String trailing = parts.group("trailing");
        String digits = parts.group("digits");
        String exponent = requireNonNullElse(parts.group("exponent"), "");
        boolean spaced = SPACED.matcher(digits).matches();
        // Of two currency marks, only "$5 USD" is usual.
        if (!SIGNS.contains(sign) || (leading != null && trailing != null && !leading.equals("$"))) {
            return null;
        }
        String bare = spaced ? digits.replace(" ", "").replace("'", "") : digits;
        String minus = sign.equals("-") || sign.equals("()") ? "-" : "";
        boolean mayGroup = !spaced && exponent.isEmpty();
        BigDecimal withPoint = value(minus, bare, exponent, mayGroup);
        BigDecimal withComma = value(minus, swapMarks(bare), exponent, mayGroup);
        return withPoint == null && withComma == null
                ? null
                : new WrittenNumber(
                        withPoint, withComma, requireNonNullElse(trailing, requireNonNullElse(leading, "")));
    }

    private static String swapMarks(String digits) {
        return digits.replace(',', ';').replace('.', ',').replace(';', '.');
    }

    private static @Nullable BigDecimal value(String minus, String digits, String exponent, boolean mayGroup) {
        if (!UNGROUPED.matcher(digits).matches()
                && !(mayGroup && GROUPED.matcher(digits).matches())) {
            return null;
        }
        BigDecimal value = new BigDecimal(minus + digits.replace(",", "") + exponent);
        // Arithmetic on a value with a huge exponent would take minutes.
        return Math.abs(value.scale()) > Decimals.MAX_LENGTH ? null : value;
    }
}
