package prorata.platform.table;

import java.util.List;
import javax.xml.stream.XMLStreamException;

/** Excel's "XML Spreadsheet 2003", also known as SpreadsheetML, which many web sites export under the name .xls. */
final class Excel2003Workbook {
    private final StoredSheets sheets;

    private Excel2003Workbook(StoredSheets sheets) {
        this.sheets = sheets;
    }

    static List<Sheet> sheets(Upload upload, Scratch scratch) {
        Excel2003Workbook workbook = new Excel2003Workbook(new StoredSheets(scratch, upload.unpackLimit()));
        XmlPart.read(upload, xml -> {
            if (xml.is("Worksheet")) {
                workbook.readSheet(xml);
            }
            return true;
        });
        return workbook.sheets.all();
    }

    private void readSheet(XmlPart xml) throws XMLStreamException {
        String name = xml.attribute("Name");
        boolean hidden = false;
        long row = 0;
        for (int outer = xml.depth(); xml.nextWithin(outer); ) {
            if (xml.is("Row")) {
                row = Math.max(row + 1, xml.number("Index", 0));
                int span = Math.max(0, xml.number("Span", 0));
                readRow(xml, row);
                row += span;
            } else if (xml.is("Visible")) {
                hidden = text(xml).endsWith("Hidden");
            }
        }
        sheets.endSheet(name, hidden);
    }

    private void readRow(XmlPart xml, long row) throws XMLStreamException {
        long column = -1;
        int merged = 0;
        for (int outer = xml.depth(); xml.nextWithin(outer); ) {
            if (xml.is("Cell")) {
                column = Math.max(column + merged + 1, xml.number("Index", 0) - 1L);
                merged = Math.max(0, xml.number("MergeAcross", 0));
            } else if (xml.is("Data") && column >= 0) {
                sheets.put(row, column, cell(xml.attribute("Type"), text(xml)));
            } else {
                // A comment has data too.
                xml.skip();
            }
        }
    }

    private static SheetCell cell(String type, String stored) {
        if (stored.isEmpty()) {
            return SheetCell.EMPTY;
        }
        return switch (type) {
            case "Number" -> SheetCell.ofNumber(stored);
            case "Boolean" -> SheetCell.ofTruth(!stored.equals("0"));
            case "DateTime" -> SheetCell.ofIsoDate(stored);
            default -> SheetCell.ofText(stored);
        };
    }

    private static String text(XmlPart xml) throws XMLStreamException {
        StringBuilder text = new StringBuilder();
        xml.appendText(text);
        return text.toString().strip();
    }
}
