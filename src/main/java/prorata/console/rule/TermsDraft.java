package prorata.console.rule;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.console.page.Form;
import prorata.ledger.catalogue.Splits;
import prorata.ledger.governance.Fee;
import prorata.ledger.governance.Terms;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/**
 * A form's shares, fees, hold and tiers as text, so that it can come back with another row or a refusal and lose nothing.
 *
 * @param reserves whether each share has the fields of a reserve
 */
public record TermsDraft(
        List<ShareRow> shares, List<FeeRow> fees, String holdHours, boolean reserves, TiersDraft tiers) {
    private static final int MAX_SHARES = 100;
    private static final FeeRow NO_FEE = new FeeRow("", "", "");

    public static final TermsDraft BLANK = new TermsDraft(
            List.of(ShareRow.BLANK, ShareRow.BLANK, ShareRow.BLANK),
            List.of(),
            TypedTime.HOURS.format(Terms.DEFAULT_HOLD),
            false,
            TiersDraft.NONE);

    public record FeeRow(String payee, String amount, String asset) {
        Fee toFee() {
            return new Fee(new Name(payee), asset.toUpperCase(Locale.ROOT), Form.parseAmount(amount));
        }
    }

    public TermsDraft {
        if (shares.size() + tiers.shareCount() > MAX_SHARES || fees.size() > Terms.MAX_FEES) {
            throw new Refusal(
                    Code.LIMIT_REACHED,
                    "The form takes " + MAX_SHARES + " shares and " + Terms.MAX_FEES
                            + " fees. Propose more through the API.");
        }
    }

    public static TermsDraft of(Terms terms) {
        return new TermsDraft(
                ShareRow.of(terms.shares()),
                terms.fees().stream()
                        .map(fee -> new FeeRow(fee.payee().value(), fee.amount().toPlainString(), fee.asset()))
                        .toList(),
                TypedTime.HOURS.format(terms.hold()),
                terms.everyShare().anyMatch(share -> share.reserve() != null),
                TiersDraft.of(terms.tiers()));
    }

    public static TermsDraft of(Form form) {
        return new TermsDraft(
                ShareRow.of(form, ""),
                IntStream.range(0, form.all("fee_payee").size())
                        .mapToObj(i -> new FeeRow(
                                form.cell("fee_payee", i), form.cell("fee_amount", i), form.cell("fee_asset", i)))
                        .toList(),
                form.cell("hold", 0),
                !form.all("reserve_part").isEmpty(),
                TiersDraft.of(form));
    }

    /** Whether the button that was pressed only changes which fields the form has. */
    public static boolean isReshaped(Form form) {
        return form.text("add") != null || form.text("remove_tier") != null;
    }

    /** @param row what a button named add asks for; for another share of a tier, that tier's prefix */
    public TermsDraft withAnother(String row) {
        return switch (row) {
            case "share" -> new TermsDraft(plus(shares, ShareRow.BLANK), fees, holdHours, reserves, tiers);
            case "fee" -> new TermsDraft(shares, plus(fees, NO_FEE), holdHours, reserves, tiers);
            case "reserves" -> new TermsDraft(shares, fees, holdHours, true, tiers);
            case "tier" -> new TermsDraft(shares, fees, holdHours, reserves, tiers.withAnotherStep(shares));
            default -> new TermsDraft(shares, fees, holdHours, reserves, tiers.withAnotherShare(row));
        };
    }

    /** As an item's own. It says all, so whatever the item had beside these goes. */
    public Splits toSplits() {
        return new Splits(ShareRow.toShares(shares), toFees(), toHold(), null, null, null, tiers.toTiers());
    }

    List<Fee> toFees() {
        return IntStream.range(0, fees.size())
                .filter(i -> !fees.get(i).equals(NO_FEE))
                .mapToObj(i -> Form.at("Fee " + (i + 1), fees.get(i)::toFee))
                .toList();
    }

    @Nullable
    Duration toHold() {
        return holdHours.isEmpty() ? null : Form.at("Hold", () -> TypedTime.HOURS.parse(holdHours));
    }

    static <T> List<T> plus(List<T> rows, T another) {
        return Stream.concat(rows.stream(), Stream.of(another)).toList();
    }
}
