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
    private static final int MAX_CURRENCY_LETTERS = 3;
    private static final int DIGITS_IN_A_LONG = 18;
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
        WrittenNumber plain = readPlain(cell);
        if (plain != null || hasWord(cell)) {
            return plain;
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

    /** A quick test. Only a cell with a mark, which may be a wide one, can fit one mark and not the other. */
    public static boolean mayShowMark(String cell) {
        for (int i = 0; i < cell.length(); i++) {
            char c = cell.charAt(i);
            if (c == '.' || c == ',' || c > 127) {
                return true;
            }
        }
        return false;
    }

    /** Whether the decimal mark decides what it is worth, as with 1.234. */
    public boolean isAmbiguous() {
        return withPoint != null && withComma != null && withPoint.compareTo(withComma) != 0;
    }

    WrittenNumber withKnownPoint() {
        return new WrittenNumber(withPoint, withPoint, currency);
    }

    /** The short way for most numbers: bare digits, with a point only where it cannot be grouping them. */
    private static @Nullable WrittenNumber readPlain(String cell) {
        long digits = 0;
        int scale = 0;
        for (int i = 0; i < cell.length(); i++) {
            char c = cell.charAt(i);
            if (c >= '0' && c <= '9') {
                digits = 10 * digits + (c - '0');
            } else if (c == '.' && scale == 0 && i < cell.length() - 1) {
                scale = cell.length() - 1 - i;
            } else {
                return null;
            }
        }
        BigDecimal value = cell.length() <= DIGITS_IN_A_LONG ? BigDecimal.valueOf(digits, scale) : new BigDecimal(cell);
        return scale == "000".length() ? null : new WrittenNumber(value, scale == 0 ? value : null, "");
    }

    /** The short way for most text: no currency has this many letters in a row. */
    private static boolean hasWord(String cell) {
        int letters = 0;
        for (int i = 0; i < cell.length() && letters <= MAX_CURRENCY_LETTERS; i++) {
            char c = cell.charAt(i);
            letters = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') ? letters + 1 : 0;
        }
        return letters > MAX_CURRENCY_LETTERS;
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
