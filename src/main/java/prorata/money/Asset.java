package prorata.money;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Currency;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/**
 * A unit of value. The ledger counts it in whole units of {@code 10^-scale}.
 *
 * @param currency the ISO 4217 currency in which it pays out, if any
 */
public record Asset(String code, int scale, @Nullable String currency) {
    public static final int MAX_SCALE = 10;
    private static final int MAX_WHOLE_DIGITS = 19;
    private static final Pattern CODE = Pattern.compile("[A-Z][A-Z0-9_.-]{0,15}");

    public Asset {
        if (!isCode(code)) {
            throw Refusal.malformed("The asset code " + Refusal.quote(code)
                    + " must be 1 to 16 capital letters, digits, '_', '.' or '-', and start with a letter.");
        }
        if (scale < 0 || scale > MAX_SCALE) {
            throw Refusal.malformed("scale must be from 0 to " + MAX_SCALE + ".");
        }
    }

    public static boolean isCode(String text) {
        return CODE.matcher(text).matches();
    }

    /** The ISO 4217 currency of that code, at its usual scale. */
    public static Optional<Asset> iso(String code) {
        try {
            int scale = Currency.getInstance(code).getDefaultFractionDigits();
            return scale < 0 ? Optional.empty() : Optional.of(new Asset(code, scale, code));
        } catch (IllegalArgumentException notACurrency) {
            return Optional.empty();
        }
    }

    /** The exact number of units in an amount of either sign. Excess digits are refused, trailing zeros are not. */
    public long units(String field, BigDecimal amount) {
        if (amount.signum() == 0) {
            return 0;
        }
        // Both checks look at the exponent only, so that 1e999999999 is never expanded.
        if ((long) amount.precision() - amount.scale() > MAX_WHOLE_DIGITS) {
            throw tooLarge(field);
        }
        if (amount.scale() > scale && amount.stripTrailingZeros().scale() > scale) {
            throw new Refusal(
                    Code.EXCESS_PRECISION,
                    field + " " + amount + " has more than the " + scale + " decimal places of " + code
                            + "; round it, or use an asset with a finer scale.");
        }
        BigInteger units = amount.setScale(scale, RoundingMode.UNNECESSARY).unscaledValue();
        if (units.abs().bitLength() >= Long.SIZE) {
            throw tooLarge(field);
        }
        return units.longValue();
    }

    public long positiveUnits(String field, BigDecimal amount) {
        if (amount.signum() <= 0) {
            throw new Refusal(Code.INVALID_AMOUNT, field + " must be greater than zero.");
        }
        return units(field, amount);
    }

    public BigDecimal amount(long units) {
        return BigDecimal.valueOf(units, scale);
    }

    public BigDecimal amount(BigInteger units) {
        return new BigDecimal(units, scale);
    }

    /** For messages: {@code 12.50 USD}. */
    public String format(long units) {
        return amount(units).toPlainString() + " " + code;
    }

    /** Adds within the ledger's range, which is symmetric so that every sum can be negated. */
    public long add(String what, long a, long b) {
        long sum = a + b;
        if (((a ^ sum) & (b ^ sum)) < 0 || sum == Long.MIN_VALUE) {
            throw tooLarge(what);
        }
        return sum;
    }

    /** Whether the other is this asset, or a twin of the same currency. */
    public boolean paysOutLike(Asset other) {
        return code.equals(other.code) || (currency != null && currency.equals(other.currency));
    }

    /** How many units make the smallest amount that a bank can pay: a cent, for most currencies. */
    public long payoutStep() {
        return BigInteger.TEN.pow(Math.max(0, scale - payoutScale())).longValueExact();
    }

    /** A multiple of {@link #payoutStep}, with the decimals that a bank expects. */
    public BigDecimal payable(long units) {
        return amount(units).setScale(payoutScale(), RoundingMode.UNNECESSARY);
    }

    /** The least that a bank can pay and that covers an amount, at this asset's scale. */
    public BigDecimal upToPayable(BigDecimal amount) {
        return amount.setScale(Math.min(scale, payoutScale()), RoundingMode.UP)
                .setScale(scale, RoundingMode.UNNECESSARY);
    }

    private int payoutScale() {
        return currency == null ? scale : iso(currency).map(Asset::scale).orElse(scale);
    }

    private Refusal tooLarge(String what) {
        return new Refusal(
                Code.AMOUNT_OVERFLOW, what + " would be beyond the largest amount, " + format(Long.MAX_VALUE) + ".");
    }
}
