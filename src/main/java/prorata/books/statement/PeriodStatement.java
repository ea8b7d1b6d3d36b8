package prorata.books.statement;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.YearMonth;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/**
 * One payee's account of a period, as it stood at the close. It holds nobody else's part.
 *
 * @param name theirs, if they have one beside their id
 * @param house whether this is the business's own share
 * @param formerNames merged into this one by the close; their lines are included
 * @param balances by asset
 * @param items by asset, and then the largest first; likewise {@code channels}
 * @param months by asset, and then in order
 * @param currencies of those assets that count a currency under another code, as USD8 may count USD
 */
public record PeriodStatement(
        StatedPeriod period,
        Name payee,
        @Nullable String name,
        boolean house,
        List<Name> formerNames,
        SortedMap<String, StatedBalance> balances,
        List<ItemTotal> items,
        List<ChannelTotal> channels,
        List<MonthTotal> months,
        List<StatedDeal> deals,
        List<StatedReserve> reserves,
        SortedMap<String, String> currencies) {
    /** Or the asset itself, if it is not money. */
    public String currencyOf(String asset) {
        return currencies.getOrDefault(asset, asset);
    }

    /** What stands after an amount of that asset: its currency, with its code if another balance has that currency too. */
    public String unit(String asset) {
        String currency = currencyOf(asset);
        boolean alone = balances.keySet().stream()
                .noneMatch(other -> !other.equals(asset) && currencyOf(other).equals(currency));
        return alone || currency.equals(asset) ? currency : currency + " (" + asset + ")";
    }

    /**
     * @param id {@code open} for a preview
     * @param from the close before it, if there was one
     * @param to its own close; in a preview, now
     */
    public record StatedPeriod(
            String id, String name, @Nullable Instant from, Instant to) {
        public static final String OPEN = "open";

        public boolean previews() {
            return id.equals(OPEN);
        }
    }

    /**
     * With no item, it is all the rest: rewards, and sales under a rule, whose name is for operators.
     *
     * @param group its release or series
     */
    public record ItemTotal(
            @Nullable Name item,
            @Nullable String title,
            @Nullable String group,

            @JsonUnwrapped Subtotal sum) {
        public String label() {
            if (item != null) {
                return title == null ? item.value() : title;
            }
            return "Sales and other earnings";
        }
    }

    /** @param channel null for all the rest */
    public record ChannelTotal(
            @Nullable String channel, @JsonUnwrapped Subtotal sum) {
        public String label() {
            return channel == null ? "Other" : channel;
        }
    }

    /** @param month in which they occurred, in UTC, as in 2026-03; or {@code other}, for all the rest */
    public record MonthTotal(String month, @JsonUnwrapped Subtotal sum) {
        public static final String OTHER = "other";

        public Optional<YearMonth> yearMonth() {
            return month.equals(OTHER) ? Optional.empty() : Optional.of(YearMonth.parse(month));
        }
    }

    /** What the payee had yet to repay: {@code opening + charges - recouped = closing}. */
    public record StatedDeal(
            Id deal,
            String name,
            String asset,
            BigDecimal opening,
            BigDecimal charges,
            BigDecimal recouped,
            BigDecimal closing) {}

    /**
     * The part of {@code pending} that is kept in reserve.
     *
     * @param firstRelease when the first of it ends
     */
    public record StatedReserve(String asset, BigDecimal amount, Instant firstRelease, Instant lastRelease) {}
}
