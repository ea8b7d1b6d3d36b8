package prorata.intake.salesfile;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import prorata.platform.table.Header;
import prorata.platform.table.Table;
import prorata.platform.table.TableRow;
import prorata.refusal.Refusal;

/**
 * Tells a total from a sale, and refuses a row that could be either. A label, the sum of the other rows, and a gap that
 * no sale has each point to a total, but none proves it alone.
 */
final class TotalRows {
    private static final Pattern TOTAL = Pattern.compile(
            "(?iu)(?:grand |sub[- ]?|net )?(?:totals?|sum|summe|gesamt(?:summe|betrag)?|zwischensumme|totaal|totale|totalt|summa|suma|somme|razem|celkem|итого|всего|合計|合计|총계|합계)"
                    + "(?:[ _](?:rows|amount|units|sales|général|general|[A-Z]{3}|\\([^()]*\\)))? ?:?");
    private static final Pattern TOTAL_AMONG_WORDS = Pattern.compile("(?i)\\b(?:(?:sub)?totals?|summe|ergebnis)\\b");

    private final Layout layout;
    private final RowsAbove above;
    private final long lastRowWithAmount;

    TotalRows(Layout layout, RowsAbove above, long lastRowWithAmount) {
        this.layout = layout;
        this.above = above;
        this.lastRowWithAmount = lastRowWithAmount;
    }

    static boolean isLabel(String cell) {
        return !cell.isEmpty()
                && Character.isLetter(cell.charAt(0))
                && TOTAL.matcher(cell).matches();
    }

    /** Whether the first row is enough like a total to be worth comparing with the rows below it. */
    static boolean mayBeOnTop(TableRow row) {
        return labelAnywhere(row) != null || (row.cell(0).isEmpty() && !row.hasAnyDate());
    }

    /** Whether the row is a total of the rows above it. */
    boolean isTotal(TableRow row, @Nullable BigDecimal amount, boolean dated) {
        String label = firstCell(row);
        boolean addsUp = amount != null
                && amount.signum() != 0
                && (isSum(amount, above.all()) || isSum(amount, above.section()));
        String labelOfRounded = amount != null && isNearSum(amount, above.all()) ? labelAnywhere(row) : null;
        if (isLabel(label)) {
            return dated
                    ? (addsUp || labelOfRounded != null || above.hasGapThatNoSaleHas(row)) && settleDoubt(row, label)
                    : amount == null
                            || addsUp
                            || (labelOfRounded != null && !hasOwnId(row, label))
                            || isUndatedTotal(row, label);
        }
        if (addsUp && ((dated || row.hasAnyDate()) ? isDatedSumATotal(row) : isBareSumATotal(row, label))) {
            return true;
        }
        return labelOfRounded != null && settleDoubt(row, labelOfRounded);
    }

    /** Whether the first row is a total of the rows below it, which may be only the largest of many. */
    boolean isTotalOnTop(TableRow row, BigDecimal amount, RowsAbove below) {
        String label = labelAnywhere(row);
        RowsAbove.Sums rest = below.all();
        if (rest.rows() == 0 || hasOwnId(row, requireNonNullElse(label, ""))) {
            return false;
        }
        boolean near = isNearSum(amount, rest);
        boolean gap = below.hasGapThatNoSaleHas(row);
        boolean undated = layout.dateOf(row) == null && !row.hasAnyDate();
        boolean labelLeads = undated && isLabel(firstCell(row));
        if ((near && undated && label != null) || (labelLeads && gap)) {
            return true;
        }
        boolean doubtful = (near && (label != null || gap)) || (labelLeads && amount.compareTo(rest.written()) >= 0);
        return doubtful && refuseUnlessLeftOut(row, "below", rest.written(), requireNonNullElse(label, firstCell(row)));
    }

    private static String firstCell(TableRow row) {
        for (String cell : row.cells()) {
            if (!cell.isEmpty()) {
                return cell;
            }
        }
        return "";
    }

    private static @Nullable String labelAnywhere(TableRow row) {
        return row.cells().stream().filter(TotalRows::isLabel).findFirst().orElse(null);
    }

    /** As near as it would be if each of several rows had been rounded, and within a hundredth. */
    static boolean isNearSum(BigDecimal amount, RowsAbove.Sums sums) {
        if (sums.rows() < 2 || amount.signum() == 0) {
            return false;
        }
        BigDecimal rounding = BigDecimal.valueOf(5 * sums.rows(), sums.written().scale() + 1)
                .add(BigDecimal.valueOf(5, amount.scale() + 1))
                .min(amount.abs().movePointLeft(2));
        return amount.subtract(sums.written()).abs().compareTo(rounding) <= 0;
    }

    private boolean isSum(BigDecimal amount, RowsAbove.Sums sums) {
        return amount.compareTo(sums.written()) == 0
                || (layout.options.refundWhen() != null && amount.compareTo(sums.taken()) == 0);
    }

    /** For a row with the label and some other amount than the sum. */
    private boolean isUndatedTotal(TableRow row, String label) {
        boolean lacksDate = layout.date != Header.NONE
                && (row.value(layout.date).isEmpty() || row.cell(layout.date).equals(label));
        return lacksDate
                || row.cell(layout.id).equals(label)
                || ((isLast(row) || above.hasGap(row)) && settleDoubt(row, label));
    }

    /** The date may come before the label. But a title with the word in it can follow one sale at the same price. */
    private boolean isDatedSumATotal(TableRow row) {
        boolean wordSuffices = above.section().rows() != 1 || above.hasGap(row);
        return row.cells().stream()
                .filter(cell -> isLabel(cell)
                        || (wordSuffices && TOTAL_AMONG_WORDS.matcher(cell).find()))
                .findFirst()
                .map(label -> settleDoubt(row, label))
                .orElse(false);
    }

    /** With no plain label, it takes a hint of one or the last place, and a gap. */
    private boolean isBareSumATotal(TableRow row, String label) {
        boolean hinted = TOTAL_AMONG_WORDS.matcher(label).find();
        boolean placed =
                isLast(row) && above.all().rows() > 1 && row.cell(0).chars().noneMatch(Character::isDigit);
        if (hasOwnId(row, label) || !(hinted || placed)) {
            return false;
        }
        return above.hasGapThatNoSaleHas(row) || ((hinted || above.hasGap(row)) && settleDoubt(row, label));
    }

    private boolean isLast(TableRow row) {
        return row.number() >= lastRowWithAmount;
    }

    /** Refuses a row that may be a total, unless an id shows that it is none or a filter lets it pass for one. */
    private boolean settleDoubt(TableRow row, String label) {
        RowsAbove.Sums sums = above.section().rows() > 0 ? above.section() : above.all();
        return !hasOwnId(row, label) && refuseUnlessLeftOut(row, "above", sums.written(), label);
    }

    private boolean refuseUnlessLeftOut(TableRow row, String side, BigDecimal sum, String label) {
        if (!layout.choice.meetsConditions(row)) {
            return true;
        }
        above.endSection();
        throw Table.invalid("The row with " + Refusal.quote(label) + " could be a total or a sale; the rows " + side
                + " it add up to " + sum.toPlainString()
                + ". If it is a total, remove it or leave it out with the option where; give the option id"
                + (layout.date == Header.NONE ? " or date" : "") + " if it is a sale.");
    }

    private boolean hasOwnId(TableRow row, String label) {
        return !row.value(layout.id).isEmpty() && !row.cell(layout.id).equals(label);
    }
}
