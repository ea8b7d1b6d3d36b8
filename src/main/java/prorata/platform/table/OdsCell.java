package prorata.platform.table;

import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;

/** An OpenDocument cell has both a value and the text that it shows. The value counts, as in Excel's formats. */
final class OdsCell {
    /** OpenOffice saves a formula that failed as a zero, and only its text tells. */
    private static final Pattern FAILURE = Pattern.compile("#\\p{L}.*|Err:[0-9]+");

    private OdsCell() {}

    /** Reads the current element to its end. */
    static SheetCell read(XmlPart xml) throws XMLStreamException {
        SheetCell value = value(xml);
        boolean mayHaveFailed =
                value.text().equals("0") && !xml.attribute("formula").isEmpty();
        String shown = paragraphs(xml);
        return value.text().isEmpty()
                        || (mayHaveFailed && FAILURE.matcher(shown).matches())
                ? SheetCell.ofText(shown)
                : value;
    }

    private static SheetCell value(XmlPart xml) {
        return switch (xml.attribute("value-type")) {
            case "float", "percentage", "currency" -> number(xml.attribute("value"));
            case "date" -> SheetCell.ofIsoDate(xml.attribute("date-value"));
            case "time" -> SheetCell.ofIsoDuration(xml.attribute("time-value"));
            case "boolean" -> SheetCell.ofTruth(xml.attribute("boolean-value").matches("(?i)true|1"));
            default -> SheetCell.ofText(xml.attribute("string-value"));
        };
    }

    private static SheetCell number(String stored) {
        return stored.isBlank() ? SheetCell.EMPTY : SheetCell.ofNumber(stored.strip());
    }

    private static String paragraphs(XmlPart xml) throws XMLStreamException {
        StringBuilder text = new StringBuilder();
        String separator = "";
        for (int outer = xml.depth(); xml.nextWithin(outer); ) {
            if (xml.is("p") || xml.is("h")) {
                appendParagraph(xml, text.append(separator));
                separator = "\n";
            } else {
                // Comments and drawings have paragraphs too.
                xml.skip();
            }
        }
        return text.toString();
    }

    private static void appendParagraph(XmlPart xml, StringBuilder text) throws XMLStreamException {
        for (int outer = xml.depth(); xml.appendUpToNextWithin(outer, text); ) {
            if (xml.is("s")) {
                text.append(" ".repeat(Math.min(xml.number("c", 1), TableRow.MAX_LENGTH + 1)));
            } else if (xml.is("tab")) {
                text.append('\t');
            } else if (xml.is("line-break")) {
                text.append('\n');
            } else if (xml.is("annotation") || xml.is("ruby-text")) {
                xml.skip();
            }
        }
    }
}
