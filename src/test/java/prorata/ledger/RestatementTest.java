package prorata.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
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
class RestatementTest {
    @RegisterExtension
    static final TestLedger LEDGER =
            new TestLedger().with("PRORATA_RULE_COOLDOWN", "0").reconciled();

    private static final String ALWAYS = "'restate_from':'2000-01-01T00:00:00Z'";

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);
    private final String ann = Shop.unique("ann");
    private final String bob = Shop.unique("bob");
    private final String song = Shop.unique("song");

    @Test
    void theImpactShowsGainsLossesAndDebtAndTheRestatementBooksThem() {
        String rule = shop.rule(ann, "100%");
        shop.sell(rule, "7.00");
        LEDGER.pass(Duration.ofDays(1));
        String since = "'restate_from':'" + LEDGER.clock.instant() + "'";
        String sale = shop.sell(rule, "100.00").id();
        shop.refund(sale, "'amount':'20',").expect(201);
        shop.settle();
        api.post("/payouts", "{'payee':'" + ann + "','asset':'USD','amount':'80'}")
                .expect(201);
        LEDGER.pass(Duration.ofDays(1));
        String right = "{'name':'" + rule + "','hold':'PT0S'," + since + ",'shares':"
                + Shop.shares(ann, "75%", bob, "25%") + "}";

        Answer preview = api.post("/rules/impact", right).expect(200);
        String revenue = api.get("/revenue?asset=USD").body();
        String version = api.post("/rules", right).expect(201).id();
        LEDGER.pass(Duration.ZERO);
        shop.settle();

        assertThat(preview.each("/data", "difference")).containsExactly("-20.00", "20.00");
        assertThat(List.of(preview.at("/sales"), preview.at("/data/0/debt"))).containsExactly("1", "13.00");
        assertThat(List.of(shop.balance(ann, "debt"), shop.balance(bob, "available")))
                .containsExactly("13.00", "20.00");
        Answer restatement = api.get("/restatements?rule_id=" + version);
        assertThat(List.of(restatement.at("/data/0/state"), restatement.at("/data/0/corrections")))
                .containsExactly("completed", "1");
        assertThat(api.get("/restatements/" + restatement.at("/data/0/id") + "/payees")
                        .each("/data", "amount"))
                .containsExactly("-20.00", "20.00");
        assertThat(api.get("/corrections?corrects=" + sale).at("/data/0/occurred_at"))
                .isEqualTo(LEDGER.clock.instant().toString());
        assertThat(api.get("/revenue?asset=USD").body()).isEqualTo(revenue);
        assertThat(api.get("/distributions/" + sale).at("/clawed_back")).isEqualTo("20.00");
        assertThat(shop.refund(sale, "").each("/parts", "amount")).containsExactly("60.00", "20.00");
    }

    @Test
    void aSaleImportedLaterUsesTheRestatingVersionAndAnOlderOneDoesNot() {
        String rule = shop.rule(ann, "100%");
        restate(rule, "'restate_from':'2020-01-01T00:00:00Z'", bob, "100%");

        importSales(rule, "2019-12-31,1\n2020-01-01,2\n");

        assertThat(List.of(net(ann), net(bob))).containsExactly("1.00", "2.00");
    }

    @Test
    void aPreviewUsesARestatingVersionThatIsDueThoughItsTimerIsLate() {
        String rule = shop.rule(ann, "100%");
        restate(rule, ALWAYS + ",'effective_at':'" + LEDGER.clock.instant().plusSeconds(60) + "'", bob, "100%");
        LEDGER.clock.advance(Duration.ofMinutes(2));

        Answer preview = api.send(
                        "POST",
                        "/imports?dry_run=true&asset=USD&amount=a&date=d&rule=" + rule,
                        "d,a\n2020-01-01,2\n".getBytes(UTF_8))
                .expect(200);
        LEDGER.pass(Duration.ZERO);

        assertThat(preview.each("/payees", "payee")).containsExactly(bob);
    }

    @Test
    void aReversalAfterARestatementEndsWithTheRightPayees() {
        String rule = shop.rule(ann, "100%");
        String sale = shop.sell(rule, "10.00").id();
        shop.settle();
        String dispute = shop.refund(sale, "").id();
        String unknown = api.post("/clawbacks", "{'rule':'" + rule + "','asset':'USD','amount':'3','reason':'r'}")
                .id();
        restate(rule, ALWAYS, bob, "100%");
        assertThat(List.of(net(ann), net(bob))).containsExactly("0.00", "-3.00");

        api.post("/clawbacks/" + dispute + "/reversal").expect(201);
        api.post("/clawbacks/" + unknown + "/reversal").expect(201);

        assertThat(List.of(net(ann), net(bob))).containsExactly("0.00", "10.00");
    }

    @Test
    void aCorrectedSaleThatCreditsPaidForReconciles() {
        String rule = shop.rule(ann, "100%");
        String fan = Shop.unique("fan");
        api.post("/credits", "{'payee':'" + fan + "','asset':'USD','amount':'10'}")
                .expect(201);
        String sale = api.post(
                        "/distributions", "{'rule':'" + rule + "','asset':'USD','amount':'10','payer':'" + fan + "'}")
                .expect(201)
                .id();
        restate(rule, ALWAYS, ann, "50%", bob, "50%");
        shop.refund(sale, "'amount':'4',").expect(201);

        assertThat(List.of(net(ann), net(bob), shop.balance(fan, "credits"))).containsExactly("3.00", "3.00", "4.00");
        assertThat(api.post("/reconciliations").at("/status")).isEqualTo("ok");
    }

    @Test
    void anUndoOfACorrectedSaleLeavesNoCarryThoughItsPayeeWasMerged() throws SQLException {
        String rule = Shop.unique("rule");
        String heir = Shop.unique("heir");
        api.post(
                        "/rules",
                        "{'name':'" + rule + "','rounding':'payee','shares':" + Shop.shares(ann, "10%", bob, "90%")
                                + "}")
                .expect(201);
        String id = importSales(rule, "2020-01-01,0.13\n");
        shop.sell(shop.rule(heir, "100%"), "1.00");
        api.post("/payees/" + ann + "/merge", "{'into':'" + heir + "','reason':'r'}")
                .expect(200);
        restate(rule, ALWAYS, bob, "100%");

        api.post("/imports/" + id + "/undo", "{'reason':'r'}").expect(200);

        try (Connection database = LEDGER.connect();
                ResultSet carry = database.createStatement()
                        .executeQuery("SELECT carry FROM payee_carries WHERE payee = '" + bob + "'")) {
            assertThat(carry.next()).isTrue();
            assertThat(carry.getLong(1)).isZero();
        }
    }

    @Test
    void anUndoTakesBackItsSalesCorrectionsOnTheirOwnDay() {
        String rule = shop.rule(ann, "100%");
        String id = importSales(rule, "2020-01-01,10\n2020-01-02,-4\n");
        shop.settle();
        restate(rule, ALWAYS, ann, "50%", bob, "50%");
        LocalDate corrected = LocalDate.ofInstant(LEDGER.clock.instant(), ZoneOffset.UTC);
        LEDGER.pass(Duration.ofDays(2));

        assertThat(api.post("/imports/" + id + "/undo?dry_run=true", "{'reason':'r'}")
                        .each("/payees", "amount"))
                .containsExactly("-3.00", "-3.00");
        api.post("/imports/" + id + "/undo", "{'reason':'r'}").expect(200);

        assertThat(List.of(net(ann), net(bob))).containsExactly("0.00", "0.00");
        for (LocalDate end : List.of(corrected, corrected.plusDays(1))) {
            assertThat(api.get("/leaderboard?asset=USD&limit=1000&to=" + end).each("/data", "payee"))
                    .doesNotContain(ann, bob);
        }
    }

    @Test
    void anUndosDryRunForeseesTheDebtOfOneWhoseLossCameOutOfAReserve() {
        String rule = Shop.unique("rule");
        api.post(
                        "/rules",
                        "{'name':'" + rule + "','shares':[{'payee':'" + ann
                                + "','share':'100%','reserve':{'part':'30%','for':'P9D'}}]}")
                .expect(201);
        String id = importSales(
                rule,
                LocalDate.ofInstant(LEDGER.clock.instant(), ZoneOffset.UTC).minusDays(3) + ",10\n");
        restate(rule, ALWAYS, ann, "80%", bob, "20%");
        shop.settle();
        api.post("/payouts", "{'payee':'" + ann + "','asset':'USD'}").expect(201);

        Answer foreseen = api.post("/imports/" + id + "/undo?dry_run=true", "{'reason':'r'}");
        api.post("/imports/" + id + "/undo", "{'reason':'r'}").expect(200);

        assertThat(foreseen.each("/undo/debts", "amount")).containsExactly("7.00");
        assertThat(shop.balance(ann, "debt")).isEqualTo("7.00");
    }

    @Test
    void anUndosDryRunGivesARefundBackToThoseWhoHaveItsSaleNow() {
        String rule = shop.rule(ann, "100%");
        String path = "/imports?wait=true&asset=USD&amount=a&id=id&refund_of=of&rule=" + rule + "&feed=" + rule;
        api.post(path, "id,of,a\n1,,10\n").expect(201);
        String id = api.post(path, "id,of,a\n2,1,-4\n3,,20\n").expect(201).id();
        shop.settle();
        restate(rule, ALWAYS, ann, "75%", bob, "25%");
        api.post("/payouts", "{'payee':'" + ann + "','asset':'USD'}").expect(201);

        Answer foreseen = api.post("/imports/" + id + "/undo?dry_run=true", "{'reason':'r'}");
        api.post("/imports/" + id + "/undo", "{'reason':'r'}").expect(200);

        assertThat(foreseen.each("/payees", "amount")).containsExactly("-12.00", "-4.00");
        assertThat(foreseen.each("/undo/debts", "amount")).containsExactly("12.00");
        assertThat(List.of(shop.balance(ann, "debt"), net(bob))).containsExactly("12.00", "2.50");
    }

    @Test
    void aCatalogueChangeCorrectsItsItemsAndTheirAlbums() {
        String album = song + "-album";
        change(
                "",
                "{'id':'" + song + "','shares':" + Shop.shares(ann, "100%") + "},{'id':'" + song + "-b','shares':"
                        + Shop.shares(ann, "100%") + "},{'id':'" + album + "','contains':['" + song + "','" + song
                        + "-b']}");
        List.of(song, album, song + "-b").forEach(this::sellItem);
        LEDGER.pass(Duration.ofDays(1));
        String right = "{'id':'" + song + "','shares':" + Shop.shares(bob, "100%") + "}";

        assertThat(api.post("/catalogue-changes/impact", "{" + ALWAYS + ",'items':[" + right + "]}")
                        .each("/data", "difference"))
                .containsExactly("-15.00", "15.00");
        change(ALWAYS + ",", right);

        assertThat(List.of(net(ann), net(bob))).containsExactly("15.00", "15.00");
        assertThat(api.get("/items/" + album).each("/earnings", "amount")).containsExactly("5.00", "5.00");
    }

    @Test
    void aRoleThatAnItemFilledByMistakeIsEmptiedAndOneThatASaleFilledIsNot() {
        String rule = Shop.unique("rule");
        api.post(
                        "/rules",
                        "{'name':'" + rule + "','shares':[{'role':'producer','fallback':'" + bob
                                + "','share':'50%'},{'role':'seller','share':'50%'}]}")
                .expect(201);
        String item = "{'id':'" + song + "','rule':'" + rule + "','roles':";
        change("", item + "{'producer':'" + ann + "'}}");
        api.post(
                        "/distributions",
                        "{'item':'" + song + "','asset':'USD','amount':'10','roles':{'seller':'" + ann + "'}}")
                .expect(201);

        change(ALWAYS + ",", item + "{}}");

        assertThat(net(ann)).isEqualTo("5.00");
        assertThat(net(bob)).isEqualTo("5.00");
    }

    @Test
    void aChangeAlreadyMadeCanBeBackdatedByItsSheetButIsLeftAloneBesideARealCorrection() {
        String other = song + "-b";
        change(
                "",
                "{'id':'" + song + "','shares':" + Shop.shares(ann, "100%") + "},{'id':'" + other + "','shares':"
                        + Shop.shares(ann, "100%") + "}");
        sellItem(song);
        LEDGER.pass(Duration.ofDays(1));
        change("", "{'id':'" + song + "','shares':" + Shop.shares(bob, "100%") + "}");
        byte[] sheet =
                ("Item,Payee,Share\n" + song + "," + bob + ",100%\n" + other + "," + bob + ",100%\n").getBytes(UTF_8);

        for (String expected : List.of("10.00", "0.00")) {
            assertThat(api.send("POST", "/catalogue-changes/sheet?restate_from=2000-01-01", sheet)
                            .expect(201)
                            .at("/resplit"))
                    .isEqualTo("1");
            LEDGER.pass(Duration.ZERO);
            assertThat(net(ann)).isEqualTo(expected);
        }
    }

    @Test
    void dealsTakeCorrectionsAndDrawnReservesAsTodaysEarnings() {
        String rule = Shop.unique("rule");
        api.post(
                        "/rules",
                        "{'name':'" + rule + "','hold':'PT0S','shares':[{'payee':'" + ann
                                + "','share':'100%','reserve':{'part':'10%','for':'P9D'}}]}")
                .expect(201);
        shop.sell(rule, "100.00");
        shop.settle();
        api.post("/payouts", "{'payee':'" + ann + "','asset':'USD'}").expect(201);
        String before = deal(ann);
        api.post("/clawbacks", "{'rule':'" + rule + "','asset':'USD','amount':'4','reason':'r'}")
                .expect(201);
        assertThat(api.get(before).at("/earned")).isEqualTo("0.00");

        restate(rule, ALWAYS, ann, "50%", bob, "50%");
        shop.settle();

        assertThat(api.get(before).at("/earned"))
                .as("50 less the 6 still in reserve, and half the refund back")
                .isEqualTo("-42.00");
        assertThat(api.get(deal(bob)).at("/recouped")).isEqualTo("48.00");
    }

    @Test
    void aNewDealLeavesOutWhatWasDrawnFromAReserveBeforeThePayoutThoughACorrectionTookIt() {
        String rule = Shop.unique("rule");
        api.post(
                        "/rules",
                        "{'name':'" + rule + "','hold':'PT0S','shares':[{'payee':'" + ann
                                + "','share':'100%','reserve':{'part':'10%','for':'P9D'}}]}")
                .expect(201);
        shop.sell(rule, "100.00");
        shop.settle();
        String refund = "{'rule':'" + rule + "','asset':'USD','amount':'%s','reason':'r'}";
        api.post("/clawbacks", refund.replace("%s", "4")).expect(201);
        api.post("/payouts", "{'payee':'" + ann + "','asset':'USD'}").expect(201);
        api.post("/clawbacks", refund.replace("%s", "3")).expect(201);
        restate(rule, ALWAYS, bob, "100%");

        assertThat(api.get(deal(ann)).at("/earned"))
                .as("the second draw of 3, less its refund, less the loss of 90 and both draws")
                .isEqualTo("-97.00");
    }

    @Test
    void aNewDealLeavesOutAPaidShareThatACorrectionTookWithItsReserve() {
        String rule = Shop.unique("rule");
        api.post(
                        "/rules",
                        "{'name':'" + rule + "','hold':'PT0S','shares':[{'payee':'" + ann
                                + "','share':'100%','reserve':{'part':'10%','for':'P9D'}}]}")
                .expect(201);
        shop.sell(rule, "100.00");
        shop.settle();
        api.post("/payouts", "{'payee':'" + ann + "','asset':'USD'}").expect(201);
        LEDGER.pass(Duration.ofDays(9));
        shop.settle();
        restate(rule, ALWAYS, bob, "100%");

        assertThat(api.get(deal(ann)).at("/earned"))
                .as("the reserve of 10, less the loss of 100")
                .isEqualTo("-90.00");
    }

    @Test
    void aMergedPayeesReservesInOneSaleAreDrawnInItsOrder() {
        String rule = Shop.unique("rule");
        String half = "','share':'50%','reserve':{'part':'10%','for':'P9D'}}";
        api.post(
                        "/rules",
                        "{'name':'" + rule + "','hold':'PT0S','shares':[{'payee':'" + ann + half + ",{'payee':'" + bob
                                + half + "]}")
                .expect(201);
        shop.sell(rule, "100.00");
        shop.settle();
        api.post("/payees/" + ann + "/merge", "{'into':'" + bob + "','reason':'r'}")
                .expect(200);

        api.post("/clawbacks", "{'rule':'" + rule + "','asset':'USD','amount':'5','reason':'r'}")
                .expect(201);

        assertThat(api.get("/payees/" + ann + "/earnings").each("/data", "state"))
                .containsExactly("settled", "settled");
    }

    @Test
    void aSaleThatLacksANewRoleIsLeftAndCounted() {
        String rule = shop.rule(ann, "100%");
        shop.sell(rule, "10.00");

        String version = api.post(
                        "/rules", "{'name':'" + rule + "'," + ALWAYS + ",'shares':[{'role':'seller','share':'100%'}]}")
                .id();
        LEDGER.pass(Duration.ZERO);

        assertThat(api.get("/restatements?rule_id=" + version).at("/data/0/refusal"))
                .contains("'seller'");
        assertThat(net(ann)).isEqualTo("10.00");
    }

    /** The same seeded sales, refunds and reversals go under a wrong rule, which is restated part of the way through, and under a right one. */
    @ParameterizedTest
    @CsvSource({"carry,false,1", "payee,false,2", "payee,true,3", "largest_remainder,false,4"})
    void eachPayeeEndsWithinTwoUnitsOfALedgerThatHadTheRightVersionAllAlong(
            String rounding, boolean tiered, long seed) {
        UnaryOperator<String> right = who -> "'rounding':'" + rounding + "','hold':'PT0S','fees':[{'payee':'" + who
                + "house','asset':'USD','amount':'0.03'}],'shares':[{'role':'seller','share':'1/3','reserve':{'part':'10%','for':'P5D'}},{'payee':'"
                + who + "house','share':'3/7'},{'payee':'" + who + "fund','share':'5/21'}]"
                + (tiered
                        ? ",'tiers':{'by':'amount','steps':[{'from':'150','shares':[{'role':'seller','share':'61%'},{'payee':'"
                                + who + "house','share':'39%'}]}]}"
                        : "");
        api.post("/rules", "{'name':'" + bob + "'," + right.apply(bob) + "}").expect(201);
        api.post(
                        "/rules",
                        "{'name':'" + ann + "','rounding':'" + rounding
                                + "','hold':'PT0S','shares':[{'role':'seller','share':'17%'},{'payee':'" + ann
                                + "stranger','share':'83%'}]}")
                .expect(201);

        trade(bob, seed, () -> {});
        trade(ann, seed, () -> {
            api.post("/rules", "{'name':'" + ann + "'," + ALWAYS + "," + right.apply(ann) + "}")
                    .expect(201);
            LEDGER.pass(Duration.ZERO);
        });

        assertThat(net(ann + "stranger")).isEqualTo("0.00");
        assertThat(List.of("house", "fund", "0", "1", "2"))
                .allSatisfy(payee -> assertThat(new BigDecimal(net(ann + payee)))
                        .isCloseTo(new BigDecimal(net(bob + payee)), within(new BigDecimal("0.02"))));
    }

    private void trade(String rule, long seed, Runnable partWay) {
        Random random = new Random(seed);
        List<String> sales = new ArrayList<>();
        List<String> refunds = new ArrayList<>();
        int steps = Integer.getInteger("restatement.steps", 160);
        for (int step = 0; step < steps; step++) {
            int choice = sales.isEmpty() ? 0 : random.nextInt(20);
            String fields = "'rule':'" + rule + "','asset':'USD','roles':{'seller':'" + rule + random.nextInt(3)
                    + "'},'amount':'";
            if (choice < 14) {
                sales.add(api.post(
                                "/distributions",
                                "{" + fields + BigDecimal.valueOf(100L + random.nextInt(900), 2) + "'}")
                        .expect(201)
                        .id());
            } else if (choice < 17) {
                Answer refund = shop.refund(
                        sales.get(random.nextInt(sales.size())), "'amount':'0." + (10 + random.nextInt(40)) + "',");
                if (refund.status() == 201) {
                    refunds.add(refund.id());
                }
            } else if (choice == 17) {
                api.post("/clawbacks", "{" + fields + "0.77','reason':'r'}").expect(201);
            } else if (choice == 18 && !refunds.isEmpty()) {
                api.post("/clawbacks/" + refunds.remove(random.nextInt(refunds.size())) + "/reversal")
                        .expect(201);
            } else {
                shop.settle();
            }
            if (step == steps * 3 / 4) {
                partWay.run();
            }
        }
    }

    private void restate(String rule, String since, String... payeesAndShares) {
        api.post(
                        "/rules",
                        "{'name':'" + rule + "','hold':'PT0S'," + since + ",'shares':" + Shop.shares(payeesAndShares)
                                + "}")
                .expect(201);
        LEDGER.pass(Duration.ZERO);
    }

    private void change(String fields, String items) {
        api.post("/catalogue-changes", "{" + fields + "'items':[" + items + "]}")
                .expect(201);
        LEDGER.pass(Duration.ZERO);
    }

    /** With an advance of 500. Gives its path. */
    private String deal(String payee) {
        String path = "/deals/"
                + api.post("/deals", "{'name':'" + payee + "','payee':'" + payee + "','to':'label','asset':'USD'}")
                        .expect(201)
                        .id();
        api.post(path + "/charges", "{'amount':'500','kind':'advance','reason':'r'}")
                .expect(201);
        return path;
    }

    private void sellItem(String item) {
        api.post("/distributions", "{'item':'" + item + "','asset':'USD','amount':'10'}")
                .expect(201);
    }

    private String importSales(String rule, String rows) {
        return api.send(
                        "POST",
                        "/imports?wait=true&asset=USD&amount=a&date=d&rule=" + rule + "&feed=" + rule,
                        ("d,a\n" + rows).getBytes(UTF_8))
                .expect(201)
                .id();
    }

    private String net(String payee) {
        List<BigDecimal> pockets = shop.balances(payee, "pending", "available", "debt").stream()
                .map(text -> new BigDecimal(text.isEmpty() ? "0.00" : text))
                .toList();
        return pockets.get(0).add(pockets.get(1)).subtract(pockets.get(2)).toPlainString();
    }
}
