package prorata.platform.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static prorata.platform.table.TableFiles.expectRefusal;
import static prorata.platform.table.TableFiles.lines;
import static prorata.platform.table.TableFiles.zipOfTexts;

import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OdsWorkbookTest {
    private static final String HEADER = row(text("Amount"));

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            o:value-type='currency' o:currency='EUR' o:value='-1234.5'      | -1.234,50 €  | -1234.5
            o:value-type='percentage' o:value='0.07000000000000001'         | 7%           | 0.07
            o:value-type='date' o:date-value='2025-01-31T23:59:59.9996'     | 31.01.25     | 2025-02-01T00:00:00
            o:value-type='date' o:date-value='1899-12-30T08:05:00'          | 08:05        | 08:05:00
            o:value-type='date' o:date-value='2025-01-31T10:00:00+02:00'    | 31.01.25     | 2025-01-31T10:00:00+02:00
            o:value-type='time' o:time-value='PT36H00M00S'                  | 36:00        | 1899-12-31T12:00:00
            o:value-type='boolean' o:boolean-value='true'                   | WAHR         | TRUE
            o:value-type='string' o:string-value='A-1'                      | No. A-1      | A-1
            t:formula='of:=1/0' o:value-type='float' o:value='0'            | #DIV/0!      | #DIV/0!
            t:formula='of:=1-1' o:value-type='float' o:value='0'            | 0,00         | 0
            o:value-type='string' | a<x:s x:c='3'/><x:span>b</x:span><x:a>c</x:a>          | a   bc
            """)
    void theValueCountsAndNotHowItIsShown(String attributes, String shown, String expected) throws IOException {
        assertThat(lines(ods(HEADER + row("<t:table-cell " + attributes + "><x:p>" + shown + "</x:p></t:table-cell>"))))
                .endsWith("2 " + expected);
    }

    @Test
    void repeatsMergesAndGroupsKeepEveryCellInItsPlace() throws IOException {
        String rows = "<t:shapes><t:table>" + row(text("chart")) + "</t:table></t:shapes>"
                + "<t:table-header-rows>" + HEADER + "</t:table-header-rows>"
                + repeated(1000, "<t:table-cell t:number-columns-repeated='16384'/>")
                + "<t:table-row-group>"
                + repeated(
                        2,
                        text("a") + "<t:covered-table-cell t:number-columns-repeated='2'/>"
                                + "<t:table-cell t:number-columns-repeated='2'><x:p>b</x:p></t:table-cell>")
                + "</t:table-row-group>" + row(text("c")) + repeated(1_000_000, "<t:table-cell/>");
        for (byte[] form : new byte[][] {ods(rows), document(rows).getBytes(UTF_8)}) {
            assertThat(lines(form)).containsExactly("1 Amount", "1002 a|||b|b", "1003 a|||b|b", "1004 c");
        }
    }

    @Test
    void repeatsCannotInflateWithoutBound() throws IOException {
        expectRefusal(ods(HEADER + repeated(Integer.MAX_VALUE, text("1"))), "unpacks to more than");
        expectRefusal(
                ods(HEADER + row("<t:table-cell t:number-columns-repeated='2000000000'><x:p>1</x:p></t:table-cell>")),
                "Row 2 has more than 1000 cells");
        expectRefusal(ods(HEADER + row(text("a<x:s x:c='2000000000'/>b"))), "a cell is longer");
        expectRefusal(ods(HEADER + repeated(-1, text("1"))), "repeated -1 times");
        expectRefusal(ods("</t:table><t:table>".repeat(100)), "more than 100 sheets");
    }

    @Test
    void aWorkbookWithNoCellsIsSaidToBeEmpty() throws IOException {
        expectRefusal(ods(row("<t:table-cell/>")), "The workbook is empty", "'One'");
    }

    @Test
    void aPasswordAndATextDocumentAreNamed() throws IOException {
        expectRefusal(
                zipOfTexts(Map.of(OdsWorkbook.MANIFEST, "<m:manifest><m:encryption-data/></m:manifest>")),
                "encrypted",
                "without a password");
        expectRefusal(document(HEADER).replace("o:spreadsheet", "o:text").getBytes(UTF_8), "no sheet of cells");
    }

    private static String text(String shown) {
        return "<t:table-cell><x:p>" + shown + "</x:p></t:table-cell>";
    }

    private static String row(String cells) {
        return repeated(1, cells);
    }

    private static String repeated(int times, String cells) {
        return "<t:table-row t:number-rows-repeated='" + times + "'>" + cells + "</t:table-row>";
    }

    private static String document(String rows) {
        return "<office:document xmlns:office='o'><o:spreadsheet><t:table t:name='One'>" + rows
                + "</t:table></o:spreadsheet></office:document>";
    }

    private static byte[] ods(String rows) throws IOException {
        return zipOfTexts(Map.of(OdsWorkbook.MANIFEST, "<manifest/>", "content.xml", document(rows)));
    }
}
