package prorata.platform.table;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Tells text that was really written in Windows-1252 from text in another code page that was read as if it were. */
final class WesternText {
    /** The letters beyond ASCII of French, German, Spanish and Catalan, Portuguese, Italian, Dutch and the Nordic languages. */
    private static final List<String> ALPHABETS = List.of(
            "àâçéèêëîïôœùûüÿ", "äöüßé", "áéíñóúüàèòïç", "áàâãçéêíóôõú", "àèéìòù", "éëïöü", "æøåéäö", "áðéíóúýþæö");

    private static final String LETTER = "[À-ÖØ-öø-ÿŒœŠšŽžŸ]";
    private static final String SIGN = "[\\x{80}-\\x{FFFF}&&[^À-ÖØ-öø-ÿŒœŠšŽžŸ‘’“”«»–—…·´®™°ºª×•€]]";
    /** What other code pages turn into: runs of accented letters, and signs or capitals in the middle of a word. */
    private static final Pattern UNLIKELY = Pattern.compile(String.join(
            "|",
            "\\x{FFFD}",
            LETTER + "{4}",
            "(?<!\\p{L})" + LETTER + "{2,}(?!\\p{L})",
            "[ÂÃ][^\\p{ASCII}]",
            "â€",
            "[a-z][À-ÖØ-Þ][a-z]",
            LETTER + SIGN,
            "\\p{L}" + SIGN + "\\p{L}",
            "[a-z]{3}[³¹¿]",
            "[£¯¥][a-z]{2}",
            "(?<!\\p{L})[Œœ](?![uiUI])"));

    private static final Pattern WORD = Pattern.compile("(?:[A-Za-z]|" + LETTER + ")+");

    private WesternText() {}

    static boolean isPlausible(String text) {
        return TableRow.isAscii(text)
                || (!UNLIKELY.matcher(text).find()
                        && WORD.matcher(text)
                                .results()
                                .allMatch(word -> isInOneAlphabet(word.group().toLowerCase(Locale.ROOT))));
    }

    private static boolean isInOneAlphabet(String word) {
        return ALPHABETS.stream().anyMatch(alphabet -> word.chars().allMatch(c -> c < 128 || alphabet.indexOf(c) >= 0));
    }
}
