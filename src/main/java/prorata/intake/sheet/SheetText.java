package prorata.intake.sheet;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.Identifiers;
import prorata.platform.table.TableRow;
import prorata.platform.value.Name;

/**
 * Users' text on its way through a spreadsheet and back. What that would run as a formula, or turn into a number or a
 * date, is written with an apostrophe in front, and read without it.
 */
final class SheetText {
    private static final Pattern TOTAL = Pattern.compile("(?i)(sub-? ?|grand )?totals?:?");
    private static final String MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}";
    private static final Pattern RISKY = Pattern.compile(
            "(?is)\\s*[=+@\\-\uFF1D\uFF0B\uFF0D\uFF20].*|[^\\p{L}]*|[0-9.,]+e[-+]?[0-9]+|true|false|[0-9:]+ ?[ap]m"
                    + "|[0-9]+[-/. ]*" + MONTH + "[-/., 0-9]*|" + MONTH + "[-/. ]*[0-9][-/., 0-9]*|" + TOTAL);
    /** Whole numbers and percentages that a spreadsheet saves as they were written. */
    private static final Pattern SAFE = Pattern.compile("[1-9][0-9]{0,10}|[0-9]{1,3}(\\.[0-9]{1,2})?%");

    private static final Pattern UNUSUAL_SPACE = Pattern.compile("[\\p{Cc}\u00A0\u202F]");
    private static final Pattern SEPARATOR = Pattern.compile(";;|[;\\n\\r]");

    private SheetText() {}

    static String write(@Nullable Object value) {
        String text = UNUSUAL_SPACE
                .matcher(Objects.toString(value, ""))
                .replaceAll(" ")
                .strip();
        return isRisky(text) ? "'" + text : text;
    }

    static String read(String cell) {
        return isGuarded(cell) ? cell.substring(1) : cell;
    }

    /** Whether a cell that was read says no more than that text, whose line breaks and odd spaces a sheet does not keep. */
    static boolean standsFor(String read, Object text) {
        return read.equals(read(TableRow.clean(write(text))));
    }

    static Name name(String cell) {
        return new Name(isGuarded(cell) ? read(cell) : Identifiers.withoutEmptyFraction(cell));
    }

    /** Refuses a barcode that a spreadsheet has rounded. */
    static Name identifier(String cell) {
        return new Name(isGuarded(cell) ? read(cell) : requireNonNull(Identifiers.read(cell)));
    }

    /** With semicolons between them, and their own doubled. */
    static String writeList(@Nullable List<Name> names) {
        return write(requireNonNullElse(names, List.<Name>of()).stream()
                .map(name -> name.value().replace(";", ";;"))
                .collect(Collectors.joining("; ")));
    }

    static List<Name> identifiers(String cell) {
        if (!SEPARATOR.matcher(cell).find()) {
            return List.of(identifier(cell));
        }
        return SEPARATOR
                .matcher(read(cell))
                .replaceAll(found -> found.group().equals(";;") ? ";" : "\n")
                .lines()
                .filter(part -> !part.isBlank())
                .map(Name::new)
                .toList();
    }

    static boolean isTotal(String cell) {
        return TOTAL.matcher(cell).matches();
    }

    private static boolean isGuarded(String cell) {
        return cell.length() > 1 && cell.charAt(0) == '\'' && isRisky(cell.substring(1));
    }

    /** Apostrophes of its own make no difference, so that exactly one is ever added and taken off. */
    private static boolean isRisky(String text) {
        int start = 0;
        while (start < text.length() && text.charAt(start) == '\'') {
            start++;
        }
        String bare = text.substring(start);
        return !text.isEmpty()
                && RISKY.matcher(bare).matches()
                && !SAFE.matcher(bare).matches();
    }
}
