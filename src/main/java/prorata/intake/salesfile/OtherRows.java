package prorata.intake.salesfile;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.BitSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import prorata.platform.table.Header;
import prorata.platform.table.Table;
import prorata.platform.table.TableRow;
import prorata.platform.table.WrittenDate;
import prorata.platform.table.WrittenNumber;
import prorata.refusal.Refusal;

/** Tells the rows that are not data: titles, blank rows, repeated headers, totals and notes. Give it every row in order. */
final class OtherRows {
    private static final Pattern TOTAL = Pattern.compile(
            "(?iu)(?:grand |sub[- ]?|net )?(?:totals?|sum|summe|gesamt(?:summe|betrag)?|zwischensumme|totaal|totale|totalt|summa|suma|somme|razem|celkem|итого|всего|合計|合计|총계|합계)"
                    + "(?:[ _](?:rows|amount|units|sales|général|general|[A-Z]{3}|\\([^()]*\\)))? ?:?");
    private static final Pattern TOTAL_AMONG_WORDS = Pattern.compile("(?i)\\b(?:(?:sub)?totals?|summe|ergebnis)\\b");
    private static final int WORDS_IN_A_SENTENCE = 4;

    private final Layout layout;
    private final ColumnFormats formats;
    private final long lastRowWithAmount;

    /** The columns that every row of data so far has filled. */
    private final BitSet alwaysFilled = new BitSet();

    private long rows;
    private long rowsOfSection;
    private BigDecimal sum = BigDecimal.ZERO;
    private BigDecimal sumOfSection = BigDecimal.ZERO;
    private boolean afterTotals;

    OtherRows(Layout layout, ColumnFormats formats, long lastRowWithAmount) {
        this.layout = layout;
        this.formats = formats;
        this.lastRowWithAmount = lastRowWithAmount;
        alwaysFilled.set(0, layout.header.width());
    }

    static boolean isTotalLabel(String cell) {
        return TOTAL.matcher(cell).matches();
    }

    /** What the row is, or null if it is data. Refuses a row that could be either a sale or a total. */
    @Nullable
    String kindOf(TableRow row) {
        if (row.cells().isEmpty()) {
            return "blank";
        }
        if (row.number() < layout.header.row().number()) {
            return "above the header";
        }
        if (layout.header.isRepeatedBy(row)) {
            return "repeats the header";
        }
        BigDecimal amount = amountOf(row);
        boolean dated = layout.dateOf(row) != null;
        if (isTotal(row, amount, dated)) {
            afterTotals = true;
            endSection();
            return "totals";
        }
        if (!dated && row.number() > lastRowWithAmount && rows > 0 && isNote(row)) {
            return "below the data";
        }
        noteData(row, requireNonNullElse(amount, BigDecimal.ZERO));
        return null;
    }

    /** A label, the sum of the rows above, and a gap that no sale has each point to a total, but none proves it alone. */
    private boolean isTotal(TableRow row, @Nullable BigDecimal amount, boolean dated) {
        String label =
                row.cells().stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("");
        boolean addsUp = amount != null
                && amount.signum() != 0
                && (amount.compareTo(sum) == 0 || amount.compareTo(sumOfSection) == 0);
        if (isTotalLabel(label)) {
            return dated
                    ? (addsUp || hasGapThatNoSaleHas(row)) && settleDoubt(row, label)
                    : amount == null || addsUp || isUndatedTotal(row, label);
        }
        if (!addsUp) {
            return false;
        }
        boolean hasAnyDate = dated || row.cells().stream().anyMatch(cell -> WrittenDate.read(cell) != null);
        return hasAnyDate ? isDatedSumATotal(row) : isBareSumATotal(row, label);
    }

    /** For a row with the label and some other amount than the sum. */
    private boolean isUndatedTotal(TableRow row, String label) {
        boolean lacksDate = layout.date != Header.NONE
                && (row.value(layout.date).isEmpty() || row.cell(layout.date).equals(label));
        return lacksDate
                || row.cell(layout.id).equals(label)
                || ((isLast(row) || hasGap(row)) && settleDoubt(row, label));
    }

    /** The date may come before the label. But a title with the word in it can follow one sale at the same price. */
    private boolean isDatedSumATotal(TableRow row) {
        boolean wordSuffices = rowsOfSection != 1 || hasGap(row);
        return row.cells().stream()
                .filter(cell -> isTotalLabel(cell)
                        || (wordSuffices && TOTAL_AMONG_WORDS.matcher(cell).find()))
                .findFirst()
                .map(label -> settleDoubt(row, label))
                .orElse(false);
    }

    /** With no plain label, it takes a hint of one or the last place, and a gap. */
    private boolean isBareSumATotal(TableRow row, String label) {
        boolean hinted = TOTAL_AMONG_WORDS.matcher(label).find();
        boolean placed = isLast(row) && rows > 1 && row.cell(0).chars().noneMatch(Character::isDigit);
        if (hasOwnId(row, label) || !(hinted || placed)) {
            return false;
        }
        return hasGapThatNoSaleHas(row) || ((hinted || hasGap(row)) && settleDoubt(row, label));
    }

    private boolean isLast(TableRow row) {
        return row.number() >= lastRowWithAmount;
    }

    private boolean hasGap(TableRow row) {
        return gaps(row).findAny().isPresent();
    }

    /** A sale may leave a role empty. */
    private boolean hasGapThatNoSaleHas(TableRow row) {
        return gaps(row).anyMatch(column -> !layout.roles.containsValue(column));
    }

    /** The columns that this row is the first to leave empty. */
    private IntStream gaps(TableRow row) {
        return alwaysFilled.stream()
                .filter(column -> rows > 0 && row.value(column).isEmpty());
    }

    private void endSection() {
        rowsOfSection = 0;
        sumOfSection = BigDecimal.ZERO;
    }

    /** Refuses a row that may be a total, unless an id shows that it is none or a filter lets it pass for one. */
    private boolean settleDoubt(TableRow row, String label) {
        if (hasOwnId(row, label)) {
            return false;
        }
        if (!layout.filters.stream().allMatch(filter -> filter.admits(row))) {
            return true;
        }
        BigDecimal above = rowsOfSection > 0 ? sumOfSection : sum;
        endSection();
        throw Table.invalid("The row with " + Refusal.quote(label)
                + " could be a total or a sale; the rows above it add up to " + above.toPlainString()
                + ". If it is a total, remove it or leave it out with the option where; give the option id"
                + (layout.date == Header.NONE ? " or date" : "") + " if it is a sale.");
    }

    private boolean hasOwnId(TableRow row, String label) {
        return !row.value(layout.id).isEmpty() && !row.cell(layout.id).equals(label);
    }

    /** A last row that was cut short must not pass for a note. */
    private boolean isNote(TableRow row) {
        String text = row.cell(0);
        int words = text.split(" ", -1).length;
        return (afterTotals
                        && layout.amount.stream()
                                .allMatch(column -> row.value(column).isEmpty()))
                || (row.cells().size() == 1
                        && row.numberAt(0) == null
                        && WrittenDate.read(text) == null
                        && (text.chars().noneMatch(Character::isLetterOrDigit)
                                || words >= WORDS_IN_A_SENTENCE
                                || (words > 1 && layout.header.width() > 2)));
    }

    private @Nullable BigDecimal amountOf(TableRow row) {
        BigDecimal product = BigDecimal.ONE;
        for (int column : layout.amount) {
            WrittenNumber number = row.numberAt(column);
            BigDecimal factor = number == null ? null : formats.valueOf(number, column);
            if (factor == null) {
                return null;
            }
            product = product.multiply(factor);
        }
        return product;
    }

    private void noteData(TableRow row, BigDecimal amount) {
        rows++;
        rowsOfSection++;
        afterTotals = false;
        sum = sum.add(amount);
        sumOfSection = sumOfSection.add(amount);
        for (int column = alwaysFilled.nextSetBit(0); column >= 0; column = alwaysFilled.nextSetBit(column + 1)) {
            alwaysFilled.set(column, !row.value(column).isEmpty());
        }
    }
}
