package prorata.platform.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import prorata.refusal.Refusal;

/** Makes files in each format, and reads them at the header that has Amount. */
public final class TableFiles {
    private TableFiles() {}

    /** One made-up table, as LibreOffice 7.4 saved it in the format with that ending. */
    public static byte[] saved(String ending) throws IOException {
        try (InputStream content = TableFiles.class.getResourceAsStream("sales." + ending)) {
            return content.readAllBytes();
        }
    }

    public static byte[] gzip(byte[] content) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream gzip = new GZIPOutputStream(bytes)) {
            gzip.write(content);
        }
        return bytes.toByteArray();
    }

    /** In the order of their names. */
    public static byte[] zip(Map<String, byte[]> files) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, byte[]> file : new TreeMap<>(files).entrySet()) {
                zip.putNextEntry(new ZipEntry(file.getKey()));
                zip.write(file.getValue());
            }
        }
        return bytes.toByteArray();
    }

    static byte[] zipOfTexts(Map<String, String> files) throws IOException {
        Map<String, byte[]> encoded = new TreeMap<>();
        files.forEach((name, text) -> encoded.put(name, text.getBytes(UTF_8)));
        return zip(encoded);
    }

    static List<TableRow> rows(byte[] file, String sheet) throws IOException {
        try (Upload upload = Upload.receive(new ByteArrayInputStream(file));
                Scratch scratch = new Scratch()) {
            List<TableRow> rows = new ArrayList<>();
            Table.open(upload, scratch, null, sheet, HeaderSearch.forRow(header -> header.has("amount")))
                    .read(rows::add);
            return rows;
        }
    }

    /** Each row that is not blank, as its number and its cells between bars. */
    static List<String> lines(byte[] file, String sheet) throws IOException {
        return rows(file, sheet).stream()
                .filter(row -> !row.cells().isEmpty())
                .map(row -> row.number() + " " + String.join("|", row.cells()))
                .toList();
    }

    static List<String> lines(byte[] file) throws IOException {
        return lines(file, null);
    }

    static void expectRefusal(byte[] file, String... words) {
        assertThatThrownBy(() -> lines(file)).isInstanceOf(Refusal.class).hasMessageContainingAll(words);
    }
}
