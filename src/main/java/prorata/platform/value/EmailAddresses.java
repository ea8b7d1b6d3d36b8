package prorata.platform.value;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import prorata.refusal.Refusal;

/** One bare address in ASCII: what every mail server takes, and what can add nothing to a header. */
public final class EmailAddresses {
    private static final int MAX_LENGTH = 254;
    private static final String ATOM = "[A-Za-z0-9!#$%&'*+/=?^_`{|}~-]+";
    private static final String LABEL = "[A-Za-z0-9](?:[A-Za-z0-9-]{0,61}[A-Za-z0-9])?";
    private static final Pattern ADDRESS =
            Pattern.compile("(?=[^@]{1,64}@)" + ATOM + "(?:\\." + ATOM + ")*@" + LABEL + "(?:\\." + LABEL + ")+");

    private EmailAddresses() {}

    public static boolean isValid(String text) {
        return text.length() <= MAX_LENGTH && ADDRESS.matcher(text).matches();
    }

    public static void check(String field, @Nullable String text) {
        if (text != null && !isValid(text)) {
            throw Refusal.malformed(field + " " + Refusal.quote(text)
                    + " is not an e-mail address. Give one, such as ada@example.com, with no name, spaces or accents, in up to "
                    + MAX_LENGTH + " characters.");
        }
    }
}
