package prorata.ledger.catalogue;

import java.math.BigInteger;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;
import prorata.platform.value.Name;

/** An identifier in the form in which it is matched. These are stored, so how they are made must never change. */
public record ItemKey(String value) {
    private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");
    private static final Pattern ISRC = Pattern.compile("[A-Z]{2}-?[A-Z0-9]{3}-?[0-9]{2}-?[0-9]{5}");
    /** Shorter numbers are codes in which zeros count. */
    private static final Pattern BARCODE = Pattern.compile("0[0-9]{7,17}");

    /** Without regard to case, spacing, an ISRC's hyphens or a barcode's leading zeros. */
    public static ItemKey of(String identifier) {
        String text = SPACES.matcher(Normalizer.normalize(identifier, Normalizer.Form.NFKC))
                .replaceAll("")
                .toUpperCase(Locale.ROOT);
        if (ISRC.matcher(text).matches()) {
            return new ItemKey(text.replace("-", ""));
        }
        return new ItemKey(BARCODE.matcher(text).matches() ? new BigInteger(text).toString() : text);
    }

    public static ItemKey of(Name identifier) {
        return of(identifier.value());
    }
}
