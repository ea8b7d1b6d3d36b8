package prorata.rails.format;

import com.anyascii.AnyAscii;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import prorata.ledger.payout.Payment;

/** The characters that a format allows. Any other script is spelt in Latin letters. */
public final class Alphabet {
    /** They would be spelt out by name, as in ":musical_note:". */
    private static final Pattern PICTURES = Pattern.compile("\\p{So}");

    private static final Pattern READABLE = Pattern.compile("[A-Za-z0-9]");

    private final Pattern gaps;
    private final String ampersand;

    /** @param punctuation what it allows beside letters, digits and the space */
    public Alphabet(String punctuation) {
        this.gaps = Pattern.compile("[^A-Za-z0-9" + Pattern.quote(punctuation) + "]+");
        this.ampersand = punctuation.contains("&") ? "&" : "+";
    }

    /** The payee's name, or their id if nothing readable is left of that. */
    public String nameOf(Payment payment, int longest) {
        return spell(longest, payment.name(), payment.payee().value(), "Payee of payout " + payment.payout());
    }

    /** The first of the texts that keeps a letter or a digit, as the last one must. */
    public String spell(int longest, String... texts) {
        return Stream.of(texts)
                .map(text -> spell(text, longest))
                .filter(spelt -> READABLE.matcher(spelt).find())
                .findFirst()
                .orElseThrow();
    }

    private String spell(String text, int longest) {
        String latin = AnyAscii.transliterate(PICTURES.matcher(text).replaceAll(" "));
        String spelt =
                gaps.matcher(latin.replace("&", ampersand)).replaceAll(" ").strip();
        return spelt.substring(0, Math.min(longest, spelt.length())).strip();
    }
}
