package prorata.platform.table;

import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;

/** The rows of one part of an .xlsx workbook. A formula comes out as the value that was saved with it. */
record XlsxSheet(ZipArchive zip, String part, SharedStrings strings, NumberStyles styles) implements RowSource {
    private static final int LETTERS = 26;
    private static final Pattern ESCAPE = Pattern.compile("_x([0-9A-Fa-f]{4})_");

    @Override
    public void read(Predicate<TableRow> visitor) {
        Cursor cursor = new Cursor();
        XmlPart.read(zip, part, xml -> !xml.is("row") || visitor.test(cursor.row(xml)));
    }

    private final class Cursor {
        private long number;
        private long characters;

        TableRow row(XmlPart xml) throws XMLStreamException {
            number = Math.max(number + 1, xml.number("r", 0));
            SheetRow row = new SheetRow(number);
            int column = -1;
            for (int outer = xml.depth(); xml.nextWithin(outer); ) {
                if (xml.is("c")) {
                    column = Math.max(column + 1, columnOf(xml.attribute("r")));
                    row.put(column, cell(xml));
                }
            }
            // A shared string can be used any number of times, which is a second way to inflate.
            characters += row.length();
            zip.limit().require(characters);
            return row.finish();
        }
    }

    private SheetCell cell(XmlPart xml) throws XMLStreamException {
        String type = xml.attribute("t");
        int style = xml.number("s", 0);
        String stored = text(xml);
        if (stored.isEmpty()) {
            return SheetCell.EMPTY;
        }
        return switch (type) {
            case "s" -> SheetCell.ofText(strings.get(Integer.parseInt(stored.strip())));
            case "b" -> SheetCell.ofTruth(!stored.equals("0"));
            case "", "n" -> styles.show(stored.strip(), style);
            default -> SheetCell.ofText(stored);
        };
    }

    /** The text of the v and t elements within the current one, less any guide to pronunciation. */
    static String text(XmlPart xml) throws XMLStreamException {
        StringBuilder text = new StringBuilder();
        int outer = xml.depth();
        for (boolean more = xml.nextWithin(outer); more; ) {
            boolean wanted = xml.is("v") || xml.is("t");
            if (xml.is("rPh")) {
                xml.skip();
            }
            more = (wanted && xml.appendUpToNextWithin(xml.depth(), text)) || xml.nextWithin(outer);
        }
        return text.indexOf("_x") < 0
                ? text.toString()
                : ESCAPE.matcher(text)
                        .replaceAll(code ->
                                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
    }

    private static int columnOf(String reference) {
        int column = 0;
        for (int i = 0; i < Math.min(4, reference.length()) && reference.charAt(i) >= 'A'; i++) {
            column = column * LETTERS + Character.toUpperCase(reference.charAt(i)) - 'A' + 1;
        }
        return column - 1;
    }
}
