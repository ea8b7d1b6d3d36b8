package prorata.platform.value;

import java.util.regex.Pattern;
import prorata.refusal.Refusal;

/** The id of a resource: a number in the database and a string everywhere else. */
public record Id(long value) {
    private static final Pattern DIGITS = Pattern.compile("[0-9]{1,18}");

    public static Id parse(String text) {
        if (!DIGITS.matcher(text).matches()) {
            throw Refusal.notFound("resource with the id", text);
        }
        return new Id(Long.parseLong(text));
    }

    @Override
    public String toString() {
        return Long.toString(value);
    }
}
