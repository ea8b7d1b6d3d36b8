package prorata.platform.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static prorata.platform.table.TableFiles.expectRefusal;
import static prorata.platform.table.TableFiles.rows;
import static prorata.platform.table.TableFiles.zipOfTexts;

import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import prorata.refusal.Refusal;

class XlsxWorkbookTest {
    private static final String HEADER = "<row><c t='inlineStr'><is><t>Amount</t></is></c></row>";

    @Test
    void cellsComeOutAsASpreadsheetShowsThem() throws IOException {
        byte[] file =
                workbook("<si><r><t>Bj</t></r><r><t>örk_x0021_</t></r><rPh><t>guide</t></rPh></si>", HEADER + """
                <row r='4'><c r='A4'><f>0.1+0.2</f><v>0.30000000000000004</v></c><c r='C4' t='s'><v>0</v></c>
                <c r='D4' s='1'><v>1.5</v></c><c r='E4' s='2'><v>1.234</v></c><c r='F4' t='e'><v>#N/A</v></c></row>""");
        TableRow row = rows(file, null).get(1);
        assertThat(row.number()).isEqualTo(4);
        assertThat(row.cells()).containsExactly("0.3", "", "Björk!", "1904-01-02T12:00:00", "1.234", "#N/A");
        assertThat(row.numberAt(4).isAmbiguous()).isFalse();
    }

    @Test
    void stringsPastTheMemoryAllowanceAreStillFound() throws IOException {
        String strings = IntStream.range(0, 6000)
                .mapToObj(i -> "<si><t>" + i + "x".repeat(1000) + "</t></si>")
                .collect(Collectors.joining());
        assertThat(rows(workbook(strings, HEADER + "<row><c t='s'><v>5999</v></c><c t='s'><v>7</v></c></row>"), null)
                        .get(1)
                        .cells())
                .containsExactly("5999" + "x".repeat(1000), "7" + "x".repeat(1000));
    }

    @Test
    void aWorkbookThatInflatesTooFarIsRefused() {
        refused("", HEADER + ("<row>" + " ".repeat(10_000) + "</row>").repeat(4000), "unpacks to more than");
        refused(
                "<si><t>" + "x".repeat(100_000) + "</t></si>",
                HEADER + "<row><c t='s'><v>0</v></c></row>".repeat(400),
                "unpacks to more than");
    }

    @Test
    void nothingThatAParserWouldHoldCanGrowWithoutBound() {
        refused("<si><t>" + "x".repeat(200_000) + "</t></si>", HEADER, "a cell is longer");
        refused("", HEADER + "<row r='" + "1".repeat(1_000_000) + "'/>", "cannot be read");
        refused("", HEADER + "<a>".repeat(100) + "</a>".repeat(100), "not that of a spreadsheet");
        refused(
                "",
                HEADER + IntStream.range(0, 2000).mapToObj(i -> "<a" + i + "/>").collect(Collectors.joining()),
                "not that of a spreadsheet");
        refused("", HEADER + "<row><c r='XFD2'><v>1</v></c></row>", "more than 1000 cells");
    }

    @Test
    void damageIsRefused() throws IOException {
        refused("", HEADER + "<row><c t='s'><v>3</v></c></row>", "text is missing");
        refused("", HEADER + "<row><c><v>many</v></c></row>", "cannot be read");
        byte[] whole = workbook("", HEADER);
        expectRefusal(Arrays.copyOf(whole, whole.length / 2), "cut short");
        expectRefusal(zipOfTexts(Map.of("xl/workbook.xml", "<workbook/>")), "it lacks 'xl/_rels/workbook.xml.rels'");
        expectRefusal(
                zipOfTexts(Map.of("xl/_rels/workbook.xml.rels", "<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>")),
                "not that of a spreadsheet");
    }

    private static void refused(String strings, String rows, String cause) {
        assertThatThrownBy(() -> rows(workbook(strings, rows), null))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining(cause);
    }

    private static byte[] workbook(String strings, String rows) throws IOException {
        return zipOfTexts(Map.of(
                "xl/_rels/workbook.xml.rels", """
                        <Relationships><Relationship Id='r1' Type='a/worksheet' Target='/xl/one.xml'/>
                        <Relationship Id='r2' Type='a/sharedStrings' Target='strings.xml'/><Relationship Id='r3' Type='a/styles' Target='styles.xml'/></Relationships>""",
                "xl/workbook.xml",
                        "<x:workbook xmlns:x='m' xmlns:r='r'><x:workbookPr date1904='1'/><x:sheets><x:sheet name='One' r:id='r1'/></x:sheets></x:workbook>",
                "xl/styles.xml", """
                        <styleSheet><numFmts><numFmt numFmtId='164' formatCode='[Red]0.000" days"'/></numFmts>
                        <cellXfs><xf numFmtId='0'/><xf numFmtId='22'/><xf numFmtId='164'/></cellXfs></styleSheet>""",
                "xl/strings.xml", "<sst>" + strings + "</sst>",
                "xl/one.xml", "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"));
    }
}
