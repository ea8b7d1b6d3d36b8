package prorata.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class ReversalTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);
    private final String maker = Shop.unique("maker");
    private final String carrier = Shop.unique("carrier");
    private final String rule = shop.rule(maker, "80%", carrier, "20%");

    @Test
    void aWonDisputeRepaysDebtFirstAndMakesTheSaleRefundableAgain() {
        String sale = shop.sell(rule, "100.00").id();
        shop.settle();
        api.post("/payouts", "{'payee':'" + maker + "','asset':'USD','amount':'50'}")
                .expect(201);
        String dispute = shop.refund(sale, "").expect(201).id();
        assertThat(shop.balance(maker, "debt")).isEqualTo("50.00");

        Answer reversal =
                api.post(reversalOf(dispute), "{'reason':'won'}", dispute).expect(201);

        assertThat(reversal.each("/parts", "amount")).containsExactly("80.00", "20.00");
        assertThat(shop.balances(maker, "available", "debt")).containsExactly("30.00", "0.00");
        assertThat(api.get("/clawbacks/" + dispute).at("/reversed_by")).isEqualTo(reversal.id());
        assertThat(api.post(reversalOf(dispute), "{'reason':'won'}", dispute).body())
                .isEqualTo(reversal.body())
                .isEqualTo(api.get(reversalOf(dispute)).body());
        api.post(reversalOf(dispute)).refused(409, "invalid_state");
        assertThat(api.get("/payees/" + maker + "/earnings").each("/data", "amount"))
                .containsExactly("80.00", "-80.00", "80.00");
        assertThat(api.get("/payees/" + maker + "/statement").at("/closing/USD"))
                .isEqualTo("80.00");
        assertThat(shop.refund(sale, "").expect(201).at("/amount")).isEqualTo("100.00");
    }

    @Test
    void whatWasTakenWhilePendingWaitsOutItsHold() {
        String sale =
                shop.sell(shop.ruleWith("'hold':'P2D'", maker, "100%"), "10.00").id();
        api.post(reversalOf(shop.refund(sale, "").id())).expect(201);
        shop.settle();
        assertThat(shop.balances(maker, "pending", "available")).containsExactly("10.00", "0.00");

        LEDGER.pass(Duration.ofDays(2));
        shop.settle();
        assertThat(shop.balances(maker, "pending", "available")).containsExactly("0.00", "10.00");
    }

    @Test
    void aReversalNeedsTheScopeThatItsClawbackNeeded() {
        String sale = shop.sell(rule, "100.00").id();
        Client shopfront = api.as("shopfront", "write");
        Client accountant = api.as("accountant", "adjust");
        String plain = shop.refund(sale, "'amount':'1',").id();
        String inParts = shop.refund(sale, "'parts':[{'payee':'" + maker + "','amount':'1'}],")
                .id();
        String byRule = api.post("/clawbacks", "{'rule':'" + rule + "','asset':'USD','amount':'5','reason':'r'}")
                .id();

        accountant.post(reversalOf(plain)).refused(403, "forbidden");
        shopfront.post(reversalOf(plain)).expect(201);
        for (String clawback : List.of(inParts, byRule)) {
            shopfront.post(reversalOf(clawback)).refused(403, "forbidden");
            accountant.post(reversalOf(clawback)).expect(201);
        }
        assertThat(shop.balances(maker, "pending", "debt")).containsExactly("80.00", "0.00");
    }

    @Test
    void aReversalTakesTheMoneyFromWhereTheRefundWent() {
        String wallet = shop.accountWith("10.00");
        String sale = api.post(
                        "/distributions",
                        "{'source':'" + wallet + "'," + Shop.sale(rule, "10").substring(1))
                .id();
        String refund = shop.refund(sale, "").id();
        api.post("/transfers", Shop.transfer(wallet, "world", "1")).expect(201);
        api.post(reversalOf(refund)).refused(422, "insufficient_funds");

        api.post("/transfers", Shop.transfer("world", wallet, "1")).expect(201);
        api.post(reversalOf(refund)).expect(201);
        assertThat(shop.balance(wallet)).isEqualTo("0.00");
    }

    @Test
    void aReversalSpendsThePayersCreditsAgainOrTakesThemFromTheirSource() {
        String payer = Shop.unique("payer");
        String source = shop.accountWith("10.00");
        String lot = "/credits/"
                + api.post(
                                "/credits",
                                "{'payee':'" + payer + "','asset':'USD','amount':'10','source':'" + source + "'}")
                        .id();
        String purchase = "{'payer':'" + payer + "'," + Shop.sale(rule, "10").substring(1);
        String sale = api.post("/distributions", purchase).id();
        api.post(reversalOf(shop.refund(sale, "'amount':'4',").id())).expect(201);
        assertThat(shop.balance(payer, "credits")).isEqualTo("0.00");

        String refund = shop.refund(sale, "").id();
        String second = api.post("/distributions", purchase).expect(201).id();
        assertThat(api.post(reversalOf(refund)).refused(422, "insufficient_funds"))
                .contains("since spent");

        shop.refund(second, "").expect(201);
        api.post(lot + "/void", "{'reason':'mistake'}").expect(200);
        api.post(reversalOf(refund)).expect(201);
        assertThat(List.of(shop.balance(source), api.get(lot).at("/voided"))).containsExactly("0.00", "0.00");
    }

    @Test
    void theGoodsCanBeRefundedWithoutTheCarriersPart() {
        String sale = shop.sell(rule, "100.00").id();
        String goods = "'parts':[{'payee':'" + maker + "','amount':'80.00'}],";

        new Shop(api.as("shopfront", "write")).refund(sale, goods).refused(403, "forbidden");
        shop.refund(sale, goods + "'amount':'80',").refused(400, "malformed");
        shop.refund(sale, goods.replace("80.00", "80.01")).refused(422, "exceeds_distribution");
        shop.refund(sale, goods.replace(maker, "stranger")).refused(422, "exceeds_distribution");
        assertThat(shop.refund(sale, goods).expect(201).at("/amount")).isEqualTo("80.00");

        assertThat(List.of(shop.balance(maker, "pending"), shop.balance(carrier, "pending")))
                .containsExactly("0.00", "20.00");
        assertThat(shop.refund(sale, "").each("/parts", "amount")).containsExactly("0.00", "20.00");
    }

    @Test
    void nothingIsTakenBackBeforeItOccurred() {
        String now = LEDGER.clock.instant().toString();
        String earlier = "'occurred_at':'" + LEDGER.clock.instant().minus(Duration.ofDays(3)) + "'";
        String transfer =
                api.post("/transfers", Shop.transfer("world", "x", "1")).id();
        String escrow = api.post("/escrows", "{'asset':'USD','amount':'5','from':'world','rule':'" + rule + "'}")
                .id();

        Answer refund =
                shop.refund(shop.sell(rule, "10.00").id(), earlier + ",").expect(201);
        assertThat(refund.at("/occurred_at")).isEqualTo(now);
        String released =
                api.post("/escrows/" + escrow + "/release", "{" + earlier + "}").at("/distribution");
        assertThat(List.of(
                        api.post(reversalOf(refund.id()), "{" + earlier + "}"),
                        api.post("/transfers/" + transfer + "/reversal", "{" + earlier + "}"),
                        api.get("/distributions/" + released)))
                .allSatisfy(answer -> assertThat(answer.at("/occurred_at")).isEqualTo(now));
    }

    @Test
    void aRefundKeepsItsSalesReference() {
        String sale = api.post(
                        "/distributions",
                        "{'reference':'order-7'," + Shop.sale(rule, "10").substring(1))
                .id();

        assertThat(shop.refund(sale, "'amount':'1',").at("/reference")).isEqualTo("order-7");
        assertThat(shop.refund(sale, "'reference':'its own',").at("/reference")).isEqualTo("its own");
    }

    @Test
    void aWonDisputeMatchesTheProvidersStatement() {
        String sale = api.post(
                        "/distributions",
                        "{'reference':'order-8'," + Shop.sale(rule, "10").substring(1))
                .id();
        api.post(reversalOf(shop.refund(sale, "").id())).expect(201);

        Answer match = api.post(
                "/statement-matches?asset=USD&amount=Net&reference=Order&rule=" + rule,
                "Order,Net\norder-8,10.00\norder-8,-10.00\norder-8,10.00\n");

        assertThat(match.each("/lines", "status")).containsExactly("matched");
    }

    @Test
    void aRulesImpactCountsWhatIsLeftOfEachSale() {
        shop.refund(shop.sell(rule, "100.00").id(), "'amount':'40',").expect(201);
        shop.refund(shop.sell(rule, "500.00").id(), "").expect(201);
        String next = api.post(
                        "/rules", "{'name':'" + rule + "','shares':" + Shop.shares(maker, "50%", carrier, "50%") + "}")
                .id();

        Answer impact = api.get("/rules/" + next + "/impact");

        assertThat(impact.each("/data", "paid")).containsExactly("48.00", "12.00");
        assertThat(impact.each("/data", "would_pay")).containsExactly("30.00", "30.00");
        assertThat(impact.at("/sales")).isEqualTo("1");
    }

    private static String reversalOf(String clawback) {
        return "/clawbacks/" + clawback + "/reversal";
    }
}
