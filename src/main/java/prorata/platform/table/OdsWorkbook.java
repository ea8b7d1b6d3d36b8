package prorata.platform.table;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.xml.stream.XMLStreamException;

/** An OpenDocument spreadsheet: an .ods, or the same XML in one flat file. */
final class OdsWorkbook {
    static final String MANIFEST = "META-INF/manifest.xml";

    private final StoredSheets sheets;
    private final Set<String> hiddenStyles = new HashSet<>();
    private String style = "";

    private OdsWorkbook(Upload upload, Scratch scratch) {
        sheets = new StoredSheets(scratch, upload.unpackLimit());
    }

    static List<Sheet> sheets(Upload upload, Scratch scratch) {
        ZipArchive zip = new ZipArchive(upload);
        XmlPart.read(zip, MANIFEST, xml -> {
            if (xml.is("encryption-data")) {
                throw Sheet.encrypted();
            }
            return true;
        });
        OdsWorkbook workbook = new OdsWorkbook(upload, scratch);
        XmlPart.read(zip, "content.xml", workbook::take);
        return workbook.sheets.all();
    }

    static List<Sheet> sheetsOfFlat(Upload upload, Scratch scratch) {
        OdsWorkbook workbook = new OdsWorkbook(upload, scratch);
        XmlPart.read(upload, workbook::take);
        return workbook.sheets.all();
    }

    private boolean take(XmlPart xml) throws XMLStreamException {
        if (xml.is("style")) {
            style = Sheet.brief(xml.attribute("name"));
        } else if (xml.is("table-properties") && xml.attribute("display").equals("false")) {
            hiddenStyles.add(style);
            Sheet.requireAtMost(10 * Sheet.MAX_IN_A_WORKBOOK, hiddenStyles.size(), "styles of hidden sheets");
        } else if (xml.is("spreadsheet")) {
            for (int outer = xml.depth(); xml.nextWithin(outer); ) {
                if (xml.is("table")) {
                    readSheet(xml);
                } else {
                    xml.skip();
                }
            }
        }
        return true;
    }

    private void readSheet(XmlPart xml) throws XMLStreamException {
        String name = xml.attribute("name");
        boolean hidden = hiddenStyles.contains(xml.attribute("style-name"));
        long row = 1;
        for (int outer = xml.depth(); xml.nextWithin(outer); ) {
            if (xml.is("shapes")) {
                // A chart has a table of its own.
                xml.skip();
            } else if (xml.is("table-row")) {
                int times = repeats(xml, "number-rows-repeated");
                readRow(xml, row);
                if (times > 1) {
                    sheets.repeat(row, times);
                }
                row += times;
            }
        }
        sheets.endSheet(name, hidden);
    }

    private void readRow(XmlPart xml, long row) throws XMLStreamException {
        long column = 0;
        for (int outer = xml.depth(); xml.nextWithin(outer); ) {
            // A cell that a merge covers keeps its place and any value, as it does in the other formats.
            if (xml.is("table-cell") || xml.is("covered-table-cell")) {
                int times = repeats(xml, "number-columns-repeated");
                SheetCell cell = OdsCell.read(xml);
                for (int i = 0; !cell.text().isEmpty() && i < Math.min(times, TableRow.MAX_CELLS + 1); i++) {
                    sheets.put(row, column + i, cell);
                }
                column += times;
            }
        }
    }

    private static int repeats(XmlPart xml, String attribute) {
        int times = xml.number(attribute, 1);
        if (times < 1) {
            throw Sheet.unreadable("a row or cell is repeated " + times + " times");
        }
        return times;
    }
}
