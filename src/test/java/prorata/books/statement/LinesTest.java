package prorata.books.statement;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.junit.jupiter.api.Test;
import prorata.books.statement.StatementLine.Kind;
import prorata.books.statement.StatementLine.Source;
import prorata.books.statement.StatementLine.Whole;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

class LinesTest {
    private static final Instant NOON = Instant.parse("2026-03-04T12:00:00Z");
    private static final StatementLine SALE = new StatementLine(
            Kind.SALE,
            new Id(7),
            NOON,
            "USD8",
            new BigDecimal("0.00000012"),
            "00123",
            null,
            new Source(
                    new Name("0042"),
                    "=1+1",
                    "夜 & <day> _x0041_",
                    "@shop",
                    "JP",
                    BigDecimal.TEN,
                    new Whole(
                            "JPY",
                            new BigDecimal("3"),
                            new BigDecimal("0.0067"),
                            new BigDecimal("50"),
                            new Id(2),
                            9L)));
    private static final StatementLine PAYMENT =
            new StatementLine(Kind.PAYMENT, new Id(8), NOON, "USD8", new BigDecimal("-5.00"), null, "Payout 3", null);

    @Test
    void csvHasARowALineInWhichTextStaysText() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        LinesCsv.write(MadeUp.example(), Stream.of(SALE, PAYMENT), out);

        assertThat(out.toString(UTF_8).lines())
                .containsExactly(
                        "date,kind,item,title,group,channel,country,quantity,original_asset,original_amount,rate,share,"
                                + "asset,amount,reference,note,entry,import,row,payee,period",
                        "2026-03-04,sale,0042,'=1+1,夜 & <day> _x0041_,'@shop,JP,10,JPY,3,0.0067,50,USD8,0.00000012,"
                                + "00123,,7,2,9,harbour-lights,2026 Q2",
                        "2026-03-04,payment,,,,,,,,,,,USD8,-5.00,,Payout 3,8,,,harbour-lights,2026 Q2");
    }

    @Test
    void aWorkbookHasNumbersDaysAndTextButNoFormula() throws IOException {
        String sheet = workbook(Stream.of(SALE, PAYMENT), 10).get("xl/worksheets/sheet1.xml");

        assertThat(sheet)
                .containsPattern("r=\"A2\" s=\"\\d+\" t=\"n\"><v>46085(\\.0)?<")
                .containsPattern("r=\"C2\" t=\"inlineStr\"><is><t[^>]*>0042<")
                .containsPattern("r=\"D2\" t=\"inlineStr\"><is><t[^>]*>=1\\+1<")
                .containsPattern("r=\"N2\" t=\"n\"><v>(1.2E-7|0.00000012)<")
                .contains("r=\"N3\" t=\"n\"><v>-5.00<", "&amp; &lt;day&gt; _x005F_x0041_")
                .doesNotContain("<f>");
    }

    @Test
    void aFullSheetIsFollowedByAnother() throws IOException {
        Map<String, String> parts = workbook(IntStream.range(0, 1300).mapToObj(n -> PAYMENT), 601);

        assertThat(Stream.of(1, 2, 3).map(n -> parts.get("xl/worksheets/sheet" + n + ".xml")))
                .allMatch(sheet -> sheet.contains(">original_amount<"))
                .map(sheet -> sheet.split("<v>-5.00<", -1).length - 1)
                .isEqualTo(List.of(600, 600, 100));
        assertThat(parts.get("xl/workbook.xml"))
                .contains("\"Lines\"", "\"Lines 3\"")
                .doesNotContain("Lines 4");
    }

    private static Map<String, String> workbook(Stream<StatementLine> lines, int rowsPerSheet) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        LinesWorkbook.write(MadeUp.example(), lines, out, rowsPerSheet);
        Map<String, String> parts = new HashMap<>();
        try (ZipFile zip = ZipFile.builder().setByteArray(out.toByteArray()).get()) {
            for (var part : Collections.list(zip.getEntries())) {
                parts.put(part.getName(), new String(zip.getInputStream(part).readAllBytes(), UTF_8));
            }
        }
        return parts;
    }
}
