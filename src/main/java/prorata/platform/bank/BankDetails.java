package prorata.platform.bank;

import java.util.Locale;
import java.util.regex.Pattern;
import org.iban4j.BicUtil;
import org.iban4j.Iban4jException;
import org.iban4j.IbanUtil;
import org.iban4j.InvalidCheckDigitException;
import org.jspecify.annotations.Nullable;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Each check takes a value as people write it, and gives it as banks want it, or refuses with {@code invalid_destination}. */
public final class BankDetails {
    private static final Pattern SPACING = Pattern.compile("[\\s\\p{Z}-]");
    private static final Pattern WORDS_WITH_DIGITS =
            Pattern.compile("[A-Za-z]*+[0-9][A-Za-z0-9]*+(?:(?:[\\s\\p{Z}./-]++|,)[A-Za-z]*+[0-9][A-Za-z0-9]*+)*+");
    private static final int[] ROUTING_WEIGHTS = {3, 7, 1};
    private static final String MASK = "****";
    private static final int DIGITS_OF_AN_ACCOUNT = 5;

    private BankDetails() {}

    public static String iban(String field, @Nullable String written) {
        String iban = compact(field, written);
        try {
            IbanUtil.validate(iban);
        } catch (InvalidCheckDigitException e) {
            throw invalid(
                    field + " fails its check digits, so a character is wrong or two are swapped. Copy it again.");
        } catch (Iban4jException e) {
            throw invalid(field + " is not an IBAN: its country, length or layout is wrong. Copy it again.");
        }
        // The library also takes the digits and capitals of other scripts.
        return matching(field, iban, "[A-Z0-9]+", "Latin letters and digits");
    }

    public static @Nullable String bic(String field, @Nullable String written) {
        if (written == null) {
            return null;
        }

        // ISO 20022's older messages have the narrower pattern, and a file must be valid in either version.
        String bic = matching(
                field,
                compact(field, written),
                "[A-Z]{6}[A-Z2-9][A-NP-Z0-9]([A-Z0-9]{3})?",
                "8 or 11 letters and digits, such as DEUTDEFF; or leave it out");
        try {
            BicUtil.validate(bic);
        } catch (Iban4jException e) {
            throw invalid(field + " has no country as its fifth and sixth letters. Correct it, or leave it out.");
        }
        return bic;
    }

    /** An American bank's. */
    public static String routing(String field, @Nullable String written) {
        String routing =
                matching(field, compact(field, written), "(?!0{9})[0-9]{9}", "9 digits, with any zeros in front");
        int sum = 0;
        for (int i = 0; i < routing.length(); i++) {
            sum += (routing.charAt(i) - '0') * ROUTING_WEIGHTS[i % ROUTING_WEIGHTS.length];
        }
        if (sum % 10 != 0) {
            throw invalid(field + " fails its check digit, so a digit is wrong or two are swapped. Copy it again.");
        }
        return routing;
    }

    /** Without spaces and hyphens, and in capitals. */
    public static String compact(String field, @Nullable String written) {
        return SPACING.matcher(required(field, written)).replaceAll("").toUpperCase(Locale.ROOT);
    }

    public static String required(String field, @Nullable String written) {
        if (written == null || written.isBlank()) {
            throw invalid(field + " is required.");
        }
        return written.strip();
    }

    /** @param form completes "must be" */
    public static String matching(String field, String value, String pattern, String form) {
        if (!value.matches(pattern)) {
            throw invalid(field + " must be " + form + ".");
        }
        return value;
    }

    /** Its last four characters, and never more than half of it. */
    public static String mask(String number) {
        int length = number.codePointCount(0, number.length());
        return MASK + number.substring(number.offsetByCodePoints(0, length - Math.min(4, length / 2)));
    }

    /** For a value that may be anything: a name stays, and whatever has enough digits to be an account is masked. */
    public static String maskIfNumber(String value) {
        return value.codePoints().filter(Character::isDigit).count() >= DIGITS_OF_AN_ACCOUNT ? mask(value) : value;
    }

    /** For a sentence, which may hold an account number in any spacing. It cannot tell one from a date. */
    public static String maskNumbersIn(String text) {
        return WORDS_WITH_DIGITS.matcher(text).replaceAll(found -> {
            String compact = found.group().replaceAll("[^A-Za-z0-9]", "");
            String masked = maskIfNumber(compact);
            return masked.equals(compact) ? found.group() : masked;
        });
    }

    public static boolean isMasked(String value) {
        return value.startsWith(MASK);
    }

    public static Refusal invalid(String detail) {
        return new Refusal(Code.INVALID_DESTINATION, detail);
    }
}
