package prorata.books.period;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.books.statement.StatementLine;
import prorata.platform.value.Words;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;
import tools.jackson.databind.JsonNode;

@Behaviour
class PeriodTest {
    @RegisterExtension
    static final TestLedger LEDGER =
            new TestLedger().with("PRORATA_RULE_COOLDOWN", "0").reconciled();

    private static final String BY_ITEM = "asset=USD&amount=Amount&item=ISRC";

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);
    private final Label label = new Label(LEDGER);
    private final String ann = Shop.unique("ann");
    private final String bob = Shop.unique("bob");

    @Test
    void aStatementExplainsWhatIsOwedAndTheNextOpensWithIt() {
        String song = label.item("'title':'Night Ferry','group':'Harbour',", ann, "50%", bob, "50%");
        String deal = api.post("/deals", "{'name':'Album','payee':'" + ann + "','to':'" + bob + "','asset':'USD'}")
                .expect(201)
                .id();
        api.post("/deals/" + deal + "/charges", "{'amount':'100','kind':'advance','reason':'On signing'}")
                .expect(201);
        shop.refund(label.sell(song, "400"), "'amount':'40',").expect(201);
        api.post("/adjustments", "{'payee':'" + ann + "','asset':'USD','amount':'5','reason':'A note for operators'}")
                .expect(201);
        shop.settle();
        label.pay(ann, "30");
        shop.sell(shop.ruleWith("'hold':'P30D'", ann, "100%"), "7");
        String preview = label.figures("open", ann);

        String first = label.close();

        assertThat(label.figures(first, ann))
                .isEqualTo(
                        "earned 207.00, refunded 20.00, recouped 100.00, adjusted 5.00, paid 30.00, closing 62.00, pending 7.00, payable 55.00")
                .isEqualTo(preview);
        assertThat(label.figures(first, bob))
                .isEqualTo("earned 200.00, refunded 20.00, recouped -100.00, closing 280.00, payable 280.00");
        assertThat(label.statement(first, ann).body())
                .contains(
                        "\"title\":\"Night Ferry\",\"group\":\"Harbour\",\"asset\":\"USD\",\"earned\":\"200.00\",\"refunded\":\"20.00\"")
                .contains("\"opening\":\"0.00\",\"charges\":\"100.00\",\"recouped\":\"100.00\",\"closing\":\"0.00\"")
                .doesNotContain(bob);
        assertThat(label.lines(first, ann))
                .extracting(line -> Words.of(line.kind()) + " " + line.amount())
                .containsExactly(
                        "sale 200.00",
                        "refund -20.00",
                        "sale 7.00",
                        "adjustment 5.00",
                        "recoupment -100.00",
                        "payment -30.00");
        assertThat(label.lines(first, ann).toString()).doesNotContain("for operators");

        api.post("/deals/" + deal + "/charges", "{'amount':'80','kind':'cost','reason':'Video'}")
                .expect(201);
        String second = label.close();

        assertThat(label.figures(second, ann)).isEqualTo("opening 62.00, recouped 55.00, closing 7.00, pending 7.00");
        assertThat(label.statement(second, ann).at("/deals/0/closing")).isEqualTo("25.00");
        assertThat(label.statement(label.close(), ann).at("/deals/0/opening")).isEqualTo("25.00");
    }

    @Test
    void closingSettlesWhatIsDueAndNotesWhatIsInReserveOrOnItsWay() {
        String rule = Shop.unique("rule");
        api.post(
                        "/rules",
                        "{'name':'" + rule + "','hold':'PT0S','shares':[{'payee':'" + ann
                                + "','share':'100%','reserve':{'part':'20%','for':'P30D'}}]}")
                .expect(201);
        shop.sell(rule, "100");
        shop.settle();
        label.hold(ann, "10");
        IntStream.range(0, 60).forEach(i -> shop.sell(rule, "1"));

        String period = label.close();
        String closed = label.statement(period, ann).body();
        LEDGER.pass(Duration.ofDays(31));
        shop.settle();

        assertThat(label.figures(period, ann))
                .isEqualTo("earned 160.00, closing 160.00, pending 32.00, payable 118.00");
        Answer statement = label.statement(period, ann);
        assertThat(List.of(
                        statement.at("/balances/USD/in_transit"), statement.at("/reserves/0/amount"), statement.body()))
                .containsExactly("10.00", "32.00", closed);
        assertThat(closed + label.lines(period, ann)).doesNotContain(rule);
    }

    @Test
    void aClosedStatementOutlastsImportsUndosRestatementsMergesAndNewNames() {
        api.send("PUT", "/organisation", "{'name':'Harbour Records'}").expect(200);
        String song = label.item("'title':'First title',", ann, "100%");
        String file = label.importFile(BY_ITEM + "&date=Date", "ISRC,Date,Amount\n" + song + ",2020-01-05,10\n");
        label.sell(song, "20");
        String period = label.close();
        List<String> before = everyForm(period, ann);

        label.importFile(BY_ITEM + "&date=Date", "ISRC,Date,Amount\n" + song + ",2020-01-04,4\n");
        label.undo(file);
        label.change(
                "{'id':'" + song + "','title':'Second title','hold':'PT0S','shares':"
                        + Shop.shares(ann, "50%", bob, "50%") + "}",
                "'restate_from':'2000-01-01T00:00:00Z',");
        api.send("PATCH", "/payees/" + ann, "{'name':'Another name'}").expect(200);
        api.send("PUT", "/organisation", "{'name':'Renamed Records'}").expect(200);
        String second = label.close();
        api.post("/payees/" + ann + "/merge", "{'into':'" + bob + "','reason':'one person'}")
                .expect(200);

        assertThat(everyForm(period, ann)).isEqualTo(before);
        assertThat(label.figures(second, ann))
                .isEqualTo("opening 30.00, earned 4.00, corrected -22.00, closing 12.00, payable 12.00");
        assertThat(label.statement(second, bob).at("/items/0/title")).isEqualTo("Second title");

        String third = label.close();
        assertThat(label.figures(third, ann)).isEqualTo("opening 12.00, adjusted -12.00");
        assertThat(label.figures(third, bob)).isEqualTo("opening 12.00, adjusted 12.00, closing 24.00, payable 24.00");
        api.get(Label.path(label.close(), ann)).refused(404, "not_found");
    }

    @Test
    void salesUndoneWithinThePeriodDoNotAppearEvenAfterARestatementAndAMerge() {
        String wrong = Shop.unique("wrong");
        String song = label.item("", wrong, "50%", ann, "50%");
        String file = label.importFile(BY_ITEM, "ISRC,Amount\n" + song + ",10\n" + song + ",-2\n");
        label.change(
                "{'id':'" + song + "','hold':'PT0S','shares':" + Shop.shares(wrong, "25%", ann, "75%") + "}",
                "'restate_from':'2000-01-01T00:00:00Z',");
        label.sell(label.item("", bob, "100%"), "1");
        api.post("/payees/" + ann + "/merge", "{'into':'" + bob + "','reason':'one person'}")
                .expect(200);
        label.undo(file);

        String period = label.close();

        assertThat(label.lines(period, bob)).hasSize(1);
        assertThat(label.figures(period, bob)).isEqualTo("earned 1.00, closing 1.00, payable 1.00");
        assertThat(api.all("/periods/" + period + "/statements"))
                .extracting(each -> each.get("payee").asString())
                .contains(bob)
                .doesNotContain(wrong, ann);
    }

    @Test
    void eachSummedRowIsALineAndTogetherTheyAreThePartExactly() {
        String song = label.item("'title':'Tide',", ann, "1/3", bob, "2/3");
        String options =
                "asset=EUR&amount=Amount&item=ISRC&channel=Shop&country=Land&quantity=Plays&summarise=true&convert_to=USD&rate.EUR=2";
        String file = "ISRC,Shop,Land,Plays,Amount\n" + song + ",Tidal,DE,100,0.3333\n" + song
                + ",Tidal,FR,200,0.6667\n" + song + ",Tiny,SE,1,0.00001\n";
        label.undo(label.importFile(options, file));
        String standing = label.importFile(options, file);

        String period = label.close();
        label.undo(standing);

        assertThat(label.lines(period, ann))
                .extracting(line -> line.source().title() + " " + line.source().channel() + " "
                        + line.source().country() + " " + line.source().quantity() + " "
                        + line.source().whole().amount() + " "
                        + line.source().whole().asset() + " "
                        + line.source().whole().share() + " " + line.amount())
                .containsExactly(
                        "Tide Tidal DE 100 0.3333 EUR 33.3333 0.223311",
                        "Tide Tidal FR 200 0.6667 EUR 33.3333 0.446689",
                        "Tide Tiny SE 1 0.00001 EUR 33.3333 0.00");
        Answer statement = label.statement(period, ann);
        assertThat(List.of(statement.at("/items/0/quantity"), statement.at("/items/0/net")))
                .containsExactly("301", "0.67");
        assertThat(statement.each("/channels", "channel")).containsExactly("Tidal", "Tiny");
        assertThat(label.statement(label.close(), ann).at("/items/0/quantity")).isEqualTo("-300");
    }

    @Test
    void aPayeeWithMoreLinesThanOneReadHasThemAllOnce() {
        String song = label.item("", ann, "100%");
        label.importFile(
                BY_ITEM + "&id=Id",
                "Id,ISRC,Amount\n"
                        + IntStream.range(0, 1001)
                                .mapToObj(i -> i + "," + song + ",1\n")
                                .collect(Collectors.joining()));

        String period = label.close();

        assertThat(label.lines(period, ann))
                .extracting(StatementLine::entry)
                .hasSize(1001)
                .doesNotHaveDuplicates();
    }

    @Test
    void aDebtIsANegativeBalanceAndDebtInATwinIsNotPayable() {
        api.send("PUT", "/assets/USD8", "{'scale':8,'currency':'USD'}").expect(200);
        String rule = shop.rule(ann, "100%");
        String sale = shop.sell(rule, "50").id();
        shop.settle();
        label.pay(ann, "50");
        shop.refund(sale, "").expect(201);
        api.post("/distributions", "{'rule':'" + rule + "','asset':'USD8','amount':'80.009'}")
                .expect(201);

        String period = label.close();

        assertThat(label.figures(period, ann)).isEqualTo("earned 50.00, refunded 50.00, paid 50.00, closing -50.00");
        assertThat(label.statement(period, ann).at("/balances/USD8/payable")).isEqualTo("30.00000000");
    }

    @Test
    void aCloseWaitsForARestatementAndNoOtherStartsMeanwhile() {
        String song = label.item("", ann, "100%");
        label.sell(song, "10");
        api.post(
                        "/catalogue-changes",
                        "{'restate_from':'2000-01-01T00:00:00Z','items':[{'id':'" + song + "','hold':'PT0S','shares':"
                                + Shop.shares(bob, "100%") + "}]}")
                .expect(201);

        Answer waiting = api.post("/periods", "{'name':'Waiting'}", "the-key").expect(201);

        assertThat(List.of(waiting.at("/state"), waiting.at("/waiting"))).containsExactly("closing", "true");
        api.post("/periods", "{'name':'Another'}").refused(409, "invalid_state");
        api.get(Label.path(waiting.id(), bob)).refused(409, "invalid_state");
        api.post("/payout-runs", "{'period':'" + waiting.id() + "'}").refused(409, "invalid_state");

        LEDGER.pass(Duration.ofSeconds(10));
        Answer repeated = api.post("/periods", "{'name':'Waiting'}", "the-key");
        assertThat(List.of(repeated.id(), repeated.at("/state"))).containsExactly(waiting.id(), "closed");
        assertThat(label.figures(waiting.id(), bob)).isEqualTo("corrected 10.00, closing 10.00, payable 10.00");
        assertThat(api.post("/periods", "{'name':'Waiting'}").refused(409, "invalid_state"))
                .contains("another name");
    }

    @Test
    void aPreviewStoresNothingAndPagesAsTheCloseDoes() {
        label.sell(label.item("", ann, "50%", bob, "50%"), "10");
        shop.settle();
        int periods = api.all("/periods").size();

        List<String> preview = payeesAndBalances("open");

        assertThat(api.all("/periods")).hasSize(periods);
        assertThat(api.get("/periods/open").at("/state")).isEqualTo("open");
        assertThat(payeesAndBalances(label.close())).isEqualTo(preview).hasSizeGreaterThan(1);
    }

    @Test
    void noPayeeReachesAnothersStatementOrPart() {
        label.sell(label.item("", ann, "37%", bob, "63%"), "1000");
        String closed = label.close();
        label.sell(label.item("", ann, "37%", bob, "63%"), "1000");
        Client own = api.as("reader-" + ann, "payee:" + ann);

        for (String period : List.of(closed, "open")) {
            for (StatementFormat format : StatementFormat.values()) {
                String query = "?format=" + Words.of(format);
                own.get(Label.path(period, bob) + query).refused(403, "forbidden");
                assertThat(own.get(Label.path(period, ann) + query).expect(200).body())
                        .doesNotContain(bob, "630.00");
            }
            assertThat(own.get("/periods/" + period + "/statements").each("/data", "payee"))
                    .containsExactly(ann);
            for (String rest : List.of("", "/archive", "/statements?payee=" + bob)) {
                own.get("/periods/" + period + rest).refused(403, "forbidden");
            }
        }
        own.get("/payees/" + bob + "/statements").refused(403, "forbidden");
        own.post("/periods", "{'name':'Mine'}").refused(403, "forbidden");
        assertThat(own.get("/payees/" + ann + "/statements").at("/data/0/period/id"))
                .isEqualTo(closed);
    }

    private List<String> payeesAndBalances(String period) {
        List<String> all = new ArrayList<>();
        for (String query = "limit=1"; query != null; ) {
            JsonNode page = api.get("/periods/" + period + "/statements?" + query)
                    .expect(200)
                    .json();
            page.get("data").forEach(each -> all.add(each.get("payee") + " " + each.get("balances")));
            query = page.get("next_cursor").isNull()
                    ? null
                    : "cursor=" + page.get("next_cursor").asString();
        }
        return all;
    }

    private List<String> everyForm(String period, String payee) {
        return Stream.concat(
                        Stream.of(label.lines(period, payee).toString()),
                        Stream.of(StatementFormat.values())
                                .filter(format -> format != StatementFormat.XLSX)
                                .map(format -> api.get(Label.path(period, payee) + "?format=" + Words.of(format))
                                        .expect(200)
                                        .body()))
                .toList();
    }
}
