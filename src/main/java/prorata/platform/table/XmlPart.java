package prorata.platform.table;

import java.io.IOException;
import java.io.InputStream;
import java.time.DateTimeException;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.io.function.IOSupplier;
import prorata.refusal.Refusal;

/** An XML document, such as a part of a workbook, read as a stream, with a bound on everything that the parser would keep. */
public final class XmlPart {
    private static final int MAX_DEPTH = 64;
    private static final int MAX_NAMES = 1000;

    private static final Kind WORKBOOK = new Kind("a spreadsheet", Sheet::unreadable);

    /** What the document should be, and how it is refused for a cause. */
    public record Kind(String name, Function<String, Refusal> unreadable) {}

    @FunctionalInterface
    public interface Visitor {
        /** Takes the current element, and says whether to go on. */
        boolean take(XmlPart xml) throws XMLStreamException;
    }

    private final Kind kind;
    private final ReadAheadLimit bytes;
    private final UnpackLimit limit;
    private final XMLStreamReader reader;
    private final Set<String> names = new HashSet<>();
    private int depth;

    private XmlPart(InputStream content, UnpackLimit limit, Kind kind) throws XMLStreamException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        // These count every &amp;, and with no DTD there are no entities to fear.
        factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
        factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
        this.kind = kind;
        this.bytes = new ReadAheadLimit(content);
        this.limit = limit;
        this.reader = factory.createXMLStreamReader(bytes);
    }

    static void read(ZipArchive zip, String part, Visitor visitor) {
        if (!zip.has(part)) {
            throw Sheet.unreadable("it lacks " + Refusal.quote(part));
        }
        read(() -> zip.open(part), zip.limit(), WORKBOOK, visitor);
    }

    /** For a workbook that is one bare XML document. */
    static void read(Upload upload, Visitor visitor) {
        read(() -> upload.stream(0), upload.unpackLimit(), WORKBOOK, visitor);
    }

    /** For a document that is not packed, and whose size is already bounded. It closes the stream. */
    public static void read(InputStream content, Kind kind, Visitor visitor) {
        read(() -> content, new UnpackLimit(Long.MAX_VALUE), kind, visitor);
    }

    private static void read(IOSupplier<InputStream> source, UnpackLimit limit, Kind kind, Visitor visitor) {
        try (InputStream content = source.get()) {
            XmlPart xml = new XmlPart(content, limit, kind);
            while (xml.nextWithin(0)) {
                if (!visitor.take(xml)) {
                    return;
                }
            }
        } catch (IOException
                | XMLStreamException
                | IllegalArgumentException
                | ArithmeticException
                | DateTimeException e) {
            throw kind.unreadable()
                    .apply("it is cut short or damaged (" + Refusal.quote(String.valueOf(e.getMessage())) + ")");
        }
    }

    public int depth() {
        return depth;
    }

    /** Moves to the next element within the one at that depth, or past the end of that one. */
    public boolean nextWithin(int outer) throws XMLStreamException {
        while (depth >= outer && reader.hasNext()) {
            if (advance() == XMLStreamConstants.START_ELEMENT) {
                return true;
            }
        }
        return false;
    }

    public boolean is(String element) {
        return local(reader.getLocalName()).equals(element);
    }

    /** The attribute of the current element, or nothing. */
    public String attribute(String name) {
        for (int i = 0; i < reader.getAttributeCount(); i++) {
            if (local(reader.getAttributeLocalName(i)).equals(name)) {
                return reader.getAttributeValue(i);
            }
        }
        return "";
    }

    int number(String attribute, int otherwise) {
        String stated = attribute(attribute);
        return stated.isEmpty() ? otherwise : Integer.parseInt(stated);
    }

    /** Moves past the end of the current element. */
    void skip() throws XMLStreamException {
        for (int outer = depth; depth >= outer; ) {
            advance();
        }
    }

    /** Adds all the text within the current element, and moves past its end. */
    public void appendText(StringBuilder text) throws XMLStreamException {
        int outer = depth;
        boolean more = true;
        while (more) {
            more = appendUpToNextWithin(outer, text);
        }
    }

    /** As {@link #nextWithin}, but adds the text that it passes. */
    boolean appendUpToNextWithin(int outer, StringBuilder text) throws XMLStreamException {
        while (depth >= outer) {
            int event = advance();
            if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
                text.append(reader.getText());
            }
            if (text.length() > TableRow.MAX_LENGTH) {
                throw kind.unreadable().apply("a cell is longer than " + TableRow.MAX_LENGTH + " characters");
            }
            if (event == XMLStreamConstants.START_ELEMENT) {
                return true;
            }
        }
        return false;
    }

    private int advance() throws XMLStreamException {
        bytes.renew();
        limit.require(bytes.total());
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
        if (event == XMLStreamConstants.DTD || depth > MAX_DEPTH || names.size() > MAX_NAMES) {
            throw kind.unreadable().apply("its XML is not that of " + kind.name());
        }
        return event;
    }

    private static String local(String name) {
        return name.substring(name.indexOf(':') + 1);
    }
}
