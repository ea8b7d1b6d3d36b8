package prorata.platform.table;

import org.apache.poi.hssf.record.BoolErrRecord;
import org.apache.poi.hssf.record.CellValueRecordInterface;
import org.apache.poi.hssf.record.FormulaRecord;
import org.apache.poi.hssf.record.LabelRecord;
import org.apache.poi.hssf.record.LabelSSTRecord;
import org.apache.poi.hssf.record.MulRKRecord;
import org.apache.poi.hssf.record.NumberRecord;
import org.apache.poi.hssf.record.RKRecord;
import org.apache.poi.hssf.record.RecordInputStream;
import org.apache.poi.hssf.record.StringRecord;
import org.apache.poi.ss.usermodel.FormulaError;
import org.jspecify.annotations.Nullable;

/** Stores the cells among the records of one .xls sheet. A formula comes out as the value that was saved with it. */
final class XlsCells {
    /** A label with its formatting after it. */
    private static final short RICH_LABEL = 0x00D6;

    private final SharedStrings strings;
    private final NumberStyles styles;
    private final StoredSheets sheets;

    /** The formula whose text is in a record still to come. */
    private @Nullable FormulaRecord awaitingText;

    XlsCells(SharedStrings strings, NumberStyles styles, StoredSheets sheets) {
        this.strings = strings;
        this.styles = styles;
        this.sheets = sheets;
    }

    void take(RecordInputStream in) {
        switch (in.getSid()) {
            case LabelSSTRecord.sid -> {
                LabelSSTRecord cell = new LabelSSTRecord(in);
                put(cell, SheetCell.ofText(strings.get(cell.getSSTIndex())));
            }
            case LabelRecord.sid, RICH_LABEL -> {
                LabelRecord cell = new LabelRecord(in);
                put(cell, SheetCell.ofText(cell.getValue()));
            }
            case NumberRecord.sid -> {
                NumberRecord cell = new NumberRecord(in);
                put(cell, number(cell.getValue(), cell.getXFIndex()));
            }
            case RKRecord.sid -> {
                RKRecord cell = new RKRecord(in);
                put(cell, number(cell.getRKNumber(), cell.getXFIndex()));
            }
            case MulRKRecord.sid -> {
                MulRKRecord cells = new MulRKRecord(in);
                for (int i = 0; i < cells.getNumColumns(); i++) {
                    sheets.put(
                            cells.getRow() + 1L,
                            Short.toUnsignedLong(cells.getFirstColumn()) + i,
                            number(cells.getRKNumberAt(i), cells.getXFAt(i)));
                }
            }
            case BoolErrRecord.sid -> {
                BoolErrRecord cell = new BoolErrRecord(in);
                put(cell, cell.isError() ? error(cell.getErrorValue()) : SheetCell.ofTruth(cell.getBooleanValue()));
            }
            case FormulaRecord.sid -> takeFormula(new FormulaRecord(in));
            case StringRecord.sid -> {
                if (awaitingText != null) {
                    put(awaitingText, SheetCell.ofText(new StringRecord(in).getString()));
                    awaitingText = null;
                }
            }
            default -> {}
        }
    }

    private void takeFormula(FormulaRecord formula) {
        awaitingText = formula.hasCachedResultString() ? formula : null;
        put(
                formula,
                switch (formula.getCachedResultType()) {
                    case NUMERIC -> number(formula.getValue(), formula.getXFIndex());
                    case BOOLEAN -> SheetCell.ofTruth(formula.getCachedBooleanValue());
                    case ERROR -> error(formula.getCachedErrorValue());
                    default -> SheetCell.EMPTY;
                });
    }

    private void put(CellValueRecordInterface place, SheetCell cell) {
        sheets.put(place.getRow() + 1L, Short.toUnsignedLong(place.getColumn()), cell);
    }

    private SheetCell number(double value, short style) {
        return Double.isFinite(value)
                ? styles.show(SheetCell.digitsOf(value), Short.toUnsignedInt(style))
                : SheetCell.ofText(FormulaError.NUM.getString());
    }

    private static SheetCell error(int code) {
        return SheetCell.ofText(
                (FormulaError.isValidCode(code) ? FormulaError.forInt(code) : FormulaError.VALUE).getString());
    }
}
