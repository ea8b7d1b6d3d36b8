package prorata.books.statement;

import static java.util.Objects.requireNonNull;

import java.text.BreakIterator;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * A size, weight and colour of text in a PDF, and how much room text takes in it.
 *
 * @param size in points
 * @param colour as 0xRRGGBB
 */
record Lettering(float size, boolean bold, int colour) {
    /** Stands for a letter that no font has. */
    static final int PLACEHOLDER = '□';

    Lettering scaled(float factor) {
        return new Lettering(size * factor, bold, colour);
    }

    float lineHeight() {
        return size * 1.4f;
    }

    /** From the top of a line to its baseline. */
    float ascent() {
        return size * 1.06f;
    }

    /** The letters to draw, from left to right. Some font has each. */
    int[] letters(String text) {
        if (text.chars().allMatch(letter -> letter >= ' ' && letter <= '~')) {
            return text.chars().toArray();
        }
        return RightToLeft.asSeen(Normalizer.normalize(text, Normalizer.Form.NFC))
                .codePoints()
                .filter(letter -> !isInvisible(letter))
                .map(letter -> Character.isWhitespace(letter) ? ' ' : letter)
                .map(letter ->
                        Character.isISOControl(letter) || Typeface.having(letter, bold) == null ? PLACEHOLDER : letter)
                .toArray();
    }

    Typeface typeface(int letter) {
        return requireNonNull(Typeface.having(letter, bold));
    }

    float width(String text) {
        int thousandths = 0;
        for (int letter : letters(text)) {
            thousandths += typeface(letter).width(letter);
        }
        return thousandths * size / 1000;
    }

    /** Breaks between words, and inside one only if it is wider than the room. Nothing is cut off. */
    List<String> wrap(String text, float room) {
        if (width(text) <= room) {
            return List.of(text);
        }
        List<String> lines = new ArrayList<>();
        StringBuilder line = new StringBuilder();
        float used = 0;
        for (String word : pieces(text, BreakIterator.getLineInstance(Locale.ROOT))) {
            boolean fits = width(word.stripTrailing()) <= room;
            for (String piece : fits ? List.of(word) : pieces(word, BreakIterator.getCharacterInstance(Locale.ROOT))) {
                if (used > 0 && used + width(piece.stripTrailing()) > room) {
                    lines.add(line.toString().stripTrailing());
                    line.setLength(0);
                    used = 0;
                }
                line.append(piece);
                used += width(piece);
            }
        }
        lines.add(line.toString().stripTrailing());
        return lines;
    }

    /** As much as fits on one line. */
    String shorten(String text, float room) {
        return width(text) <= room ? text : wrap(text, room - width("…")).get(0) + "…";
    }

    private static List<String> pieces(String text, BreakIterator breaks) {
        breaks.setText(text);
        List<String> pieces = new ArrayList<>();
        for (int from = breaks.first(), to = breaks.next(); to != BreakIterator.DONE; from = to, to = breaks.next()) {
            pieces.add(text.substring(from, to));
        }
        return pieces;
    }

    /** Marks of direction, joiners and variation selectors. */
    private static boolean isInvisible(int letter) {
        return Character.getType(letter) == Character.FORMAT
                || (letter >= 0xFE00 && letter <= 0xFE0F)
                || (letter >= 0xE0100 && letter <= 0xE01EF);
    }
}
