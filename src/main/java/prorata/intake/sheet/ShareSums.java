package prorata.intake.sheet;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import prorata.intake.sheet.SheetWarning.SheetWarningCode;
import prorata.ledger.governance.Share;
import prorata.money.Fraction;
import prorata.platform.table.Table;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** Says what an item's shares mean: the reading in which they come to 100%, or else leave something for the rest. */
final class ShareSums {
    private final @Nullable Name rest;
    private final boolean sheetHasPercentages;
    private final SheetWarnings warnings;

    /** @param sheetHasPercentages whether any plain number in the sheet is above 1 */
    ShareSums(@Nullable Name rest, boolean sheetHasPercentages, SheetWarnings warnings) {
        this.rest = rest;
        this.sheetHasPercentages = sheetHasPercentages;
        this.warnings = warnings;
    }

    /** Null if there are none, and nobody takes the rest. */
    @Nullable
    List<Share> of(Name item, List<ShareLine> lines) {
        if (lines.isEmpty()) {
            return rest == null ? null : List.of(new Share(rest, null, null, Fraction.ONE));
        }
        List<WrittenShare> written = lines.stream().map(ShareLine::share).toList();
        long plain = written.stream().filter(WrittenShare::plain).count();
        boolean mayBeOfOne = plain > 0 && written.stream().noneMatch(WrittenShare::isPlainAboveOne);
        boolean inDoubt = mayBeOfOne && sheetHasPercentages && rest != null;
        // A lone 1 is the whole, but among percentages it may as well be 1% and the rest.
        if (!inDoubt || written.size() > 1) {
            for (boolean ofOne : mayBeOfOne ? List.of(true, false) : List.of(false)) {
                List<Fraction> typed = asTyped(written, ofOne);
                if (sum(typed).equals(Fraction.ONE)) {
                    return shares(lines, typed);
                }
                List<Fraction> exact =
                        written.stream().map(share -> share.unrounded(ofOne)).toList();
                if (sum(exact).equals(Fraction.ONE)) {
                    warnings.add(SheetWarningCode.ROUNDED_SHARES, Refusal.quote(item));
                    return shares(lines, exact);
                }
            }
        }
        if (inDoubt) {
            throw Table.invalid(describe(item, lines) + " could be percentages or parts of 1, and the rest differs with"
                    + " that. Write them with a % sign.");
        }
        return withRest(item, lines, asTyped(written, mayBeOfOne), mayBeOfOne);
    }

    private List<Share> withRest(Name item, List<ShareLine> lines, List<Fraction> typed, boolean ofOne) {
        Fraction sum = sum(typed);
        BigInteger missing = sum.denominator().subtract(sum.numerator());
        if (rest == null || missing.signum() < 0) {
            throw Table.invalid(describe(item, lines) + " come to " + sum + ", and must come to 100%."
                    + (missing.signum() < 0 ? "" : " Mend them, or name a payee in the option rest."));
        }
        // The sum would have shown up a row that was pasted twice.
        if (lines.stream().map(ShareLine::content).distinct().count() < lines.size()) {
            throw Table.invalid(
                    describe(item, lines) + " give a payee the same share twice. Remove one, or add them up.");
        }
        if (ofOne) {
            warnings.add(SheetWarningCode.SHARES_OF_ONE, Refusal.quote(item));
        }
        List<Share> shares = new ArrayList<>(shares(lines, typed));
        Fraction left = new Fraction(missing, sum.denominator());
        for (int i = 0; i < shares.size(); i++) {
            if (rest.equals(shares.get(i).payee())) {
                shares.set(i, share(rest, null, shares.get(i).share().plus(left)));
                return shares;
            }
        }
        shares.add(share(rest, null, left));
        return shares;
    }

    /** A workbook holds =1/3 to more digits than a share can have. */
    private static List<Fraction> asTyped(List<WrittenShare> written, boolean ofOne) {
        return written.stream()
                .map(share -> share.value(ofOne).canBeWritten() ? share.value(ofOne) : share.unrounded(ofOne))
                .toList();
    }

    private static List<Share> shares(List<ShareLine> lines, List<Fraction> fractions) {
        return IntStream.range(0, lines.size())
                .mapToObj(i -> share(lines.get(i).payee(), lines.get(i).role(), fractions.get(i)))
                .toList();
    }

    private static Share share(@Nullable Name payee, @Nullable Name role, Fraction fraction) {
        if (!fraction.canBeWritten()) {
            throw Table.invalid("The share " + Refusal.quote(fraction)
                    + " is too fine. Give percentages with up to 10 decimals, or fractions such as 1/3.");
        }
        return role == null ? new Share(payee, null, null, fraction) : new Share(null, role, payee, fraction);
    }

    private static Fraction sum(List<Fraction> fractions) {
        return fractions.stream().reduce(Fraction.ZERO, Fraction::plus);
    }

    private static String describe(Name item, List<ShareLine> lines) {
        long first = lines.get(0).row();
        long last = lines.get(lines.size() - 1).row();
        return "The shares of " + Refusal.quote(item) + (first == last ? "" : " in rows " + first + " to " + last)
                + ", "
                + Refusal.quote(lines.stream().map(line -> line.share().text()).collect(Collectors.joining(" + ")))
                + ",";
    }
}
