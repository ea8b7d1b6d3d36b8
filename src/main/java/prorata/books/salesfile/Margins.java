package prorata.books.salesfile;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.BitSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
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
    private static final Pattern TOTAL_AMONG_WORDS = Pattern.compile("(?i)\\b(?:(?:sub)?totals?|summe|ergebnis)\\b");
    private static final int WORDS_IN_A_SENTENCE = 4;

    private final Layout layout;
    private final Formats formats;

    /** The columns that every row of data so far has filled. */
    private final BitSet alwaysFilled = new BitSet();

    private long rows;
    private long rowsOfSection;
    private BigDecimal sum = BigDecimal.ZERO;
    private BigDecimal sumOfSection = BigDecimal.ZERO;
    private boolean afterTotals;

    Margins(Layout layout, Formats formats) {
        this.layout = layout;
        this.formats = formats;
        alwaysFilled.set(0, layout.header.width());
    }

    static boolean isTotalLabel(String cell) {
        return TOTAL.matcher(cell).matches();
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
        boolean dated = WrittenDate.read(row.cell(layout.date)) != null;
        if (isTotal(row, amount, dated)) {
            afterTotals = true;
            endSection();
            return "totals";
        }
        if (!dated && row.number() > formats.lastRowWithAmount() && rows > 0 && isNote(row)) {
            return "below the data";
        }
        noteData(row, requireNonNullElse(amount, BigDecimal.ZERO));
        return null;
    }

    private boolean isTotal(TableRow row, @Nullable BigDecimal amount, boolean dated) {
        String label =
                row.cells().stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("");
        boolean addsUp = amount != null
                && amount.signum() != 0
                && (amount.compareTo(sum) == 0 || amount.compareTo(sumOfSection) == 0);
        boolean last = row.number() >= formats.lastRowWithAmount();
        if (isTotalLabel(label)) {
            if (dated) {
                return doubt(addsUp || gaps(row).anyMatch(column -> !layout.roles.containsValue(column)), row, label);
            }
            boolean lacksDate = layout.date != Header.NONE
                    && (row.value(layout.date).isEmpty()
                            || row.cell(layout.date).equals(label));
            return amount == null
                    || addsUp
                    || lacksDate
                    || row.cell(layout.id).equals(label)
                    || doubt(last || gaps(row).findAny().isPresent(), row, label);
        }
        if (!addsUp) {
            return false;
        }
        if (row.cells().stream().anyMatch(cell -> WrittenDate.read(cell) != null)) {
            // The date may come before the label. A title with the word in it can follow one sale at the same price.
            return row.cells().stream()
                    .filter(cell -> isTotalLabel(cell)
                            || (TOTAL_AMONG_WORDS.matcher(cell).find()
                                    && (rowsOfSection != 1
                                            || gaps(row).findAny().isPresent())))
                    .findFirst()
                    .map(cell -> doubt(true, row, cell))
                    .orElse(false);
        }
        if (hasOwnId(row, label)) {
            return false;
        }
        // With no plain label, it takes the right sum and a gap that no sale has. A sale may leave a role empty.
        boolean hinted = TOTAL_AMONG_WORDS.matcher(label).find();
        boolean placed = hinted || (last && rows > 1 && row.cell(0).chars().noneMatch(Character::isDigit));
        if (placed && gaps(row).anyMatch(column -> !layout.roles.containsValue(column))) {
            return true;
        }
        return doubt(placed && (hinted || gaps(row).findAny().isPresent()), row, label);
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

    /** Refuses a row that looks like a total, unless an id shows it to be a sale or a filter leaves it out anyway. */
    private boolean doubt(boolean looksLikeTotal, TableRow row, String label) {
        if (looksLikeTotal && !hasOwnId(row, label)) {
            if (layout.filters.stream().anyMatch(filter -> !filter.condition().admits(row.value(filter.column())))) {
                return true;
            }
            BigDecimal above = rowsOfSection > 0 ? sumOfSection : sum;
            endSection();
            throw Table.invalid("The row with " + Refusal.quote(label)
                    + " could be a total or a sale; the rows above it add up to " + above.toPlainString()
                    + ". If it is a total, remove it or leave it out with the option where; give the option id"
                    + (layout.date == Header.NONE ? " or date" : "") + " if it is a sale.");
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
        rowsOfSection++;
        afterTotals = false;
        sum = sum.add(amount);
        sumOfSection = sumOfSection.add(amount);
        for (int column = alwaysFilled.nextSetBit(0); column >= 0; column = alwaysFilled.nextSetBit(column + 1)) {
            alwaysFilled.set(column, !row.value(column).isEmpty());
        }
    }
}
