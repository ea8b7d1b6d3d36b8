package prorata.books.salesfile;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import prorata.books.table.Table;
import prorata.books.table.TableRow;
import prorata.money.Asset;
import prorata.refusal.Refusal;

/** A file whose layout and formats are settled. Read it once, and then ask what was passed over. */
public final class SalesFile {
    @FunctionalInterface
    public interface Visitor {
        /** @param line null if the row is bad or left out */
        void accept(TableRow row, @Nullable Line line);
    }

    private final Table table;
    private final Layout layout;
    private final Formats formats;
    private final Function<String, Asset> assets;
    private final Faults faults = new Faults();
    private final Remarks skipped = new Remarks();
    private final Remarks notData = new Remarks();
    private long rows;

    SalesFile(Table table, Layout layout, Function<String, Asset> assets) {
        this.table = table;
        this.layout = layout;
        this.assets = assets;
        this.formats = new Formats(table, layout);
        formats.requireKnownEncoding(false);
    }

    /** For a reader to whom the text of every column matters, and not just of those that the options name. */
    public void requireAllLegible() {
        formats.requireKnownEncoding(true);
    }

    /** Gives every row of data. */
    public void read(Visitor visitor) {
        Margins margins = new Margins(layout, formats);
        LineReader reader = new LineReader(new Cells(layout, formats), assets, skipped, faults);
        table.read(row -> {
            if (row.number() != layout.header.row().number() && isData(margins, row)) {
                rows++;
                visitor.accept(row, reader.read(row));
            }
            return true;
        });
    }

    public Layout layout() {
        return layout;
    }

    public Formats formats() {
        return formats;
    }

    public long rows() {
        return rows;
    }

    /** Whoever reads the file adds the faults that they find. */
    public Faults faults() {
        return faults;
    }

    public List<Remark> skipped() {
        return skipped.all();
    }

    /** Titles, blank rows, totals and the like, which are not among the {@link #rows}. */
    public List<Remark> notData() {
        return notData.all();
    }

    private boolean isData(Margins margins, TableRow row) {
        try {
            String kind = margins.kindOf(row);
            if (kind != null) {
                notData.add(row.number(), kind);
            }
            return kind == null;
        } catch (Refusal doubt) {
            rows++;
            faults.add(Fault.of(row.number(), layout.amountColumn(), doubt));
            return false;
        }
    }
}
