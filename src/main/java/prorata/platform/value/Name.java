package prorata.platform.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.HexFormat;
import prorata.refusal.Refusal;

/** The name of a payee, account, rule, role or principal: printable Unicode, trimmed, in NFC, case-sensitive. */
public record Name(String value) implements Comparable<Name> {
    public static final int MAX_LENGTH = 128;
    /**
     * Marks that only make look-alikes; not the joiners, which Persian, Indic scripts and emoji need. They are listed,
     * since Unicode's category for them grows with the JDK, and a stored name must stay valid.
     */
    private static final String INVISIBLE =
            "\u00AD\u061C\u180E\u200B\u200E\u200F\u202A\u202B\u202C\u202D\u202E\u2060\u2061\u2062\u2063\u2064\u2066\u2067\u2068\u2069\uFEFF";

    public Name {
        value = normalise(value);
        if (value.isEmpty() || value.codePointCount(0, value.length()) > MAX_LENGTH) {
            throw Refusal.malformed("A name must have 1 to " + MAX_LENGTH + " characters.");
        }
        for (int i = 0; i < value.length(); i = value.offsetByCodePoints(i, 1)) {
            if (!isPrintable(value.codePointAt(i))) {
                throw Refusal.malformed("The name " + Refusal.quote(value) + " holds the unprintable character U+"
                        + HexFormat.of().withUpperCase().toHexDigits(value.charAt(i)) + "; remove it.");
            }
        }
        if (value.equals(".") || value.equals("..")) {
            throw Refusal.malformed("A name cannot be '.' or '..', because no URL could address it.");
        }
    }

    /** The text in NFC, without surrounding white space; no-break spaces count as that too. */
    public static String normalise(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isSpace(text.charAt(start))) {
            start++;
        }
        while (end > start && isSpace(text.charAt(end - 1))) {
            end--;
        }
        return Normalizer.normalize(text.substring(start, end), Normalizer.Form.NFC);
    }

    /** The text without what a name cannot hold, and cut to a name's length. It may be empty. */
    public static String fit(String text) {
        return normalise(normalise(text)
                .codePoints()
                .map(c -> Character.isWhitespace(c) ? ' ' : c)
                .filter(Name::isPrintable)
                .limit(MAX_LENGTH)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString());
    }

    private static boolean isSpace(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c);
    }

    private static boolean isPrintable(int c) {
        return switch (Character.getType(c)) {
            case Character.CONTROL, Character.SURROGATE, Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR ->
                false;
            default -> INVISIBLE.indexOf(c) < 0;
        };
    }

    /** By code point, which is how both databases sort. */
    @Override
    public int compareTo(Name other) {
        return Arrays.compareUnsigned(value.getBytes(UTF_8), other.value.getBytes(UTF_8));
    }

    @Override
    public String toString() {
        return value;
    }
}
