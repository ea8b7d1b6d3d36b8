package prorata.refusal;

import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** The size checks that request records apply to themselves. */
public final class Limits {
    private Limits() {}

    public static void text(String field, @Nullable String value, int most) {
        if (value == null) {
            return;
        }
        if (value.isBlank()) {
            throw Refusal.malformed(field + " is blank; give some text.");
        }
        if (value.codePointCount(0, value.length()) > most) {
            throw Refusal.malformed(field + " is longer than " + most + " characters; shorten it.");
        }
        // PostgreSQL cannot store NUL, and half a surrogate pair has no UTF-8 form.
        for (int i = 0; i < value.length(); ) {
            int c = value.codePointAt(i);
            if (c == 0 || Character.getType(c) == Character.SURROGATE) {
                throw Refusal.malformed(field + " holds a NUL or a broken Unicode character; remove it.");
            }
            i += Character.charCount(c);
        }
    }

    public static void count(String field, Collection<?> items, int least, int most) {
        if (items.size() < least || items.size() > most) {
            throw Refusal.malformed(field + " has " + items.size() + " items; give " + least + " to " + most + ".");
        }
    }
}
