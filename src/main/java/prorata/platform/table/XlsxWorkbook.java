package prorata.platform.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** An .xlsx file: its sheets, and the strings and styles that they share. */
final class XlsxWorkbook {
    static final String INDEX = "xl/workbook.xml";
    static final String RELATIONSHIPS = "xl/_rels/workbook.xml.rels";

    private final ZipArchive zip;
    private final SharedStrings strings;
    private final NumberStyles styles = new NumberStyles();

    /** The paths of the parts, by their ids and by their types. */
    private final Map<String, String> parts = new HashMap<>();

    private XlsxWorkbook(Upload upload, Scratch scratch) {
        zip = new ZipArchive(upload);
        strings = new SharedStrings(scratch);
    }

    static List<Sheet> sheets(Upload upload, Scratch scratch) {
        XlsxWorkbook workbook = new XlsxWorkbook(upload, scratch);
        workbook.readRelationships();
        List<Sheet> sheets = workbook.readIndex();
        workbook.readStyles();
        workbook.readStrings();
        return sheets;
    }

    private void readRelationships() {
        XmlPart.read(zip, RELATIONSHIPS, xml -> {
            if (xml.is("Relationship")) {
                String target = Sheet.brief(xml.attribute("Target"));
                String path = target.startsWith("/") ? target.substring(1) : "xl/" + target;
                String type = Sheet.brief(xml.attribute("Type"));
                parts.put(Sheet.brief(xml.attribute("Id")), path);
                parts.put(type.substring(type.lastIndexOf('/') + 1), path);
                Sheet.requireAtMost(10 * Sheet.MAX_IN_A_WORKBOOK, parts.size(), "parts");
            }
            return true;
        });
    }

    private List<Sheet> readIndex() {
        List<Sheet> sheets = new ArrayList<>();
        XmlPart.read(zip, INDEX, xml -> {
            if (xml.is("sheet")) {
                String name = Sheet.brief(xml.attribute("name"));
                String part = parts.getOrDefault(Sheet.brief(xml.attribute("id")), name);
                boolean hidden = xml.attribute("state").matches("hidden|veryHidden");
                sheets.add(new Sheet(name, hidden, new XlsxSheet(zip, part, strings, styles)));
                Sheet.requireAtMost(Sheet.MAX_IN_A_WORKBOOK, sheets.size(), "sheets");
            } else if (xml.is("workbookPr") && Set.of("1", "true").contains(xml.attribute("date1904"))) {
                styles.countDaysFrom1904();
            }
            return true;
        });
        return sheets;
    }

    private void readStyles() {
        readIfListed("styles", xml -> {
            if (xml.is("numFmt")) {
                styles.defineFormat(Integer.parseInt(xml.attribute("numFmtId")), xml.attribute("formatCode"));
            }
            if (!xml.is("cellXfs")) {
                return true;
            }
            for (int outer = xml.depth(); xml.nextWithin(outer); ) {
                if (xml.is("xf")) {
                    styles.addStyle(xml.attribute("numFmtId"));
                }
            }
            return false;
        });
    }

    private void readStrings() {
        readIfListed("sharedStrings", xml -> {
            if (xml.is("si")) {
                strings.add(XlsxSheet.text(xml));
            }
            return true;
        });
    }

    private void readIfListed(String type, XmlPart.Visitor visitor) {
        String part = parts.get(type);
        if (part != null) {
            XmlPart.read(zip, part, visitor);
        }
    }
}
