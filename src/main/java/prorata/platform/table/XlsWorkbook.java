package prorata.platform.table;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.poi.hssf.record.BOFRecord;
import org.apache.poi.hssf.record.BoundSheetRecord;
import org.apache.poi.hssf.record.ContinueRecord;
import org.apache.poi.hssf.record.DateWindow1904Record;
import org.apache.poi.hssf.record.EOFRecord;
import org.apache.poi.hssf.record.ExtendedFormatRecord;
import org.apache.poi.hssf.record.FilePassRecord;
import org.apache.poi.hssf.record.FormatRecord;
import org.apache.poi.hssf.record.RecordInputStream;
import org.apache.poi.hssf.record.SSTRecord;
import org.apache.poi.hssf.record.common.UnicodeString;
import org.apache.poi.poifs.filesystem.DirectoryNode;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/**
 * An .xls file of Excel 97 or later (BIFF8). POI opens the container and decodes each record. The walk over them is here,
 * because POI's own keeps all of the shared strings in the heap.
 */
final class XlsWorkbook {
    /** POI keeps the container's table of sectors in the heap, at a 128th of this. */
    private static final long MAX_BYTES = 256L << 20;

    private static final int MAX_DIRECTORY_BYTES = 1 << 20;
    private static final int BIFF8 = 0x0600;

    private final Upload records;
    private final SharedStrings strings;
    private final NumberStyles styles = new NumberStyles();
    private final List<BoundSheetRecord> listed = new ArrayList<>();

    private XlsWorkbook(Upload records, Scratch scratch) {
        this.records = records;
        this.strings = new SharedStrings(scratch);
    }

    static List<Sheet> sheets(Upload upload, Scratch scratch) {
        if (upload.size() > MAX_BYTES) {
            throw new Refusal(Code.TOO_LARGE, "The .xls workbook is larger than 256 MiB. Save it as .xlsx or CSV.");
        }
        try (Upload records = recordsOf(upload)) {
            return new XlsWorkbook(records, scratch).read(new StoredSheets(scratch, upload.unpackLimit()));
        } catch (Refusal refusal) {
            throw refusal;
        } catch (IOException | RuntimeException e) {
            // POI reports damage by exceptions of many kinds.
            throw Sheet.unreadable("it is cut short or damaged");
        }
    }

    private static Upload recordsOf(Upload upload) throws IOException {
        UploadChannel bytes = upload.channel();
        bytes.allow(MAX_DIRECTORY_BYTES + upload.size() / 100);
        try (POIFSFileSystem container = new POIFSFileSystem(bytes, true)) {
            bytes.allow(Long.MAX_VALUE);
            DirectoryNode root = container.getRoot();
            if (root.hasEntryCaseInsensitive("EncryptedPackage")) {
                throw Sheet.encrypted();
            }
            String name = root.hasEntryCaseInsensitive("Workbook") ? "Workbook" : "Book";
            if (!root.hasEntryCaseInsensitive(name)) {
                throw Table.invalid(
                        "The file is an Office document, but not a workbook. Export the table as CSV or .xlsx.");
            }
            try (InputStream stream = root.createDocumentInputStream(root.getEntryCaseInsensitive(name))) {
                return upload.unpack(stream);
            }
        }
    }

    private List<Sheet> read(StoredSheets sheets) throws IOException {
        walk(0, this::takeShared);
        for (BoundSheetRecord sheet : listed) {
            walk(sheet.getPositionOfBof(), new XlsCells(strings, styles, sheets)::take);
            sheets.endSheet(sheet.getSheetname(), sheet.isHidden() || sheet.isVeryHidden());
        }
        return sheets.all();
    }

    /** Gives the records from an opening one to its closing one, less those of any chart between them. */
    private void walk(long from, Consumer<RecordInputStream> visitor) throws IOException {
        try (InputStream bytes = new BufferedInputStream(records.stream(from))) {
            RecordInputStream in = new RecordInputStream(bytes);
            if (next(in) != BOFRecord.sid) {
                throw new IOException("no opening record");
            }
            if (in.readUShort() != BIFF8 && from == 0) {
                throw Sheet.unreadable("it is from Excel 95 or earlier");
            }
            boolean isChart = in.readUShort() == BOFRecord.TYPE_CHART;
            for (int depth = 1; depth > 0; ) {
                in.readRemainder();
                short type = next(in);
                if (type == BOFRecord.sid) {
                    depth++;
                } else if (type == EOFRecord.sid) {
                    depth--;
                } else if (depth == 1 && !isChart) {
                    visitor.accept(in);
                }
            }
        }
    }

    /** No record has the type 0. Crystal Reports pads with one, but more are a lost sector, whose rows would be missed. */
    private static short next(RecordInputStream in) throws IOException {
        for (int zeros = 0; zeros <= 1 && in.hasNextRecord(); zeros++) {
            in.nextRecord();
            if (in.getSid() != 0) {
                return in.getSid();
            }
            in.readRemainder();
        }
        throw new IOException("no closing record");
    }

    private void takeShared(RecordInputStream in) {
        switch (in.getSid()) {
            case FilePassRecord.sid -> throw Sheet.encrypted();
            case DateWindow1904Record.sid -> {
                if (new DateWindow1904Record(in).getWindowing() == 1) {
                    styles.countDaysFrom1904();
                }
            }
            case FormatRecord.sid -> {
                FormatRecord format = new FormatRecord(in);
                styles.defineFormat(format.getIndexCode(), format.getFormatString());
            }
            case ExtendedFormatRecord.sid ->
                styles.addStyle(Integer.toString(Short.toUnsignedInt(new ExtendedFormatRecord(in).getFormatIndex())));
            case BoundSheetRecord.sid -> {
                listed.add(new BoundSheetRecord(in));
                Sheet.requireAtMost(Sheet.MAX_IN_A_WORKBOOK, listed.size(), "sheets");
            }
            case SSTRecord.sid -> readStrings(in);
            default -> {}
        }
    }

    private void readStrings(RecordInputStream in) {
        in.readInt(); // How often they are used.
        for (int left = in.readInt(); left > 0 && hasMore(in); left--) {
            strings.add(new UnicodeString(in).getString());
        }
    }

    /** Some programs state more strings than they write. */
    private static boolean hasMore(RecordInputStream in) {
        return in.remaining() > 0 || (in.hasNextRecord() && in.getNextSid() == ContinueRecord.sid);
    }
}
