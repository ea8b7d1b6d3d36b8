package prorata.platform.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static prorata.platform.table.TableFiles.expectRefusal;
import static prorata.platform.table.TableFiles.gzip;
import static prorata.platform.table.TableFiles.lines;
import static prorata.platform.table.TableFiles.saved;
import static prorata.platform.table.TableFiles.zip;
import static prorata.platform.table.TableFiles.zipOfTexts;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.junit.jupiter.api.Test;
import prorata.refusal.Refusal;

class PackedFileTest {
    private static final String TEXT = "Item,Amount\nmug,1\npen,2\n";
    private static final byte[] CSV = TEXT.getBytes(UTF_8);
    private static final List<String> LINES = List.of("1 Item|Amount", "2 mug|1", "3 pen|2");

    @Test
    void twoPackingsAreTakenOffAndAThirdIsRefused() throws IOException {
        assertThat(lines(gzip(CSV))).isEqualTo(LINES);
        assertThat(lines(gzip(zip(Map.of("a", CSV))))).isEqualTo(LINES);
        assertThat(lines(zip(Map.of("a", gzip(saved("ods")))))).isEqualTo(lines(saved("ods")));
        expectRefusal(gzip(gzip(gzip(CSV))), "more than 2 times", "Unpack it");
    }

    @Test
    void everyMemberOfAGzipIsRead() throws IOException {
        byte[] more = gzip("cap,3\n".getBytes(UTF_8));
        assertThat(lines(joined(gzip(CSV), more))).endsWith("3 pen|2", "4 cap|3");
        more[1] = 0;
        expectRefusal(joined(gzip(CSV), more), "damaged");
    }

    @Test
    void aLongFileIsNotMistakenForAnEndlessHeader() throws IOException {
        StringBuilder text = new StringBuilder(TEXT);
        new Random(1).longs(80_000).forEach(id -> text.append(id).append(",1\n"));
        assertThat(lines(gzip(text.toString().getBytes(UTF_8)))).hasSize(80_003);

        byte[] whole = gzip(CSV);
        whole[3] = 8; // A name follows the header's ten bytes.
        byte[] start = joined(Arrays.copyOf(whole, 10), ("n".repeat(1 << 20) + "\0").getBytes(UTF_8));
        expectRefusal(joined(start, Arrays.copyOfRange(whole, 10, whole.length)), "damaged");
    }

    @Test
    void whatIsNoTableInAZipIsPassedOver() throws IOException {
        assertThat(lines(zipOfTexts(Map.of(
                        "March/", "",
                        "March/sales.csv", TEXT,
                        "March/.DS_Store", "x",
                        "March/~$sales.xlsx", "x",
                        "March/Thumbs.db", "x",
                        "March/invoice.pdf", "%PDF-1.7",
                        "__MACOSX/March/sales.csv", "x"))))
                .isEqualTo(LINES);
        expectRefusal(zipOfTexts(Map.of("invoice.pdf", "%PDF-1.7")), "holds no table");
        expectRefusal(zip(Map.of()), "holds no table");
    }

    @Test
    void theOptionSheetChoosesAmongSeveralTables() throws IOException {
        byte[] file = zip(Map.of("2025/a.csv", CSV, "2025/b.xls", saved("xls")));
        expectRefusal(file, "'2025/a.csv', '2025/b.xls'", "option sheet");
        assertThat(lines(file, "A.csv")).isEqualTo(LINES);
        assertThat(lines(file, "2025/b.xls")).isEqualTo(lines(saved("xls")));
        assertThat(lines(file, "b.xls/Old")).isEqualTo(lines(saved("xls"), "Old"));
        assertThat(lines(zip(Map.of("b.xls", saved("xls"))), "Old")).isEqualTo(lines(saved("xls"), "Old"));
    }

    @Test
    void anArchiveThatIsCutShortAnywhereIsRefused() throws IOException {
        for (byte[] whole : List.of(gzip(CSV), zip(Map.of("a.csv", CSV)))) {
            for (int length = 4; length < whole.length - 2; length++) {
                expectRefusal(Arrays.copyOf(whole, length), "cut short", "Download it again");
            }
        }
    }

    @Test
    void noChangedByteChangesWhatIsRead() throws IOException {
        for (byte[] whole : List.of(gzip(CSV), zip(Map.of("a.csv", CSV)))) {
            for (int at = 4; at < whole.length; at++) {
                for (int bits : new int[] {1, 0x80}) {
                    byte[] file = whole.clone();
                    file[at] ^= (byte) bits;
                    try {
                        assertThat(lines(file)).isEqualTo(LINES);
                    } catch (Refusal refusal) {
                        assertThat(refusal).hasMessageContaining("archive");
                    }
                }
            }
        }
    }

    @Test
    void aDamagedDirectoryDoesNotHideASecondTable() throws IOException {
        byte[] file = zip(Map.of("a.csv", CSV, "b.csv", CSV));
        file[new String(file, ISO_8859_1).lastIndexOf("PK\1\2")] = 0;
        expectRefusal(file, "list of files is damaged");
    }

    @Test
    void aPasswordAnUnusualMethodAndTarAreNamed() throws IOException {
        byte[] file = zip(Map.of("a.csv", CSV));
        int listed = new String(file, ISO_8859_1).indexOf("PK\1\2");
        file[listed + 10] = 93; // Zstandard
        expectRefusal(file, "unusual method", "Unpack it");
        file[listed + 8] |= 1;
        expectRefusal(file, "password", "Unpack it");

        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes)) {
            tar.putArchiveEntry(new TarArchiveEntry("a.csv"));
            tar.closeArchiveEntry();
        }
        expectRefusal(gzip(bytes.toByteArray()), "a tar archive", "Unpack it");
    }

    @Test
    void theLimitOnUnpackingGoesByTheSizeThatWasSent() throws IOException {
        byte[] repetitive = (TEXT + "mug,1\n".repeat(6_000_000)).getBytes(UTF_8);
        expectRefusal(gzip(repetitive), "unpacks to more than 200 times", "plain CSV");
        expectRefusal(zip(Map.of("a.csv", repetitive)), "unpacks to more than 200 times");

        // The inner gzip is within its own ratio, thanks to members that hold nothing.
        byte[] padding =
                new String(gzip(new byte[0]), ISO_8859_1).repeat(10_000).getBytes(ISO_8859_1);
        byte[] inner = joined(padding, gzip(repetitive));
        assertThat(inner.length * 200L).isGreaterThan(repetitive.length);
        expectRefusal(gzip(inner), "unpacks to more than 200 times");
    }

    private static byte[] joined(byte[] first, byte[] second) {
        return ByteBuffer.allocate(first.length + second.length)
                .put(first)
                .put(second)
                .array();
    }
}
