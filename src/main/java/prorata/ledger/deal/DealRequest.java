package prorata.ledger.deal;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.ledger.catalogue.Item;
import prorata.money.Fraction;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/**
 * @param items ids or aliases. Give at most one of the three lists
 * @param rate 100% if it is left out
 */
public record DealRequest(
        String name,
        Name payee,
        Name to,
        String asset,
        @Nullable List<Name> items,
        @Nullable List<String> groups,
        @Nullable List<Name> rules,
        @Nullable Fraction rate) {
    public static final int MAX_NAME = 255;
    public static final int MAX_COVERED = 1000;

    public DealRequest {
        Limits.text("name", name, MAX_NAME);
        if (Stream.of(items, groups, rules).filter(Objects::nonNull).count() > 1) {
            throw new Refusal(Code.INVALID_DEAL, "Give only one of items, groups and rules.");
        }
        requireSome("items", items);
        requireSome("groups", groups);
        requireSome("rules", rules);
        requireNonNullElse(groups, List.<String>of()).forEach(group -> Limits.text("groups", group, Item.MAX_TEXT));
        if (rate != null && (rate.equals(Fraction.ZERO) || rate.numerator().compareTo(rate.denominator()) > 0)) {
            throw new Refusal(Code.INVALID_DEAL, "rate is " + rate + ", and must be above 0% and at most 100%.");
        }
    }

    /** As much of a text as a deal's name can hold. */
    public static String nameFrom(String text) {
        return text.substring(0, text.offsetByCodePoints(0, Math.min(MAX_NAME, text.codePointCount(0, text.length()))));
    }

    private static void requireSome(String field, @Nullable List<?> list) {
        if (list == null) {
            return;
        }
        if (list.isEmpty()) {
            throw new Refusal(
                    Code.INVALID_DEAL,
                    field + " is empty. Name some, or leave it out to cover all the payee's earnings.");
        }
        Limits.count(field, list, 1, MAX_COVERED);
    }
}
