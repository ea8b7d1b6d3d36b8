package prorata.platform.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import prorata.refusal.Refusal;

/** What a file is, told by its content, because names mislead. */
enum FileFormat {
    TEXT,
    GZIP,
    ZIP,
    XLSX,
    XLS,
    ODS,
    FLAT_ODS,
    EXCEL_2003_XML;

    /** Enough to get past the styles of a web page. */
    static final int SNIFFED_BYTES = 64 << 10;

    private static final String UNPACK = "Unpack it, and send the table itself.";
    private static final String EXPORT = "Export the table as CSV or .xlsx.";
    private static final String SAVE = "Open it in a spreadsheet, and save it as .xlsx or CSV.";
    private static final String LEAD = "(?is)(?:\u00EF\u00BB\u00BF|\u00FF\u00FE|\u00FE\u00FF)?\\s*+";
    private static final String PROLOGUE = LEAD + "(?:<[?!][^>]*+>\\s*+){0,20}+";
    private static final Pattern EXCEL_2003_START = Pattern.compile(PROLOGUE + "<(?:\\w+:)?Workbook\\s");
    private static final Pattern FLAT_ODS_START = Pattern.compile(PROLOGUE + "<office:document\\s");
    private static final Pattern WEB_PAGE_START = Pattern.compile(LEAD
            + "(?=<(?:[!?]|(?:html|head|meta|style|body|div|table|h[1-6]|p)[\\s>])|MIME-Version:)"
            + ".*?<(?:table|frameset)[\\s>]");
    private static final Pattern MULTIPART_START = Pattern.compile("(?is)--.{0,990}content-disposition: form-data");

    /** Something that people send by mistake, and how it begins. */
    private record Foreign(Pattern start, String kind, String remedy, boolean mayHoldTable) {
        static Foreign document(String start, String kind) {
            return new Foreign(Pattern.compile(start), kind, EXPORT, false);
        }

        static Foreign holdingTable(String start, String kind, String remedy) {
            return new Foreign(Pattern.compile(start, Pattern.DOTALL), kind, remedy, true);
        }
    }

    private static final List<Foreign> FOREIGN = List.of(
            Foreign.document("%PDF-", "a PDF"),
            Foreign.document("\\x89PNG\\r\\n|\\xFF\\xD8\\xFF|GIF8[79]a", "a picture"),
            Foreign.holdingTable("7z\\xBC\\xAF", "a 7z archive", UNPACK),
            Foreign.holdingTable("Rar!\\x1A", "a RAR archive", UNPACK),
            Foreign.holdingTable(".{257}ustar(?:  )?\\x00", "a tar archive", UNPACK),
            Foreign.holdingTable(
                    "BZh[1-9]1AY&SY|\\xFD7zXZ|\\x28\\xB5\\x2F\\xFD", "packed with bzip2, xz or zstd", UNPACK),
            Foreign.holdingTable(
                    "\\x09[\\x00\\x02\\x04\\x08][\\x04\\x06\\x08\\x10]\\x00", "a workbook of an early Excel", SAVE));

    static FileFormat of(Upload upload) throws IOException {
        String start;
        try (InputStream content = upload.stream(0)) {
            start = startOf(content);
        }
        if (start.startsWith("PK\3\4") || start.startsWith("PK\5\6")) {
            return ofZip(new ZipArchive(upload));
        }
        if (start.startsWith("\037\u008B")) {
            return GZIP;
        }
        if (start.startsWith("\u00D0\u00CF\021\u00E0")) {
            return XLS;
        }
        Optional<Foreign> foreign = foreign(start);
        if (foreign.isPresent()) {
            throw refusal(foreign.get().kind(), foreign.get().remedy());
        }
        // Without its zeros, markup in UTF-16 looks like any other.
        return ofText(start.replace("\0", ""));
    }

    /** The first bytes, one to a character. */
    static String startOf(InputStream content) throws IOException {
        return new String(content.readNBytes(SNIFFED_BYTES), StandardCharsets.ISO_8859_1);
    }

    /** False for what is empty, a PDF or a picture. */
    static boolean mayHoldTable(String start) {
        return !start.isEmpty() && foreign(start).map(Foreign::mayHoldTable).orElse(true);
    }

    private static Optional<Foreign> foreign(String start) {
        return FOREIGN.stream()
                .filter(foreign -> foreign.start().matcher(start).lookingAt())
                .findFirst();
    }

    private static FileFormat ofZip(ZipArchive zip) {
        if (zip.has(XlsxWorkbook.RELATIONSHIPS) || zip.has(XlsxWorkbook.INDEX)) {
            return XLSX;
        }
        if (zip.has(OdsWorkbook.MANIFEST)) {
            return ODS;
        }
        if (zip.has("xl/workbook.bin")) {
            throw refusal("an .xlsb workbook", SAVE);
        }
        if (zip.has("Index/Document.iwa")) {
            throw refusal("a document of Apple's Numbers or Pages", EXPORT);
        }
        if (zip.has("[Content_Types].xml")) {
            throw refusal("an Office document, but not a workbook", EXPORT);
        }
        return ZIP;
    }

    private static FileFormat ofText(String start) {
        if (MULTIPART_START.matcher(start).lookingAt()) {
            throw Table.multipart();
        }
        if (EXCEL_2003_START.matcher(start).lookingAt()) {
            return EXCEL_2003_XML;
        }
        if (FLAT_ODS_START.matcher(start).lookingAt()) {
            return FLAT_ODS;
        }
        if (WEB_PAGE_START.matcher(start).lookingAt()) {
            throw refusal("a web page (HTML), even if its name ends in .xls", SAVE);
        }
        return TEXT;
    }

    private static Refusal refusal(String kind, String remedy) {
        return Table.invalid("The file is " + kind + ". " + remedy);
    }
}
