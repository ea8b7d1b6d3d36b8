package prorata.intake.salesfile;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.money.Asset;
import prorata.platform.table.Header;
import prorata.platform.table.Scratch;
import prorata.platform.table.Table;
import prorata.platform.table.TableRow;
import prorata.platform.table.WrittenPeriod;
import prorata.refusal.Refusal;

/** A file whose layout and formats are settled. Read it once, and then ask what was passed over. */
public final class SalesFile {
    @FunctionalInterface
    public interface Visitor {
        /**
         * @param written the cells that say which sale it is: as a rule all, as the file has them
         * @param row null if it is bad or left out
         */
        void accept(TableRow written, @Nullable SalesRow row);
    }

    private final Table table;
    private final Layout layout;
    private final Function<String, Asset> assets;
    private final ColumnFormats formats;
    private final ShiftedRows shifted;
    private final EncodingCheck encoding;
    private final TitlePeriod title = new TitlePeriod();
    private final @Nullable WrittenPeriod period;
    private final CellReader cells;
    private final @Nullable OrderTotals orders;
    private final Faults faults = new Faults();
    private final Remarks skippedRows = new Remarks();
    private final Remarks otherRows = new Remarks();
    private List<Warning> warnings = List.of();
    private long lastRowWithAmount;
    private long rows;

    /** Makes the first pass. */
    SalesFile(Table table, Scratch scratch, Layout layout, Function<String, Asset> assets) {
        this.table = table;
        this.layout = layout;
        this.assets = assets;
        this.formats = new ColumnFormats(layout);
        this.shifted = new ShiftedRows(layout);
        this.encoding = new EncodingCheck(layout, table.encodingGuess());
        table.readAll(this::survey);
        encoding.requireUsedColumnsLegible();
        String given = layout.options.period();
        this.period = given != null
                ? FileOptions.periodOf(given)
                : title.found(layout.preset == null ? null : layout.preset.dateOrder())
                        .orElse(null);
        this.cells = new CellReader(layout, formats, periodOfRows(layout, period));
        this.orders = layout.orderTotal == Header.NONE ? null : new OrderTotals(table, scratch, cells);
    }

    /** For a reader to whom the text of every column matters, and not just of those that the options name. */
    public void requireAllLegible() {
        encoding.requireAllLegible();
    }

    /** Gives every row of data. Amounts are at their asset's scale, except under {@code round=carry}. */
    public void read(Visitor visitor) {
        read(visitor, layout.options.round() == FileOptions.Round.CARRY);
    }

    /** As {@link #read}, but no amount is rounded, or refused for being finer than its asset. */
    public void readExactly(Visitor visitor) {
        read(visitor, true);
    }

    /**
     * The period that the option gives, or else the one named above the header, in its {@linkplain
     * WrittenPeriod#canonical canonical spelling}. It is known before the file is read.
     */
    public @Nullable String period() {
        return period == null ? null : period.canonical();
    }

    /** What reading the file gave cause to doubt. */
    public List<Warning> warnings() {
        return warnings;
    }

    public Layout layout() {
        return layout;
    }

    public ColumnFormats formats() {
        return formats;
    }

    public long rows() {
        return rows;
    }

    /** Whoever reads the file adds the faults that they find. */
    public Faults faults() {
        return faults;
    }

    public List<Remark> skippedRows() {
        return skippedRows.all();
    }

    /** Titles, blank rows, totals and the like, which are not among the {@link #rows}. */
    public List<Remark> otherRows() {
        return otherRows.all();
    }

    /** A title dates the rows only of a provider's report that is known to have its period there. */
    private static @Nullable WrittenPeriod periodOfRows(Layout layout, @Nullable WrittenPeriod period) {
        boolean needed =
                layout.date == Header.NONE && layout.preset != null && Boolean.TRUE.equals(layout.preset.needsPeriod());
        if (needed && period == null) {
            throw Refusal.malformed("The option period is required, such as period=2025-06. This report has no dates,"
                    + " and without one a row could not be told from the same row of another month.");
        }
        return needed || layout.options.period() != null ? period : null;
    }

    private void survey(TableRow row) {
        encoding.survey(row);
        if (row.number() < layout.header.row().number()) {
            title.survey(row);
        } else if (row.number() > layout.header.row().number()) {
            formats.survey(row);
            if (layout.anyAmount(column -> row.numberAt(column) != null)) {
                lastRowWithAmount = row.number();
                shifted.survey(row);
            }
        }
    }

    private void read(Visitor visitor, boolean keepsFractions) {
        OtherRows others = new OtherRows(table, cells, lastRowWithAmount);
        SalesRowReader reader = new SalesRowReader(cells, orders, assets, skippedRows, keepsFractions);
        FillDown fillDown = new FillDown(layout.filledDown);
        table.readAll(row -> {
            if (row.number() != layout.header.row().number() && isData(others, row)) {
                rows++;
                TableRow filled = fillDown.fill(row);
                visitor.accept(layout.identifying(row, filled), understand(reader, row, filled));
            }
        });
        warnings = Stream.concat(reader.warnings(), others.warnings()).toList();
    }

    private boolean isData(OtherRows others, TableRow row) {
        try {
            String kind = others.kindOf(row);
            if (kind != null) {
                otherRows.add(row.number(), kind);
            }
            return kind == null;
        } catch (Refusal doubt) {
            rows++;
            faults.add(row.number(), layout.amountColumn(), doubt);
            return false;
        }
    }

    private @Nullable SalesRow understand(SalesRowReader reader, TableRow row, TableRow filled) {
        boolean aligned = false;
        try {
            shifted.requireAligned(row);
            aligned = true;
            return reader.read(filled);
        } catch (Refusal refusal) {
            faults.add(row.number(), aligned ? reader.columnAtFault() : null, refusal);
            return null;
        }
    }
}
