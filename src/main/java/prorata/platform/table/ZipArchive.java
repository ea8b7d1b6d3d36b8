package prorata.platform.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.archivers.zip.ZipMethod;
import prorata.refusal.Refusal;

/** A zip, whether it packs a table or is itself a workbook. */
final class ZipArchive {
    private static final int MAX_DIRECTORY_BYTES = 1 << 20;
    private static final String END_SIGNATURE = "PK\5\6";
    private static final int MAX_END_BYTES = 22 + 0xFFFF;
    private static final int COUNT_IN_END = 10;

    private final Upload upload;
    private final ZipFile zip;

    ZipArchive(Upload upload) {
        this.upload = upload;
        UploadChannel bytes = upload.channel();
        bytes.allow(MAX_DIRECTORY_BYTES);
        try {
            zip = ZipFile.builder()
                    .setSeekableByteChannel(bytes)
                    .setIgnoreLocalFileHeader(true)
                    .get();
        } catch (IOException | IllegalArgumentException e) {
            throw Table.invalid("The workbook or zip archive is cut short or damaged, or has too many parts."
                    + " Download it again, or save the table as CSV.");
        }
        bytes.allow(Long.MAX_VALUE);
    }

    UnpackLimit limit() {
        return upload.unpackLimit();
    }

    boolean has(String name) {
        return zip.getEntry(name) != null;
    }

    /** All of them: the library takes a damaged place in the directory for its end, so they are counted. */
    List<ZipArchiveEntry> entries() throws IOException {
        List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
        try (InputStream bytes = upload.stream(Math.max(0, upload.size() - MAX_END_BYTES))) {
            String end = new String(bytes.readAllBytes(), StandardCharsets.ISO_8859_1);
            int at = end.lastIndexOf(END_SIGNATURE, end.length() - COUNT_IN_END - 2) + COUNT_IN_END;
            int stated = end.charAt(at) | end.charAt(at + 1) << 8;
            // Zip64 may leave the count to another record.
            if (stated != entries.size() && stated != 0xFFFF) {
                throw new IOException("its list of files is damaged");
            }
        }
        return entries;
    }

    InputStream open(String name) throws IOException {
        return open(zip.getEntry(name));
    }

    /** The stream fails at its end if the checksum is wrong. */
    InputStream open(ZipArchiveEntry entry) throws IOException {
        if (entry.getGeneralPurposeBit().usesEncryption()) {
            throw Table.invalid("The zip archive has a password. Unpack it, and send the table itself.");
        }
        // Later methods need libraries that the jar does not have.
        if (entry.getMethod() > ZipMethod.BZIP2.getCode() || !zip.canReadEntryData(entry)) {
            throw Table.invalid("The zip archive packs " + Refusal.quote(entry.getName())
                    + " by an unusual method. Unpack it, and send the table itself.");
        }
        return new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
            @Override
            public int read() throws IOException {
                return checked(super.read());
            }

            @Override
            public int read(byte[] target, int offset, int length) throws IOException {
                return checked(super.read(target, offset, length));
            }

            private int checked(int result) throws IOException {
                if (result < 0 && getChecksum().getValue() != entry.getCrc()) {
                    throw new IOException("its checksum is wrong");
                }
                return result;
            }
        };
    }
}
