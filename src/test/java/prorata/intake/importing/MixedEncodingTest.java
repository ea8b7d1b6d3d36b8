package prorata.intake.importing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static prorata.intake.importing.Importer.counts;

import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import prorata.support.TestLedger;

class MixedEncodingTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private static final String OPTIONS = "dry_run=true&asset=EUR&amount=amount&role.seller=artist";

    private final Importer importer = Importer.on(LEDGER);

    @ParameterizedTest
    @ValueSource(ints = {0, 3000})
    void aStrayByteIsReportedInItsOwnRow(int rowsBetween) {
        String file = "artist,amount\nBjörk,1\n" + "Ada,1\n".repeat(rowsBetween) + "Ren~,1\nAda,1\n";
        for (String mark : new String[] {"", "\uFEFF"}) {
            assertThat(importer.send(OPTIONS, withStrayBytes(mark + file)).refused(422, "invalid_file"))
                    .containsIgnoringCase("row " + (rowsBetween + 3))
                    .contains("'Ren\uFFFD'", "option encoding");
        }
    }

    /** Read as Windows-1252, each of these names would pass for Western text. */
    @ParameterizedTest
    @CsvSource({"O’Brien, Ada, row 4", "Kęstutis, Ada, row 4", "O’Brien, Andr~, row 2"})
    void strayBytesDoNotGarbleTheOtherNames(String first, String second, String odd) {
        byte[] file = withStrayBytes("artist,amount\n" + first + ",1\n" + second + ",1\nRen~,1\n");
        assertThat(importer.send(OPTIONS, file).refused(422, "invalid_file")).contains(odd);
    }

    @Test
    void aStrayByteDoesNoHarmWhereNothingButAsciiIsUsed() {
        byte[] file = withStrayBytes("id,artist,amount,note\n1,Ada,1,für Zoë\n2,Bo,2,caf~\n");
        assertThat(counts(importer.send(OPTIONS + "&id=id", file))).isEqualTo("completed 2 0 0 0 0");
        assertThat(importer.send(OPTIONS, file).refused(422, "invalid_file")).contains("row 3");
    }

    /** The two bytes of ß“ happen to be a character of UTF-8. */
    @Test
    void westernTextThatIsPartlyUtf8ByChanceIsRead() {
        Charset western = Charset.forName("windows-1252");
        String file = "artist,amount\n„Spaß“,1\n";
        assertThat(counts(importer.send(OPTIONS + "&encoding=windows-1252", file.getBytes(western))))
                .isEqualTo("completed 1 0 0 0 0");
        assertThat(counts(importer.send(OPTIONS, (file + "Zoë,1\n").getBytes(western))))
                .isEqualTo("completed 2 0 0 0 0");
    }

    /** Read as Windows-1252, each of these too would pass for Western text. */
    @ParameterizedTest
    @ValueSource(strings = {"Kęstutis", "voilà", "Mureș", "MILOŠ", "Erdős", "Ștefan"})
    void aFewCellsOfUtf8AmongWindows1252AreNotGarbled(String name) {
        byte[] file = withStrayBytes("artist,amount\nRen~,1\nAndr~,1\n" + name + ",1\nZo~,1\n");
        assertThat(importer.send(OPTIONS, file).refused(422, "invalid_file"))
                .contains("mix UTF-8", "row 4", "'" + name + "'", "option encoding");
    }

    @ParameterizedTest
    @ValueSource(strings = {"CAFÉ®", "JOSÉ’s", "Fuß…", "”HYVÄ”", "„Ja Spaß“", "NESTLÉ™ Bar"})
    void westernCellsThatAreUtf8ByChanceAreRead(String name) {
        byte[] file = ("artist,amount\nRené,1\nZoë,1\n" + name + ",1\n").getBytes(Charset.forName("windows-1252"));
        assertThat(counts(importer.send(OPTIONS, file))).isEqualTo("completed 3 0 0 0 0");
    }

    /** In UTF-8, but with the é of Windows-1252 for each tilde. */
    private static byte[] withStrayBytes(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = bytes[i] == '~' ? (byte) 0xE9 : bytes[i];
        }
        return bytes;
    }
}
