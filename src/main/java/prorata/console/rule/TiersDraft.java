package prorata.console.rule;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import prorata.console.page.Form;
import prorata.ledger.governance.Tiers;
import prorata.platform.value.Words;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** A form's tiers as text. With no steps, it has none. */
public record TiersDraft(String by, String asset, String opening, List<StepRows> steps) {
    static final TiersDraft NONE = new TiersDraft("", "", "", List.of());

    private static final Pattern STEP_FIELD = Pattern.compile("steps\\[([0-9]+)]\\.(from|shares)");

    public record StepRows(String from, List<ShareRow> shares) {
        Tiers.TierStep toStep() {
            if (from.isEmpty()) {
                throw Refusal.malformed("Fill in the total from which it applies, or remove it.");
            }
            return new Tiers.TierStep(Form.parseAmount(from), ShareRow.toShares(shares));
        }
    }

    public TiersDraft {
        if (steps.size() > Tiers.MAX_STEPS) {
            throw new Refusal(Code.LIMIT_REACHED, "There can be " + Tiers.MAX_STEPS + " tiers at most.");
        }
    }

    static TiersDraft of(@Nullable Tiers tiers) {
        return tiers == null
                ? NONE
                : new TiersDraft(
                        Words.of(tiers.by()),
                        Objects.toString(tiers.asset(), ""),
                        tiers.opening() == null ? "" : tiers.opening().toPlainString(),
                        tiers.steps().stream()
                                .map(step -> new StepRows(step.from().toPlainString(), ShareRow.of(step.shares())))
                                .toList());
    }

    /** Without the step that a button named remove_tier names. */
    static TiersDraft of(Form form) {
        return new TiersDraft(
                form.cell("tier_by", 0),
                form.cell("tier_asset", 0),
                form.cell("tier_opening", 0),
                IntStream.range(0, form.all("tier_from").size())
                        .filter(i -> !prefix(i).equals(form.text("remove_tier")))
                        .mapToObj(i -> new StepRows(form.cell("tier_from", i), ShareRow.of(form, prefix(i))))
                        .toList());
    }

    /** What the names of a step's fields begin with, and the value of its buttons. */
    public static String prefix(int step) {
        return "tier" + step + "_";
    }

    /** A new step starts as a copy of the one below it, since mostly only the rates differ. */
    TiersDraft withAnotherStep(List<ShareRow> own) {
        List<ShareRow> below =
                steps.isEmpty() ? own : steps.get(steps.size() - 1).shares();
        List<ShareRow> filled = below.stream().filter(row -> !row.isBlank()).toList();
        return new TiersDraft(
                by, asset, opening, TermsDraft.plus(steps, new StepRows("", filled.isEmpty() ? below : filled)));
    }

    TiersDraft withAnotherShare(String prefix) {
        return new TiersDraft(
                by,
                asset,
                opening,
                IntStream.range(0, steps.size())
                        .mapToObj(i -> prefix(i).equals(prefix)
                                ? new StepRows(
                                        steps.get(i).from(),
                                        TermsDraft.plus(steps.get(i).shares(), ShareRow.BLANK))
                                : steps.get(i))
                        .toList());
    }

    int shareCount() {
        return steps.stream().mapToInt(step -> step.shares().size()).sum();
    }

    /** With no steps, it takes an item's tiers away. */
    Tiers toTiers() {
        if (steps.isEmpty()) {
            return new Tiers(Tiers.By.AMOUNT, null, null, List.of());
        }
        Tiers.By counted = Form.at("Tiers", () -> Words.parse(Tiers.By.class, by));
        if (counted == Tiers.By.QUANTITY && !asset.isEmpty()) {
            throw Refusal.malformed("Tiers that count copies have no currency; leave it blank.");
        }
        BigDecimal before = opening.isEmpty() ? null : Form.at("Sold before", () -> Form.parseAmount(opening));
        List<Tiers.TierStep> read = IntStream.range(0, steps.size())
                .mapToObj(i -> Form.at("Tier " + (i + 1), steps.get(i)::toStep))
                .toList();
        try {
            return new Tiers(counted, asset.isEmpty() ? null : asset.toUpperCase(Locale.ROOT), before, read);
        } catch (Refusal refusal) {
            throw new Refusal(
                    refusal.code(),
                    STEP_FIELD
                            .matcher(refusal.detail())
                            .replaceAll(field -> (field.group(2).equals("from") ? "The start" : "The shares")
                                    + " of tier " + (Integer.parseInt(field.group(1)) + 1)));
        }
    }
}
