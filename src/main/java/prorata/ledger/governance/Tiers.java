package prorata.ledger.governance;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.money.Fraction;
import prorata.refusal.Code;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/**
 * Other shares from some running totals on. Below the first step, the rule's own apply.
 *
 * @param asset the currency that counts, with its twins. With none, each currency has a total of its own
 * @param opening what was sold before the ledger's first sale
 * @param steps in a change to an item, none takes its tiers away
 */
public record Tiers(By by, @Nullable String asset, @Nullable BigDecimal opening, List<TierStep> steps) {
    public static final int MAX_STEPS = 20;

    private static final int MAX_DIGITS = 18;

    public enum By {
        AMOUNT,
        QUANTITY
    }

    public record TierStep(BigDecimal from, List<Share> shares) {}

    public Tiers {
        Limits.count("steps", steps, 0, MAX_STEPS);
        if (by == By.QUANTITY && asset != null) {
            throw invalid("asset is only for tiers by amount; leave it out.");
        }
        if (opening != null) {
            requireTotal("opening", opening);
        }
        for (int i = 0; i < steps.size(); i++) {
            requireTotal("steps[" + i + "].from", steps.get(i).from());
            if (i > 0 && steps.get(i).from().compareTo(steps.get(i - 1).from()) <= 0) {
                throw invalid(
                        "steps[" + i + "].from is " + steps.get(i).from().toPlainString() + ", but must be above the "
                                + steps.get(i - 1).from().toPlainString() + " of the step before it.");
            }
            Terms.requireWhole("steps[" + i + "].shares", steps.get(i).shares());
        }
    }

    /**
     * The shares of a sale that takes the total from one figure to another: each step's, by how much of that way is its.
     *
     * @param below those under the first step
     */
    public List<Share> between(List<Share> below, BigDecimal low, BigDecimal high) {
        Map<Share, Fraction> blend = new LinkedHashMap<>();
        List<Share> shares = below;
        BigDecimal start = low;
        for (TierStep step : steps) {
            if (step.from().compareTo(low) > 0) {
                if (step.from().compareTo(high) >= 0) {
                    break;
                }
                add(blend, shares, Fraction.of(step.from().subtract(start), high.subtract(low)));
                start = step.from();
            }
            shares = step.shares();
        }
        if (blend.isEmpty()) {
            return shares;
        }
        add(blend, shares, Fraction.of(high.subtract(start), high.subtract(low)));
        return blend.entrySet().stream()
                .map(each -> each.getKey().with(each.getValue()))
                .toList();
    }

    public Stream<Share> shares() {
        return steps.stream().flatMap(step -> step.shares().stream());
    }

    public String describe() {
        String unit = by == By.QUANTITY ? " sold" : asset == null ? "" : " " + asset;
        return steps.stream()
                .map(step -> "from " + step.from().toPlainString() + unit + ": "
                        + step.shares().stream().map(Share::describe).collect(Collectors.joining(", ")))
                .collect(Collectors.joining(
                        "; ", "", opening == null ? "" : "; counted from " + opening.toPlainString()));
    }

    private static void add(Map<Share, Fraction> blend, List<Share> shares, Fraction weight) {
        shares.forEach(
                share -> blend.merge(share.with(Fraction.ONE), share.share().times(weight), Fraction::plus));
    }

    private static void requireTotal(String field, BigDecimal total) {
        if (total.signum() < 0 || total.scale() > MAX_DIGITS || total.precision() - total.scale() > MAX_DIGITS) {
            throw invalid(
                    field + " must be zero or more, with at most " + MAX_DIGITS + " digits each side of the point.");
        }
    }

    private static Refusal invalid(String detail) {
        return new Refusal(Code.INVALID_RULE, detail);
    }
}
