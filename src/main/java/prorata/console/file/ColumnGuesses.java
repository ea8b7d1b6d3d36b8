package prorata.console.file;

import static java.util.Objects.requireNonNullElse;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import prorata.intake.salesfile.FileSample;
import prorata.platform.value.Name;

/** A first choice of columns, from their headers. */
final class ColumnGuesses {
    private static final String TOTAL = "amount|total|net|netamount|revenue";
    private static final List<String> IDENTIFIERS =
            List.of("ISRC", "SKU", "ISBN", "ASIN", "Item id", "Product id", "UPC", "EAN", "Barcode", "Item");

    private final List<String> headers;
    private final Map<String, List<String>> guesses = new HashMap<>();

    private ColumnGuesses(List<String> headers) {
        this.headers = headers;
    }

    static Map<String, List<String>> ofSales(List<String> headers) {
        ColumnGuesses columns = new ColumnGuesses(headers);
        if (!columns.guess("amount", TOTAL) && columns.guess("amount", "unitprice|price")) {
            columns.guess(Fields.TIMES, "quantity|qty|units");
        }
        columns.guess("asset_column", "currency|asset");
        columns.guess("date", ".*date|createdat|occurredat|time(stamp)?");
        columns.guess("reference", "reference|(order|invoice)(id|no|number)?");
        return columns.guesses;
    }

    static Map<String, List<String>> ofRoles(List<String> headers, Collection<Name> roles) {
        ColumnGuesses columns = new ColumnGuesses(headers);
        roles.forEach(
                role -> columns.guess("role." + role, Pattern.quote(lettersAndDigits(role.value())) + "(id|name)?"));
        return columns.guesses;
    }

    /** A known layout's are spelt out, because a rule for the other rows would otherwise take them all. */
    static Map<String, List<String>> ofItem(FileSample sample) {
        List<String> usual =
                sample.preset() == null ? null : sample.preset().columns().item();
        List<String> found = requireNonNullElse(usual, IDENTIFIERS).stream()
                .flatMap(name -> sample.headers().stream()
                        .filter(header -> lettersAndDigits(header).equals(lettersAndDigits(name)))
                        .limit(1))
                .toList();
        return found.isEmpty() ? Map.of() : Map.of(Fields.ITEM, found);
    }

    /** Takes the first header that fits the pattern, and says whether there was one. */
    private boolean guess(String field, String pattern) {
        headers.stream()
                .filter(header -> !lettersAndDigits(header).isEmpty()
                        && lettersAndDigits(header).matches(pattern))
                .findFirst()
                .ifPresent(header -> guesses.put(field, List.of(header)));
        return guesses.containsKey(field);
    }

    private static String lettersAndDigits(String header) {
        return header.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
    }
}
