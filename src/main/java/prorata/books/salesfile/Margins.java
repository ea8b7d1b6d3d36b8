package prorata.books.salesfile;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.BitSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import prorata.books.table.Figure;
import prorata.books.table.Header;
import prorata.books.table.Table;
import prorata.books.table.TableRow;
import prorata.books.table.WrittenDate;
import prorata.refusal.Refusal;

/** Tells the rows that are not data: titles, blank rows, repeated headers, totals and notes. Give it every row in order. */
final class Margins {
    private static final Pattern TOTAL = Pattern.compile(
            "(?iu)(?:grand |sub[- ]?|net )?(?:totals?|sum|summe|gesamt(?:summe|betrag)?|zwischensumme|totaal|totale|totalt|summa|suma|somme|razem|celkem|итого|всего|合計|合计|총계|합계)"
                    + "(?:[ _](?:rows|amount|units|sales|général|general|[A-Z]{3}|\\([^()]*\\)))? ?:?");
    private static final int WORDS_IN_A_SENTENCE = 4;

    private final Layout layout;
    private final Formats formats;

    /** The columns that every row of data so far has filled. */
    private final BitSet alwaysFilled = new BitSet();

    private long rows;
    private BigDecimal sum = BigDecimal.ZERO;
    private BigDecimal sumOfSection = BigDecimal.ZERO;
    private boolean afterTotals;

    Margins(Layout layout, Formats formats) {
        this.layout = layout;
        this.formats = formats;
        alwaysFilled.set(0, layout.header.width());
    }

    /** What the row is, or null if it is data. Refuses a row that could be either a sale or a total. */
    @Nullable
    String kindOf(TableRow row) {
        long header = layout.header.row().number();
        if (row.cells().isEmpty()) {
            return "blank";
        }
        if (row.number() < header) {
            return "above the header";
        }
        if (layout.header.isRepeatedBy(row)) {
            return "repeats the header";
        }
        BigDecimal amount = amountOf(row);
        if (WrittenDate.read(row.cell(layout.date)) == null) {
            if (isTotal(row, amount)) {
                afterTotals = true;
                sumOfSection = BigDecimal.ZERO;
                return "totals";
            }
            if (row.number() > formats.lastRowWithAmount() && rows > 0 && isNote(row)) {
                return "below the data";
            }
        }
        noteData(row, requireNonNullElse(amount, BigDecimal.ZERO));
        return null;
    }

    private boolean isTotal(TableRow row, @Nullable BigDecimal amount) {
        boolean addsUp =
                amount != null && rows > 0 && (amount.compareTo(sum) == 0 || amount.compareTo(sumOfSection) == 0);
        boolean last = row.number() >= formats.lastRowWithAmount();
        boolean sparse = rows > 0
                && alwaysFilled.stream().anyMatch(column -> row.value(column).isEmpty());
        String label =
                row.cells().stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("");
        if (!TOTAL.matcher(label).matches()) {
            // With no known label, it takes the right sum and a gap that no sale has.
            return addsUp && last && rows > 1 && sparse && !row.cell(0).matches(".*[0-9].*") && !hasOwnId(row, label);
        }
        boolean undated = layout.date != Header.NONE
                && (row.value(layout.date).isEmpty() || row.cell(layout.date).equals(label));
        if (amount == null || addsUp || undated || row.cell(layout.id).equals(label)) {
            return true;
        }
        if (layout.date == Header.NONE && !hasOwnId(row, label) && (last || sparse)) {
            throw Table.invalid("The row is labelled " + Refusal.quote(label) + ", but the rows above it add up to "
                    + sum.toPlainString()
                    + ". Remove it if it is a total, or give the option date or id if it is a sale.");
        }
        return false;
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
                        && row.figure(0) == null
                        && WrittenDate.read(text) == null
                        && (text.chars().noneMatch(Character::isLetterOrDigit)
                                || words >= WORDS_IN_A_SENTENCE
                                || (words > 1 && layout.header.width() > 2)));
    }

    private @Nullable BigDecimal amountOf(TableRow row) {
        BigDecimal product = BigDecimal.ONE;
        for (int column : layout.amount) {
            Figure figure = row.figure(column);
            BigDecimal factor = figure == null ? null : formats.valueOf(figure, column);
            if (factor == null) {
                return null;
            }
            product = product.multiply(factor);
        }
        return product;
    }

    private void noteData(TableRow row, BigDecimal amount) {
        rows++;
        afterTotals = false;
        sum = sum.add(amount);
        sumOfSection = sumOfSection.add(amount);
        for (int column = alwaysFilled.nextSetBit(0); column >= 0; column = alwaysFilled.nextSetBit(column + 1)) {
            alwaysFilled.set(column, !row.value(column).isEmpty());
        }
    }
}
