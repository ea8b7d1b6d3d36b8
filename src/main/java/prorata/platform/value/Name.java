package prorata.platform.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.HexFormat;
import prorata.refusal.Refusal;

/** The name of a payee, account, rule, role or principal: printable Unicode, trimmed, in NFC, case-sensitive. */
public record Name(String value) implements Comparable<Name> {
    public static final int MAX_LENGTH = 128;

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

    private static boolean isSpace(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c);
    }

    private static boolean isPrintable(int c) {
        return switch (Character.getType(c)) {
            case Character.CONTROL, Character.SURROGATE, Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR ->
                false;
            // Persian, Indic scripts and emoji need the two joiners. Other invisible marks only make look-alikes.
            case Character.FORMAT -> c == 0x200C || c == 0x200D;
            default -> true;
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
