package prorata.platform.table;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.jspecify.annotations.Nullable;
import prorata.refusal.Refusal;

/**
 * A file with any gzip or zip taken off. It is unpacked to disk whole before a row is read, so that damage at the end
 * of an archive refuses all of it.
 *
 * @param sheet what is left of the option once it has chosen among a zip's files
 */
record UnpackedFile(
        Upload content, FileFormat format, @Nullable String sheet) {
    /** Some downloads pack an archive once more. */
    private static final int MAX_PACKINGS = 2;

    static UnpackedFile of(Upload upload, Scratch scratch, @Nullable String sheet) throws IOException {
        UnpackedFile file = new UnpackedFile(upload, FileFormat.of(upload), sheet);
        for (int packings = 0; file.format == FileFormat.GZIP || file.format == FileFormat.ZIP; packings++) {
            if (packings == MAX_PACKINGS) {
                throw Table.invalid("The file is packed more than " + MAX_PACKINGS
                        + " times over. Unpack it, and send the table itself.");
            }
            try {
                file = file.format == FileFormat.GZIP ? file.gunzip(scratch) : file.unzip(scratch);
            } catch (IOException | IllegalArgumentException e) {
                throw Table.invalid("The archive is cut short or damaged"
                        + (e.getMessage() == null ? "" : " (" + Refusal.quote(e.getMessage()) + ")")
                        + ", so none of it was read. Download it again.");
            }
        }
        return file;
    }

    List<Sheet> sheets(Scratch scratch) {
        return switch (format) {
            case XLSX -> XlsxWorkbook.sheets(content, scratch);
            case XLS -> XlsWorkbook.sheets(content, scratch);
            case ODS -> OdsWorkbook.sheets(content, scratch);
            case FLAT_ODS -> OdsWorkbook.sheetsOfFlat(content, scratch);
            case EXCEL_2003_XML -> Excel2003Workbook.sheets(content, scratch);
            case TEXT, GZIP, ZIP -> throw new IllegalStateException(format + " is no workbook");
        };
    }

    /** The JDK's own reader would pass over a later member whose start is damaged. */
    private UnpackedFile gunzip(Scratch scratch) throws IOException {
        // A header's name and comment are kept in memory, however long.
        ReadAheadLimit packed = new ReadAheadLimit(content.stream(0));
        InputStream gzip = GzipCompressorInputStream.builder()
                .setInputStream(packed)
                .setDecompressConcatenated(true)
                .get();
        try (InputStream members = new FilterInputStream(gzip) {
            @Override
            public int read(byte[] target, int offset, int length) throws IOException {
                packed.renew();
                return in.read(target, offset, length);
            }
        }) {
            return inner(members, scratch, sheet);
        }
    }

    private UnpackedFile unzip(Scratch scratch) throws IOException {
        ZipArchive zip = new ZipArchive(content);
        ZippedTable table = ZippedTable.choose(zip, sheet);
        try (InputStream bytes = zip.open(table.entry())) {
            return inner(bytes, scratch, table.sheet());
        }
    }

    private UnpackedFile inner(InputStream bytes, Scratch scratch, @Nullable String innerSheet) throws IOException {
        Upload copy = scratch.keep(content.unpack(bytes));
        return new UnpackedFile(copy, FileFormat.of(copy), innerSheet);
    }
}
