package prorata.platform.table;

import static org.assertj.core.api.Assertions.assertThat;
import static prorata.platform.table.TableFiles.expectRefusal;
import static prorata.platform.table.TableFiles.lines;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.poi.hssf.record.BOFRecord;
import org.apache.poi.hssf.record.BoolErrRecord;
import org.apache.poi.hssf.record.BoundSheetRecord;
import org.apache.poi.hssf.record.CellRecord;
import org.apache.poi.hssf.record.DateWindow1904Record;
import org.apache.poi.hssf.record.EOFRecord;
import org.apache.poi.hssf.record.ExtendedFormatRecord;
import org.apache.poi.hssf.record.FilePassRecord;
import org.apache.poi.hssf.record.NumberRecord;
import org.apache.poi.hssf.record.Record;
import org.apache.poi.hssf.record.UnknownRecord;
import org.apache.poi.hssf.usermodel.HSSFSheet;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.apache.poi.ss.usermodel.FormulaError;
import org.junit.jupiter.api.Test;

class XlsWorkbookTest {
    /** They fill many records, are cut in two at their ends, and do not all stay in memory. */
    @Test
    void sharedStringsOfBothWidthsAreFoundAgain() throws IOException {
        List<String> expected = new ArrayList<>();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (HSSFWorkbook workbook = new HSSFWorkbook()) {
            HSSFSheet sheet = workbook.createSheet();
            for (int i = 0; i < 9000; i++) {
                String text = i + (i % 3 == 0 ? "山" : "é").repeat(i % 1000);
                sheet.createRow(i).createCell(0).setCellValue(text);
                expected.add((i + 1) + " " + text);
            }
            workbook.write(bytes);
        }
        assertThat(lines(bytes.toByteArray())).isEqualTo(expected);
    }

    @Test
    void cellsMayComeInAnyOrderAndAChartsAreNotTheSheets() throws IOException {
        BoolErrRecord error = at(0, 2, new BoolErrRecord());
        error.setValue(FormulaError.REF);
        byte[] label = {0, 0, 0, 0, 0, 0, 2, 0, 0, 'h', 'i'};
        byte[] file = workbook(
                List.of(),
                number(65_535, 0, 4),
                number(1, 1, 0.1 + 0.2),
                number(1, 0, 9),
                number(1, 0, Double.NaN),
                opening(BOFRecord.TYPE_CHART),
                number(1, 1, 7),
                EOFRecord.instance,
                error,
                new UnknownRecord(0x0204, label));
        assertThat(lines(file)).containsExactly("1 hi||#REF!", "2 #NUM!|0.3", "65536 4");
    }

    @Test
    void datesMayCountFrom1904() throws IOException {
        DateWindow1904Record window = new DateWindow1904Record();
        window.setWindowing((short) 1);
        ExtendedFormatRecord date = new ExtendedFormatRecord();
        date.setFormatIndex((short) 22);
        assertThat(lines(workbook(List.of(window, date), number(0, 0, 1.5)))).containsExactly("1 1904-01-02T12:00:00");
    }

    @Test
    void aSheetWithoutItsEndOrWithAGapIsRefused() throws IOException {
        expectRefusal(workbook(List.of(), number(0, 0, 1), opening(BOFRecord.TYPE_CHART)), "cut short or damaged");
        Record zeros = new UnknownRecord(0, new byte[0]);
        expectRefusal(workbook(List.of(), number(0, 0, 1), zeros, zeros, number(9, 0, 2)), "cut short or damaged");
        assertThat(lines(workbook(List.of(), number(0, 0, 1), zeros, number(9, 0, 2))))
                .containsExactly("1 1", "10 2");
    }

    @Test
    void aPasswordAnEarlierExcelAndAnotherDocumentAreNamed() throws IOException {
        expectRefusal(
                workbook(List.of(new UnknownRecord(FilePassRecord.sid, new byte[6]))),
                "encrypted",
                "without a password");
        expectRefusal(container("EncryptedPackage", new byte[8]), "encrypted", "without a password");
        BOFRecord earlier = opening(BOFRecord.TYPE_WORKBOOK);
        earlier.setVersion(0x0500);
        expectRefusal(container("Book", earlier.serialize()), "Excel 95", "as .xlsx or CSV");
        expectRefusal(container("WordDocument", new byte[8]), "not a workbook");
    }

    @Test
    void aDirectoryTooLargeForTheHeapIsNotLoaded() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (POIFSFileSystem container =
                new POIFSFileSystem(new ByteArrayInputStream(workbook(List.of(), number(0, 0, 1))))) {
            for (int i = 0; i < 10_000; i++) {
                container.createDirectory("folder " + i);
            }
            container.writeFilesystem(bytes);
        }
        expectRefusal(bytes.toByteArray(), "cannot be read");
    }

    private static NumberRecord number(int row, int column, double value) {
        NumberRecord cell = at(row, column, new NumberRecord());
        cell.setValue(value);
        return cell;
    }

    private static <T extends CellRecord> T at(int row, int column, T cell) {
        cell.setRow(row);
        cell.setColumn((short) column);
        return cell;
    }

    private static BOFRecord opening(int type) {
        BOFRecord opening = BOFRecord.createSheetBOF();
        opening.setType(type);
        return opening;
    }

    /** One sheet, made of exactly these records. */
    private static byte[] workbook(List<Record> shared, Record... cells) throws IOException {
        BoundSheetRecord sheet = new BoundSheetRecord("One");
        List<Record> records = new ArrayList<>(List.of(opening(BOFRecord.TYPE_WORKBOOK)));
        records.addAll(shared);
        records.addAll(List.of(sheet, EOFRecord.instance));
        sheet.setPositionOfBof(records.stream().mapToInt(Record::getRecordSize).sum());
        records.add(opening(BOFRecord.TYPE_WORKSHEET));
        records.addAll(List.of(cells));
        records.add(EOFRecord.instance);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        records.forEach(record -> bytes.writeBytes(record.serialize()));
        return container("Workbook", bytes.toByteArray());
    }

    private static byte[] container(String name, byte[] stream) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (POIFSFileSystem container = new POIFSFileSystem()) {
            container.createDocument(new ByteArrayInputStream(stream), name);
            container.writeFilesystem(bytes);
        }
        return bytes.toByteArray();
    }
}
