package prorata.books.statement;

import java.text.Bidi;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A PDF draws from left to right and joins no letters. So Hebrew and Arabic are put as they are seen. */
final class RightToLeft {
    private static final String BRACKETS = "()[]{}<>«»";
    private static final Pattern FORM = Pattern.compile("ARABIC (?:LETTER|LIGATURE LAM WITH ALEF).* (\\w+) FORM");
    private static final String TATWEEL = "\u0640";

    /** A letter, or lam with alef, and its place in a word: ISOLATED, INITIAL, MEDIAL or FINAL. */
    private record Placed(String letters, String place) {}

    /** Unicode has a character for each joined form, and its name says which. */
    private static final class Joined {
        static final Map<Placed, Character> FORMS = new HashMap<>();

        static {
            for (char form = '\uFB50'; form <= '\uFEFC'; form = form == '\uFBFF' ? '\uFE80' : (char) (form + 1)) {
                Matcher name = FORM.matcher(String.valueOf(Character.getName(form)));
                if (name.matches()) {
                    String letters = Normalizer.normalize(String.valueOf(form), Normalizer.Form.NFKC);
                    FORMS.put(new Placed(letters, name.group(1)), form);
                }
            }
        }

        private Joined() {}
    }

    private RightToLeft() {}

    static String asSeen(String line) {
        if (!Bidi.requiresBidi(line.toCharArray(), 0, line.length())) {
            return line;
        }
        String text = join(line);
        Bidi bidi = new Bidi(text, Bidi.DIRECTION_DEFAULT_LEFT_TO_RIGHT);
        String[] runs = new String[bidi.getRunCount()];
        byte[] levels = new byte[runs.length];
        for (int run = 0; run < runs.length; run++) {
            levels[run] = (byte) bidi.getRunLevel(run);
            String letters = text.substring(bidi.getRunStart(run), bidi.getRunLimit(run));
            runs[run] = levels[run] % 2 == 0 ? letters : mirror(letters);
        }
        Bidi.reorderVisually(levels, 0, runs, 0, runs.length);
        return String.join("", runs);
    }

    private static String mirror(String letters) {
        StringBuilder mirrored = new StringBuilder(letters).reverse();
        for (int at = 0; at < mirrored.length(); at++) {
            int bracket = BRACKETS.indexOf(mirrored.charAt(at));
            if (bracket >= 0) {
                mirrored.setCharAt(at, BRACKETS.charAt(bracket ^ 1));
            }
        }
        return mirrored.toString();
    }

    private static String join(String text) {
        StringBuilder joined = new StringBuilder();
        boolean reached = false;
        for (int at = 0, end; at < text.length(); at = end) {
            end = at + 2 <= text.length() && has(text.substring(at, at + 2), "FINAL") ? at + 2 : at + 1;
            String letters = text.substring(at, end);
            if (isMark(text.charAt(at))) {
                joined.append(letters);
                continue;
            }
            int next = end;
            while (next < text.length() && isMark(text.charAt(next))) {
                next++;
            }
            boolean reaches =
                    next < text.length() && has(letters, "INITIAL") && has(text.substring(next, next + 1), "FINAL");
            String place = reached ? (reaches ? "MEDIAL" : "FINAL") : (reaches ? "INITIAL" : "ISOLATED");
            Character form = Joined.FORMS.get(new Placed(letters, place));
            joined.append(form == null ? letters : form);
            reached = reaches;
        }
        return joined.toString();
    }

    private static boolean has(String letters, String place) {
        return letters.equals(TATWEEL) || Joined.FORMS.containsKey(new Placed(letters, place));
    }

    private static boolean isMark(char letter) {
        return Character.getType(letter) == Character.NON_SPACING_MARK;
    }
}
