package prorata.platform.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static prorata.platform.table.TableFiles.expectRefusal;
import static prorata.platform.table.TableFiles.lines;
import static prorata.platform.table.TableFiles.rows;
import static prorata.platform.table.TableFiles.saved;
import static prorata.platform.table.TableFiles.zipOfTexts;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** What holds for every format, on one table that a spreadsheet saved in each. */
class SavedWorkbookTest {
    private static final List<String> SALES = List.of(
            "1 Sales, March",
            "4 Date|Artist|Amount|Qty|Rate|Paid|Time|Note",
            "5 2025-03-14T00:00:00|Björk|1653.75|1|0.15|TRUE|12:30:00|two  spaces\nand a line",
            "6 2025-03-02T09:15:07|山田 & Zoë|-5.5|1.234|0.075|FALSE||returned",
            "7 2025-03-21T00:00:00|Ada|2|2|2|||007",
            "8 2025-03-21T00:00:00|Ada|2|2|2|||007",
            "9 2025-03-21T00:00:00|Ada|2|2|2|||007",
            "10 2025-03-22T00:00:00|Bo|0.3|n/a||||#N/A",
            "11 2025-03-23T00:00:00|Cy|7|5012345678900|0.00000123|0.333333333333333||#DIV/0!",
            "12 2025-03-24T00:00:00|Di|8|123456789012345|1E+20|1.23456789012346E+18|1000000000000000");

    @ParameterizedTest
    @ValueSource(strings = {"xlsx", "xls", "ods", "xml"})
    void everyFormatGivesTheSameText(String ending) throws IOException {
        assertThat(lines(saved(ending), "SALES")).isEqualTo(SALES);
        assertThat(rows(saved(ending), "Sales"))
                .filteredOn(row -> row.number() == 6)
                .singleElement()
                .matches(row -> !row.numberAt(3).isAmbiguous());
    }

    @ParameterizedTest
    @ValueSource(strings = {"xlsx", "xls", "ods"})
    void aHiddenSheetIsReadOnlyByName(String ending) throws IOException {
        assertThat(lines(saved(ending))).isEqualTo(SALES);
        assertThat(lines(saved(ending), "old")).endsWith("2 2024-01-31T00:00:00|Ada|9");
        assertThatThrownBy(() -> lines(saved(ending), "April")).hasMessageContaining("['Sales', 'Notes', 'Old']");
    }

    @ParameterizedTest
    @ValueSource(strings = {"xlsx", "xls", "ods", "xml"})
    void oneThatIsCutShortIsNeverReadInPart(String ending) throws IOException {
        byte[] whole = saved(ending);
        for (int length = 300; length < whole.length; length += 97) {
            try {
                assertThat(lines(Arrays.copyOf(whole, length), "Sales")).isEqualTo(SALES);
            } catch (Refusal refusal) {
                assertThat(refusal).hasMessageContaining("cut short");
            }
        }
    }

    /** Only the formats that are zips have checksums, so in the others a changed byte may change a cell. */
    @ParameterizedTest
    @CsvSource({"xlsx, true", "ods, true", "xls, false", "xml, false"})
    void aChangedByteIsAtWorstARefusal(String ending, boolean hasChecksums) throws IOException {
        Random random = new Random(1);
        int refused = 0;
        for (int i = 0; i < 300; i++) {
            byte[] file = saved(ending);
            file[4 + random.nextInt(file.length - 4)] ^= (byte) (1 + random.nextInt(255));
            try {
                List<String> read = lines(file, "Sales");
                assertThat(!hasChecksums || read.equals(SALES))
                        .as("change %d", i)
                        .isTrue();
            } catch (Refusal refusal) {
                assertThat(refusal.code()).isIn(Code.INVALID_FILE, Code.TOO_LARGE);
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }

    @Test
    void excelsXmlKeepsItsPlacesPastMergesCommentsAndHiddenSheets() throws IOException {
        String file = """
                <?xml version="1.0"?><?mso-application progid="Excel.Sheet"?>
                <Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
                <Worksheet ss:Name="Old"><Table><Row><Cell><Data ss:Type="String">Amount</Data></Cell></Row></Table>
                <WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions></Worksheet>
                <Worksheet ss:Name="New"><Table><Row ss:Span="1"/>
                <Row><Cell ss:MergeAcross="1"><ss:Data ss:Type="String">A<B>mount</B></ss:Data>
                <Comment><ss:Data>Net</ss:Data></Comment></Cell><Cell><Data ss:Type="String">Day</Data></Cell></Row>
                <Row ss:Index="7"><Cell><Data ss:Type="Number">1.1000000000000001</Data></Cell>
                <Cell ss:Index="3"><Data ss:Type="DateTime">1899-12-31T36:00:00.000</Data></Cell></Row>
                </Table></Worksheet></Workbook>""";
        for (byte[] form : List.of(file.getBytes(UTF_8), ("\uFEFF" + file).getBytes(UTF_8), file.getBytes(UTF_16))) {
            assertThat(lines(form)).containsExactly("3 Amount||Day", "7 1.1||1899-12-31T36:00:00.000");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <html xmlns:x="urn:x"><style>td {}</style><body><TABLE border=1><tr><td>Amount | a web page | save it as .xlsx
            <table><tr><td>Amount</td></tr></table>       | a web page    | save it as .xlsx
            MIME-Version: 1.0 <html><table class=3Dx>     | a web page    | save it as .xlsx
            %PDF-1.7                                      | a PDF         | Export the table
            7z¼¯                                          | a 7z archive  | Unpack it
            BZh91AY&SY                                    | bzip2         | Unpack it
            """)
    void whatIsNotReadIsNamedWithItsRemedy(String start, String kind, String remedy) {
        expectRefusal(start.getBytes(ISO_8859_1), kind, remedy);
    }

    @ParameterizedTest
    @CsvSource({"xl/workbook.bin, .xlsb", "Index/Document.iwa, Numbers", "[Content_Types].xml, not a workbook"})
    void anotherProgramsZipIsNamed(String part, String kind) throws IOException {
        expectRefusal(zipOfTexts(Map.of(part, "x")), kind);
    }

    @Test
    void textThatMerelyHoldsMarkupIsText() throws IOException {
        assertThat(lines("Note,Amount\n<table><tr>,1\n".getBytes(UTF_8))).endsWith("2 <table><tr>|1");
        assertThat(lines("<html><pre>\nNote,Amount\nx,1\n".getBytes(UTF_8))).endsWith("3 x|1");
    }
}
