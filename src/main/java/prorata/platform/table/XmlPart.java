package prorata.platform.table;

import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** One XML part of a workbook, read as a stream, with a bound on everything that the parser would keep. */
final class XmlPart implements AutoCloseable {
    private static final long MAX_BYTES = 4L << 30;
    private static final long MAX_INFLATION = 200;
    private static final long ALWAYS_ALLOWED_BYTES = 32 << 20;
    private static final int MAX_DEPTH = 64;
    private static final int MAX_NAMES = 1000;
    private static final Pattern ESCAPE = Pattern.compile("_x([0-9A-Fa-f]{4})_");

    private final ReadAheadLimit bytes;
    private final long mostBytes;
    private final XMLStreamReader reader;
    private final Set<String> names = new HashSet<>();
    private int depth;

    XmlPart(InputStream content, long workbookBytes) throws XMLStreamException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        // These count every &amp;, and with no DTD there are no entities to fear.
        factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
        factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
        this.bytes = new ReadAheadLimit(content);
        this.mostBytes = mostBytes(workbookBytes);
        this.reader = factory.createXMLStreamReader(bytes);
    }

    /** How much a workbook of that size may unpack to. */
    static long mostBytes(long workbookBytes) {
        return Math.min(MAX_BYTES, Math.max(ALWAYS_ALLOWED_BYTES, workbookBytes * MAX_INFLATION));
    }

    static Refusal inflatesTooFar() {
        return new Refusal(
                Code.TOO_LARGE,
                "The workbook unpacks to more than " + MAX_INFLATION
                        + " times its size, or to more than 4 GiB. Save it as CSV.");
    }

    int depth() {
        return depth;
    }

    /** Moves to the next element within the one at that depth, or past the end of that one. */
    boolean nextWithin(int outer) throws XMLStreamException {
        while (depth >= outer && reader.hasNext()) {
            if (advance() == XMLStreamConstants.START_ELEMENT) {
                return true;
            }
        }
        return false;
    }

    boolean is(String element) {
        return local(reader.getLocalName()).equals(element);
    }

    /** The attribute of the current element, or nothing. */
    String attribute(String name) {
        for (int i = 0; i < reader.getAttributeCount(); i++) {
            if (local(reader.getAttributeLocalName(i)).equals(name)) {
                return reader.getAttributeValue(i);
            }
        }
        return "";
    }

    /** The text of the v and t elements within the current one, less any guide to pronunciation. */
    String text() throws XMLStreamException {
        StringBuilder text = new StringBuilder();
        int outer = depth;
        boolean wanted = false;
        int guide = Integer.MAX_VALUE;
        while (depth >= outer) {
            int event = advance();
            if (event == XMLStreamConstants.START_ELEMENT) {
                guide = is("rPh") ? depth : guide;
                wanted = depth < guide && (is("v") || is("t"));
            } else if (event == XMLStreamConstants.END_ELEMENT) {
                guide = depth < guide ? Integer.MAX_VALUE : guide;
                wanted = false;
            } else if (wanted && (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA)) {
                text.append(reader.getText());
                require(
                        text.length() <= TableRow.MAX_LENGTH,
                        "a cell is longer than " + TableRow.MAX_LENGTH + " characters");
            }
        }
        return text.indexOf("_x") < 0
                ? text.toString()
                : ESCAPE.matcher(text)
                        .replaceAll(code ->
                                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
    }

    @Override
    public void close() throws IOException {
        bytes.close();
    }

    private int advance() throws XMLStreamException {
        bytes.renew();
        if (bytes.total() > mostBytes) {
            throw inflatesTooFar();
        }
        int event = reader.next();
        if (event == XMLStreamConstants.START_ELEMENT) {
            depth++;
            names.add(reader.getLocalName());
            for (int i = 0; i < reader.getAttributeCount(); i++) {
                String prefix = reader.getAttributePrefix(i);
                names.add(
                        prefix == null || prefix.isEmpty()
                                ? reader.getAttributeLocalName(i)
                                : prefix + ":" + reader.getAttributeLocalName(i));
            }
        } else if (event == XMLStreamConstants.END_ELEMENT) {
            depth--;
        } else if (event == XMLStreamConstants.PROCESSING_INSTRUCTION) {
            names.add(reader.getPITarget());
        }
        require(
                event != XMLStreamConstants.DTD && depth <= MAX_DEPTH && names.size() <= MAX_NAMES,
                "its XML is not that of a spreadsheet");
        return event;
    }

    private static void require(boolean holds, String otherwise) throws XMLStreamException {
        if (!holds) {
            throw new XMLStreamException(otherwise);
        }
    }

    private static String local(String name) {
        return name.substring(name.indexOf(':') + 1);
    }
}
