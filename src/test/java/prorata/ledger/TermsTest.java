package prorata.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class TermsTest {
    @RegisterExtension
    static final TestLedger LEDGER =
            new TestLedger().with("PRORATA_RULE_COOLDOWN", "0").reconciled();

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);
    private final String author = Shop.unique("author");
    private final String press = Shop.unique("press");

    @Test
    void aSaleThatCrossesAStepIsSplitAtIt() {
        String rule = tiered("'by':'amount','asset':'USD'", "5000");

        assertThat(authorsPart(shop.sell(rule, "4000"))).isEqualTo("400.00");
        Answer crossing = shop.sell(rule, "2000");

        assertThat(List.of(authorsPart(crossing), crossing.at("/tier_total"))).containsExactly("220.00", "4000.00");
        assertThat(authorsPart(shop.sell(rule, "100"))).isEqualTo("12.00");
    }

    @Test
    void aRefundReturnsWhatItsSalePaidAndOneWithNoSaleUnwindsFromTheTop() {
        String rule = tiered("'by':'amount','opening':'1000'", "5000");
        String first = shop.sell(rule, "1000").id();
        shop.sell(rule, "4000");

        assertThat(authorsPart(shop.refund(first, "'amount':'500',").expect(201)))
                .isEqualTo("50.00");
        Answer unknown = api.post("/clawbacks", "{'rule':'" + rule + "','asset':'USD','amount':'1000','reason':'r'}");

        assertThat(authorsPart(unknown)).as("from 5,500 down to 4,500").isEqualTo("110.00");
        assertThat(authorsPart(shop.sell(rule, "100"))).isEqualTo("10.00");
        api.post("/clawbacks/" + unknown.id() + "/reversal").expect(201);
        assertThat(shop.sell(rule, "1").at("/tier_total")).isEqualTo("5600.00");
    }

    @Test
    void theTotalRunsAcrossVersionsAndCountsOnlyItsCurrencyAndThatCurrencysTwins() {
        api.send("PUT", "/assets/USD4", "{'scale':4,'currency':'USD'}").expect(200);
        String rule = shop.rule(author, "5%", press, "95%");
        shop.sell(rule, "60");
        api.post("/rules", terms(rule, "'by':'amount','asset':'USD'", "100")).expect(201);

        assertThat(authorsPart(sell(rule, "'asset':'EUR','amount':'1000'"))).isEqualTo("100.00");
        assertThat(authorsPart(sell(rule, "'asset':'USD4','amount':'40'"))).isEqualTo("4.0000");
        assertThat(authorsPart(sell(rule, "'asset':'EUR','amount':'1000'"))).isEqualTo("120.00");
    }

    @Test
    void byQuantityASaleWithNoneIsOneAndARefundTakesItsPartRoundedDown() {
        String rule = tiered("'by':'quantity'", "10");
        String eight = sell(rule, "'asset':'USD','amount':'80','quantity':8").id();
        shop.sell(rule, "10");

        assertThat(authorsPart(sell(rule, "'asset':'EUR','amount':'400','quantity':4")))
                .isEqualTo("46.00");
        shop.refund(eight, "'amount':'29',").expect(201);

        assertThat(shop.sell(rule, "1").at("/tier_total")).isEqualTo("11");
    }

    @Test
    void anUndoRestatesTheRulesLaterSales() {
        String rule = tiered("'by':'amount'", "5000");
        String mistake = api.send(
                        "POST", "/imports?wait=true&asset=USD&amount=a&rule=" + rule, "a\n4500\n".getBytes(UTF_8))
                .id();
        shop.sell(rule, "1000");
        assertThat(shop.balance(author, "pending")).isEqualTo("560.00");

        api.post("/imports/" + mistake + "/undo", "{'reason':'not ours'}").expect(200);
        LEDGER.pass(Duration.ZERO);

        assertThat(shop.balance(author, "pending")).isEqualTo("100.00");
        assertThat(api.get("/restatements?order=desc").at("/data/0/undone_import"))
                .isEqualTo(mistake);
    }

    @Test
    void aPreviewOfAnImportClimbsTheTiersAsPostingDoes() {
        String path = "/imports?dry_run=true&asset=USD&amount=a&rule=" + tiered("'by':'amount'", "5000");

        assertThat(api.send("POST", path, "a\n4000\n2000\n".getBytes(UTF_8)).each("/payees", "amount"))
                .containsExactly("5380.00", "620.00");
    }

    @Test
    void aReserveStaysPendingForItsTimeAndItsSalesRefundTakesItFirst() {
        String rule = reserving();
        String sale = shop.sell(rule, "100").id();
        shop.settle();
        assertThat(shop.balances(author, "available", "pending")).containsExactly("20.00", "5.00");

        String refund = shop.refund(sale, "'amount':'28',").expect(201).id();
        assertThat(shop.balances(author, "available", "pending")).containsExactly("18.00", "0.00");
        api.post("/clawbacks/" + refund + "/reversal").expect(201);
        shop.settle();
        assertThat(shop.balances(author, "available", "pending")).containsExactly("20.00", "5.00");

        LEDGER.pass(Duration.ofDays(90));
        shop.settle();
        assertThat(shop.balances(author, "available", "pending")).containsExactly("25.00", "0.00");
    }

    @Test
    void aRefundWithNoSaleTakesTheOldestReservesUnderItsRuleAndTheirSalesCanStillBeRefundedInFull() {
        String rule = reserving();
        shop.sell(reserving(), "1000");
        String oldest = shop.sell(rule, "100").id();
        LEDGER.pass(Duration.ofDays(1));
        String newest = shop.sell(rule, "100").id();
        shop.settle();

        api.post("/clawbacks", "{'rule':'" + rule + "','asset':'USD','amount':'28','reason':'r'}")
                .expect(201);

        assertThat(shop.balances(author, "available", "pending")).containsExactly("240.00", "53.00");
        shop.refund(oldest, "").expect(201);
        assertThat(shop.balances(author, "available", "pending")).containsExactly("215.00", "53.00");
        shop.refund(newest, "").expect(201);
        assertThat(shop.balances(author, "available", "pending")).containsExactly("193.00", "50.00");
    }

    @Test
    void anItemHasTiersAndReservesOfItsOwnWhichItsSheetKeepsAndAnAlbumCannotFollow() {
        String book = Shop.unique("book");
        String splits = "'shares':[{'payee':'" + author
                + "','share':'100%','reserve':{'part':'1/2','for':'P9D'}}],'tiers':{'by':'quantity','steps':[{'from':'1','shares':"
                + Shop.shares(press, "100%") + "}]}";
        api.post("/catalogue-changes", "{'items':[{'id':'" + book + "'," + splits + "}]}")
                .expect(201);

        assertThat(api.post("/distributions", "{'item':'" + book + "','asset':'USD','amount':'8','quantity':2}")
                        .each("/parts", "amount"))
                .containsExactly("2.00", "2.00", "4.00");
        assertThat(api.send(
                                "POST",
                                "/catalogue-changes/sheet",
                                api.get("/items/sheet?search=" + book).body().getBytes(UTF_8))
                        .at("/changed"))
                .isEqualTo("0");
        String box = "{'id':'" + book + "-box','contains':['" + book + "']}";
        assertThat(api.post("/catalogue-changes", "{'items':[" + box + "]}").refused(422, "invalid_item"))
                .contains("tiers");
        api.post(
                        "/catalogue-changes",
                        "{'items':[{'id':'" + book + "','tiers':{'by':'quantity','steps':[]}}," + box + "]}")
                .expect(201);
        assertThat(api.post("/catalogue-changes", "{'items':[{'id':'" + book + "'," + splits + "}]}")
                        .refused(422, "invalid_item"))
                .contains("-box");
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            steps[1].from   | 'tiers':{'by':'amount','steps':[{'from':'9','shares':ALL},{'from':'9','shares':ALL}]}
            steps[0].from   | 'tiers':{'by':'amount','steps':[{'from':'-1','shares':ALL}]}
            steps[0].shares | 'tiers':{'by':'amount','steps':[{'from':'1','shares':[{'payee':'a','share':'9%'}]}]}
            tiers.steps     | 'tiers':{'by':'amount','steps':[]}
            asset           | 'tiers':{'by':'quantity','asset':'USD','steps':[{'from':'1','shares':ALL}]}
            tiers.asset     | 'tiers':{'by':'amount','asset':'NOPE','steps':[{'from':'1','shares':ALL}]}
            opening         | 'tiers':{'by':'amount','opening':'-5','steps':[{'from':'1','shares':ALL}]}
            part            | 'tiers':{'by':'amount','steps':[{'from':'1','shares':[{'payee':'a','share':'100%','reserve':{'part':'101%','for':'P1D'}}]}]}
            for             | 'tiers':{'by':'amount','steps':[{'from':'1','shares':[{'payee':'a','share':'100%','reserve':{'part':'1%','for':'PT0S'}}]}]}
            restate_from    | 'restate_from':'9000-01-01T00:00:00Z'
            """)
    void termsThatMakeNoSenseAreRefusedByName(String field, String terms) {
        Answer refusal = api.post(
                "/rules", ("{'name':'senseless','shares':ALL," + terms + "}").replace("ALL", Shop.shares("a", "100%")));

        assertThat(refusal.status()).isIn(400, 422);
        assertThat(refusal.at("/detail")).contains(field);
    }

    private String tiered(String tiers, String from) {
        String name = Shop.unique("rule");
        api.post("/rules", terms(name, tiers, from)).expect(201);
        return name;
    }

    /** The author gets 10%, and then 12%. */
    private String terms(String name, String tiers, String from) {
        return "{'name':'" + name + "','shares':" + Shop.shares(author, "10%", press, "90%") + ",'tiers':{" + tiers
                + ",'steps':[{'from':'" + from + "','shares':" + Shop.shares(author, "12%", press, "88%") + "}]}}";
    }

    private String reserving() {
        String name = Shop.unique("rule");
        api.post(
                        "/rules",
                        "{'name':'" + name + "','hold':'PT0S','shares':[{'payee':'" + author
                                + "','share':'25%','reserve':{'part':'20%','for':'P90D'}},{'payee':'" + press
                                + "','share':'75%'}]}")
                .expect(201);
        return name;
    }

    private Answer sell(String rule, String fields) {
        return api.post("/distributions", "{'rule':'" + rule + "'," + fields + "}")
                .expect(201);
    }

    private static String authorsPart(Answer movement) {
        return movement.at("/parts/0/amount");
    }
}
