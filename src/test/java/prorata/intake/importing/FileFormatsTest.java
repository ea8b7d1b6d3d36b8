package prorata.intake.importing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static prorata.intake.importing.Importer.counts;
import static prorata.platform.table.TableFiles.gzip;
import static prorata.platform.table.TableFiles.saved;
import static prorata.platform.table.TableFiles.zip;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.TestLedger;

class FileFormatsTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private static final String OPTIONS = "asset=EUR&amount=Amount&date=Date&role.seller=Artist&sheet=Sales";

    /** The table of the saved workbooks. */
    private static final byte[] CSV = """
            Date,Artist,Amount,Qty,Rate,Paid,Time,Note
            14/03/2025,Björk,"€1,653.75",1,0.15,TRUE,12:30,"two  spaces
            and a line"
            02/03/2025 09:15:07,山田 & Zoë,-€5.50,1.2340,0.075,FALSE,,returned
            21/03/2025,Ada,2,2,2,,,007
            21/03/2025,Ada,2,2,2,,,007
            21/03/2025,Ada,2,2,2,,,007
            22/03/2025,Bo,0.3,n/a,,,,#N/A
            23/03/2025,Cy,7,5012345678900,0.00000123,0.333333333333333,,#DIV/0!
            24/03/2025,Di,8,123456789012345,1E+020,1.23456789012346E+018,1000000000000000,
            """.getBytes(UTF_8);

    private final Importer importer = Importer.on(LEDGER);

    @Test
    void aTableHasTheSameIdentitiesInEveryFormatPackedOrNot() throws IOException {
        Answer first = importer.send(OPTIONS, saved("xls")).expect(201);
        assertThat(counts(first)).isEqualTo("completed 7 1 0 0 0");
        assertThat(first.at("/totals/EUR/net")).isEqualTo("1669.55");
        for (byte[] plain : List.of(CSV, saved("xlsx"), saved("xls"), saved("ods"), saved("xml"))) {
            for (byte[] form : List.of(plain, gzip(plain), zip(Map.of("export", plain)))) {
                assertThat(counts(importer.send(OPTIONS, form).expect(201))).isEqualTo("completed 0 0 0 8 0");
            }
        }
    }

    @Test
    void anArchiveThatLacksOnlyItsLastBytePostsNothing() throws IOException {
        byte[] whole = gzip("Amount\n1.50\n2.50\n".getBytes(UTF_8));
        String options = "asset=EUR&amount=Amount";
        assertThat(importer.send(options, Arrays.copyOf(whole, whole.length - 1))
                        .refused(422, "invalid_file"))
                .contains("cut short");
        assertThat(counts(importer.send(options, whole))).isEqualTo("completed 2 0 0 0 0");
    }
}
