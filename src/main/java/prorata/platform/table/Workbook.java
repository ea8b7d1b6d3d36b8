package prorata.platform.table;

import java.io.IOException;
import java.io.InputStream;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import javax.xml.stream.XMLStreamException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import prorata.refusal.Refusal;

/** An .xlsx file: its sheets, and the strings and styles that they share. */
final class Workbook {
    private static final int MAX_DIRECTORY_BYTES = 1 << 20;
    private static final int MAX_SHEETS = 100;
    private static final int MAX_LISTED = 70_000;
    private static final int MAX_NAME_LENGTH = 255;
    private static final Pattern BUILT_IN_DATE = Pattern.compile("1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8]");
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*+\"|\\[[^\\[\\]]*+]|[\\\\_*].|(?i:General)");
    private static final Pattern DATE_FIELD = Pattern.compile("[dmyhsDMYHS]");

    @FunctionalInterface
    interface Reading {
        /** Takes the current element, and says whether to go on. */
        boolean take(XmlPart xml) throws XMLStreamException;
    }

    private record Listed(String name, String relationship, boolean hidden) {}

    private final long size;
    private final ZipFile zip;
    private final SharedStrings strings;
    private final Map<String, String> parts = new HashMap<>();
    private final List<Listed> listed = new ArrayList<>();
    private final List<Boolean> dateStyles = new ArrayList<>();
    private LocalDate dayZero = LocalDate.of(1899, 12, 30);

    Workbook(Upload upload, Scratch scratch) {
        size = upload.size();
        strings = new SharedStrings(scratch);
        UploadChannel bytes = upload.channel();
        bytes.allow(MAX_DIRECTORY_BYTES);
        try {
            zip = ZipFile.builder()
                    .setSeekableByteChannel(bytes)
                    .setIgnoreLocalFileHeader(true)
                    .get();
        } catch (IOException | IllegalArgumentException e) {
            throw damaged("it is cut short, or has too many parts");
        }
        bytes.allow(Long.MAX_VALUE);
        readIndex();
        if (parts.containsKey("styles")) {
            readStyles(parts.get("styles"));
        }
        if (parts.containsKey("sharedStrings")) {
            read(parts.get("sharedStrings"), xml -> {
                if (xml.is("si")) {
                    strings.add(xml.text());
                }
                return true;
            });
        }
    }

    /** The sheet of that name, or else all that are not hidden. */
    Map<String, RowSource> sheets(@Nullable String name) {
        Map<String, RowSource> sheets = new LinkedHashMap<>();
        for (Listed sheet : listed) {
            if (name == null ? !sheet.hidden() : sheet.name().equalsIgnoreCase(name)) {
                sheets.put(sheet.name(), new Sheet(this, parts.getOrDefault(sheet.relationship(), sheet.name())));
            }
        }
        if (sheets.isEmpty()) {
            throw Table.invalid("The option sheet must be one of "
                    + listed.stream().map(sheet -> Refusal.quote(sheet.name())).toList() + ".");
        }
        return sheets;
    }

    long size() {
        return size;
    }

    String sharedString(int index) {
        return strings.get(index).orElseThrow(() -> damaged("a cell's text is missing"));
    }

    boolean isDateStyle(int style) {
        return style >= 0 && style < dateStyles.size() && dateStyles.get(style);
    }

    LocalDate dayZero() {
        return dayZero;
    }

    void read(String part, Reading reading) {
        ZipArchiveEntry entry = zip.getEntry(part);
        if (entry == null) {
            throw Table.invalid("The file is a zip archive, but not an .xlsx workbook: it lacks " + Refusal.quote(part)
                    + ". Unpack it, or save it as .xlsx or CSV.");
        }
        CRC32 checksum = new CRC32();
        try (InputStream content = new CheckedInputStream(zip.getInputStream(entry), checksum);
                XmlPart xml = new XmlPart(content, size)) {
            while (xml.nextWithin(0)) {
                if (!reading.take(xml)) {
                    return;
                }
            }
        } catch (IOException
                | XMLStreamException
                | IllegalArgumentException
                | ArithmeticException
                | DateTimeException e) {
            throw damaged(Refusal.quote(String.valueOf(e.getMessage())));
        }
        if (checksum.getValue() != entry.getCrc()) {
            throw damaged("its checksum is wrong");
        }
    }

    private void readIndex() {
        read("xl/_rels/workbook.xml.rels", xml -> {
            if (xml.is("Relationship")) {
                String target = brief(xml.attribute("Target"));
                String path = target.startsWith("/") ? target.substring(1) : "xl/" + target;
                String type = brief(xml.attribute("Type"));
                parts.put(brief(xml.attribute("Id")), path);
                parts.put(type.substring(type.lastIndexOf('/') + 1), path);
            }
            return within(parts.size(), 10 * MAX_SHEETS, "parts");
        });
        read("xl/workbook.xml", xml -> {
            if (xml.is("sheet")) {
                listed.add(new Listed(
                        brief(xml.attribute("name")),
                        brief(xml.attribute("id")),
                        xml.attribute("state").matches("hidden|veryHidden")));
            } else if (xml.is("workbookPr") && Set.of("1", "true").contains(xml.attribute("date1904"))) {
                dayZero = LocalDate.of(1904, 1, 1);
            }
            return within(listed.size(), MAX_SHEETS, "sheets");
        });
    }

    /** A date is a number whose style shows it as one. */
    private void readStyles(String part) {
        Map<Integer, Boolean> formats = new HashMap<>();
        read(part, xml -> {
            if (xml.is("numFmt")) {
                String fields = LITERALS.matcher(xml.attribute("formatCode")).replaceAll("");
                formats.put(
                        Integer.valueOf(xml.attribute("numFmtId")),
                        DATE_FIELD.matcher(fields).find());
            }
            if (!xml.is("cellXfs")) {
                return within(formats.size(), MAX_LISTED, "formats");
            }
            for (int outer = xml.depth(); xml.nextWithin(outer) && within(dateStyles.size(), MAX_LISTED, "styles"); ) {
                if (xml.is("xf")) {
                    String format = "0" + xml.attribute("numFmtId");
                    dateStyles.add(formats.getOrDefault(
                            Integer.valueOf(format),
                            BUILT_IN_DATE.matcher(format.substring(1)).matches()));
                }
            }
            return false;
        });
    }

    private static boolean within(int count, int most, String things) {
        if (count > most) {
            throw damaged("it has more than " + most + " " + things);
        }
        return true;
    }

    private static String brief(String name) {
        return name.substring(0, Math.min(name.length(), MAX_NAME_LENGTH));
    }

    private static Refusal damaged(String cause) {
        return Table.invalid("The workbook cannot be read: " + cause + ". Save it again, as .xlsx or CSV.");
    }
}
