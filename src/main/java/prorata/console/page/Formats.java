package prorata.console.page;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import prorata.money.Asset;
import prorata.platform.value.Times;
import prorata.platform.value.Words;

/** How values read on a page. Amounts keep every digit of their scale unless their asset is given, and times are in UTC. */
public final class Formats {
    public static final Formats SHOW = new Formats(List.of());

    private static final String NOTHING = "—";
    private static final DateTimeFormatter DAY = DateTimeFormatter.ofPattern("d MMM uuuu", Locale.ENGLISH);
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("d MMM uuuu, HH:mm", Locale.ENGLISH).withZone(ZoneOffset.UTC);

    private final Map<String, Asset> fine;

    /** @param fine the assets that count a currency in fractions of a cent */
    Formats(List<Asset> fine) {
        this.fine = fine.stream().collect(Collectors.toMap(Asset::code, asset -> asset));
    }

    /** A fine asset's is cut to whole cents, as a payout is. Below 1 the fraction matters, and stays. */
    public String amount(@Nullable BigDecimal amount, @Nullable String asset) {
        Asset known = fine.get(asset);
        return amount == null || known == null ? amount(amount) : cut(amount, known);
    }

    /** For an exact sum of a file's rows, which may be finer than any asset. Below 1 it keeps two digits. */
    public String about(BigDecimal sum, String asset) {
        BigDecimal brief =
                sum.abs().compareTo(BigDecimal.ONE) < 0 ? sum.round(new MathContext(2, RoundingMode.DOWN)) : sum;
        return Asset.iso(requireNonNull(unit(asset)))
                .map(currency -> cut(brief, currency))
                .orElseGet(() -> amount(sum));
    }

    private String cut(BigDecimal amount, Asset asset) {
        int usual = asset.payable(0).scale();
        return amount(amount.setScale(
                amount.abs().compareTo(BigDecimal.ONE) < 0
                        ? Math.max(usual, amount.stripTrailingZeros().scale())
                        : usual,
                RoundingMode.DOWN));
    }

    /** What stands after an amount: for a twin, its currency. */
    public @Nullable String unit(@Nullable String asset) {
        Asset known = fine.get(asset);
        return known == null ? asset : known.currency();
    }

    public String money(BigDecimal amount, String asset) {
        return amount(amount, asset) + " " + unit(asset);
    }

    /** Where one is chosen, a twin must still differ from its currency. */
    public String asset(String code) {
        return code.equals(unit(code)) ? code : unit(code) + " (" + code + ")";
    }

    public String amount(@Nullable BigDecimal amount) {
        if (amount == null) {
            return NOTHING;
        }
        String digits = String.format(Locale.ENGLISH, "%,." + Math.max(0, amount.scale()) + "f", amount.abs());
        return amount.signum() < 0 ? "−" + digits : digits;
    }

    public String change(BigDecimal amount) {
        return (amount.signum() > 0 ? "+" : "") + amount(amount);
    }

    public String change(BigDecimal amount, String asset) {
        return (amount.signum() > 0 ? "+" : "") + amount(amount, asset);
    }

    /** The style of an amount. */
    public String sign(@Nullable BigDecimal amount) {
        if (amount == null || amount.signum() == 0) {
            return "zero";
        }
        return amount.signum() < 0 ? "minus" : "plus";
    }

    public String number(long number) {
        return amount(BigDecimal.valueOf(number));
    }

    public String count(long number, String noun) {
        return number(number) + " " + noun + (number == 1 ? "" : "s");
    }

    public String day(LocalDate day) {
        return DAY.format(day);
    }

    public String day(Instant time) {
        return day(Times.day(time));
    }

    public String time(@Nullable Instant time) {
        return time == null ? NOTHING : TIME.format(time);
    }

    public String duration(Duration duration) {
        if (duration.isZero()) {
            return "none";
        }
        if (duration.equals(Duration.ofDays(duration.toDays()))) {
            return count(duration.toDays(), "day");
        }
        if (duration.equals(Duration.ofHours(duration.toHours()))) {
            return count(duration.toHours(), "hour");
        }
        return duration.equals(Duration.ofMinutes(duration.toMinutes()))
                ? count(duration.toMinutes(), "minute")
                : duration.toString();
    }

    /** A constant or a code as words: {@code Needs review}. */
    public String word(Object value) {
        String text = code(value).replace('_', ' ').replace('.', ' ');
        return text.equals("ok") ? "OK" : text.substring(0, 1).toUpperCase(Locale.ROOT) + text.substring(1);
    }

    /** As the API spells it. The style sheet colours states by this. */
    public String code(Object value) {
        return value instanceof Enum<?> constant ? Words.of(constant) : value.toString();
    }
}
