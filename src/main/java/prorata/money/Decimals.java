package prorata.money;

import java.math.BigDecimal;
import java.util.regex.Pattern;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Reads amounts from text, exactly. */
public final class Decimals {
    public static final int MAX_LENGTH = 64;
    private static final Pattern DECIMAL = Pattern.compile("-?[0-9]+(\\.[0-9]+)?([eE][+-]?[0-9]{1,9})?");

    private Decimals() {}

    public static BigDecimal parse(String text) {
        if (text.length() > MAX_LENGTH || !DECIMAL.matcher(text).matches()) {
            throw Refusal.malformed(Refusal.quote(text) + " is not a decimal number of at most " + MAX_LENGTH
                    + " characters, such as \"12.50\".");
        }
        BigDecimal value = new BigDecimal(text);
        // Arithmetic on a value with a huge exponent would take minutes, so none gets past this point.
        if (value.scale() < -MAX_LENGTH) {
            throw new Refusal(Code.AMOUNT_OVERFLOW, Refusal.quote(text) + " is beyond the largest amount.");
        }
        if (value.scale() > MAX_LENGTH) {
            throw new Refusal(Code.EXCESS_PRECISION, Refusal.quote(text) + " has too many decimal places.");
        }
        return value;
    }
}
