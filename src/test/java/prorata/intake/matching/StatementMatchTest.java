package prorata.intake.matching;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class StatementMatchTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private final Client api = LEDGER.admin();
    private final String rule = new Shop(api).rule("ada", "100%");

    @Test
    void aStatementIsReadWithAnImportsOptionsAndCarriedFractionsMatchWithinAUnit() {
        sell("fine", "0.02", "06-01");
        sell("off", "0.02", "06-01");
        String file = """
                Order,Currency,Streams,Rate,Fee
                fine,USD,3,0.004,
                ,EUR,3,0.004,0.001
                off,USD,10,0.003,
                """;
        Answer report = match(
                        "asset=USD&amount=Streams*Rate-Fee&reference=%231&fill_down=Order&period=2025-06&round=carry&ignore=Fee&ignore=Rate&repeats=skip",
                        file)
                .expect(201);
        assertThat(report.each("/lines", "status")).containsExactly("differs", "matched");
        assertThat(report.each("/lines", "difference")).containsExactly("0.01", "0.003");
        assertThat(report.at("/from")).isEqualTo("2025-06-01T00:00:00Z");
        assertThat(api.get("/statement-matches/" + report.id()).each("/warnings", "code"))
                .containsExactly("other_currency");
    }

    @Test
    void aStatementIsComparedByReference() {
        sell("same", "10.00", "03-01");
        sell("split", "4.00", "03-01");
        sell("split", "6.00", "03-02");
        sell("short", "10.00", "03-02");
        api.post(
                        "/clawbacks",
                        "{'distribution':'" + sell("refunded", "10.00", "03-03")
                                + "','amount':'3.00','reason':'refund'}")
                .expect(201);
        sell("missing", "2.00", "03-03");
        sell("april", "2.00", "04-01");
        String file = """
                Day,Order,Net
                2025-03-01,same,10.00
                2025-03-01,split,2.50
                2025-03-02,split,7.50
                2025-03-02,short,9.70
                2025-03-03,refunded,10.00
                2025-03-03,refunded,-3.00
                2025-03-03,stranger,1.00
                2025-03-03,,0.50
                """;
        String before = new Shop(api).head();
        Answer report =
                match("asset=USD&amount=net&reference=order&date=day", file).expect(201);
        assertThat(report.json()
                        .get("lines")
                        .valueStream()
                        .map(line -> line.get("status").asString() + " "
                                + line.path("reference").asString("-") + " "
                                + line.get("difference").asString()))
                .containsExactly(
                        "differs short -0.30",
                        "only_in_file - 0.50",
                        "only_in_file stranger 1.00",
                        "only_in_ledger missing -2.00",
                        "matched refunded 0.00",
                        "matched same 0.00",
                        "matched split 0.00");
        assertThat(report.at("/totals/USD"))
                .isEqualTo("{\"file\":\"38.20\",\"ledger\":\"39.00\",\"difference\":\"-0.80\"}");
        assertThat(api.get("/statement-matches/" + report.id()).body()).isEqualTo(report.body());
        assertThat(api.get("/statement-matches").each("/data", "id")).contains(report.id());
        assertThat(match("asset=USD&amount=net&reference=order&dry_run=true&rule=" + rule, file)
                        .expect(200)
                        .at("/only_in_ledger"))
                .isEqualTo("2");
        assertThat(new Shop(api).head()).isEqualTo(before);
    }

    @Test
    void aRefundOfAnOlderOrderBringsInNeitherItsSaleNorItsDays() {
        String old = sellIn("GBP", "old", "10.00", "01-10");
        sellIn("GBP", "between", "5.00", "01-20");
        api.post("/clawbacks", "{'distribution':'" + old + "','amount':'4.00','reason':'refund'}")
                .expect(201);
        Answer report = match("asset=GBP&amount=net&reference=order&date=day", "day,order,net\n2025-02-03,old,-4.00\n")
                .expect(201);
        assertThat(report.each("/lines", "status")).containsExactly("matched");
    }

    @Test
    void theDaysThatAFileCoversAreThoseOfItsZone() {
        sellIn("AUD", "the-day-before", "1.00", "05-09");
        sellIn("AUD", "that-evening", "2.00", "05-10");
        Answer report = match(
                        "asset=AUD&amount=net&reference=order&date=day&timezone=Australia/Sydney",
                        "day,order,net\n2025-05-10,other,3.00\n")
                .expect(201);
        assertThat(report.each("/lines", "reference")).containsExactly("other", "that-evening");
    }

    @Test
    void rowsAndSalesWithoutAReferenceMatchNothing() {
        api.post("/distributions", "{'rule':'" + rule + "','asset':'NOK','amount':'5'}")
                .expect(201);
        Answer report = match("asset=NOK&amount=net&reference=order", "order,net\n,2\n,3\n")
                .expect(201);
        assertThat(report.each("/lines", "status")).containsExactly("only_in_file", "only_in_ledger");
        assertThat(report.each("/lines", "difference")).containsExactly("5.00", "-5.00");
    }

    @Test
    void aLongReportIsPagedByStatus() {
        api.post("/distributions", "{'rule':'" + rule + "','asset':'CHF','amount':'1','reference':'n7'}")
                .expect(201);
        String file = IntStream.range(0, 1200)
                .mapToObj(i -> "n" + i + ",1\n")
                .collect(Collectors.joining("", "order,net\n", ""));
        String lines = "/statement-matches/"
                + match("asset=CHF&amount=net&reference=order", file)
                        .expect(201)
                        .id() + "/lines";
        assertThat(api.all(lines + "?status=only_in_file&limit=700"))
                .hasSize(1199)
                .doesNotHaveDuplicates();
        assertThat(api.get(lines + "?status=matched").each("/data", "reference"))
                .containsExactly("n7");
        assertThat(api.get(lines + "?order=desc&limit=2").each("/data", "reference"))
                .containsExactly("n7", "n999");
        assertThat(api.all(lines + "?status=differs")).isEmpty();
    }

    @Test
    void aStatementWithoutReferencesOrWithBadRowsIsRefused() {
        assertThat(match("asset=USD&amount=net", "order,net\na,1\n").refused(400, "malformed"))
                .contains("reference is required");
        assertThat(match("asset=USD&amount=net&reference=order", "order,net\na,1\nb,x\n")
                        .refused(422, "invalid_file"))
                .contains("Row 3, column 'net'");
    }

    private String sell(String reference, String amount, String day) {
        return sellIn("USD", reference, amount, day);
    }

    private String sellIn(String asset, String reference, String amount, String day) {
        return api.post(
                        "/distributions",
                        "{'rule':'%s','asset':'%s','amount':'%s','reference':'%s','occurred_at':'2025-%sT12:00:00Z'}"
                                .formatted(rule, asset, amount, reference, day))
                .expect(201)
                .id();
    }

    private Answer match(String options, String file) {
        return api.send("POST", "/statement-matches?" + options, file.getBytes(UTF_8));
    }
}
