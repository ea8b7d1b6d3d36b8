package prorata.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static prorata.support.Shop.unique;

import java.math.BigDecimal;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;
import prorata.support.Together;
import tools.jackson.databind.JsonNode;

@Behaviour
class ClawbackTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);
    private final String a = unique("a");
    private final String b = unique("b");
    private final String c = unique("c");

    @Test
    void partialRefundsDoNotDrift() {
        String sale = shop.sell(shop.rule(a, "70%", b, "25%", c, "5%"), "1.00").id();

        assertThat(clawBack(sale, "0.33").each("/parts", "amount")).containsExactly("0.23", "0.08", "0.02");
        assertThat(clawBack(sale, "0.33").each("/parts", "amount")).containsExactly("0.23", "0.08", "0.02");
        clawBack(sale, "0.35").refused(422, "exceeds_distribution");
        assertThat(clawBack(sale, "0.34").each("/parts", "amount")).containsExactly("0.24", "0.09", "0.01");
        assertThat(Stream.of(a, b, c).map(payee -> shop.balance(payee, "pending")))
                .containsOnly("0.00");
        clawBack(sale, "0.01").refused(422, "exceeds_distribution");
        api.post("/clawbacks", "{'distribution':'" + sale + "','reason':'r'}").refused(422, "exceeds_distribution");
        assertThat(api.all("/clawbacks?distribution=" + sale)).hasSize(3);
    }

    @Test
    void aRefundAfterPayoutBecomesDebtWhichLaterEarningsRepayFirst() {
        String rule = shop.rule(a, "100%");
        String sale = shop.sell(rule, "10.00").id();
        shop.settle();
        api.post("/payouts/"
                        + api.post("/payouts", "{'payee':'" + a + "','asset':'USD','amount':'8.00'}")
                                .id() + "/complete")
                .expect(200);

        clawBack(sale, "10.00").expect(201);
        assertThat(shop.balance(a, "debt")).isEqualTo("8.00");
        shop.sell(rule, "5.00");
        shop.settle();
        assertThat(List.of(shop.balance(a, "debt"), shop.balance(a, "available")))
                .containsExactly("3.00", "0.00");
    }

    @Test
    void aRefundRacingSettlementIsTakenOnce() {
        String rule = shop.rule(a, "100%");
        for (int round = 0; round < 25; round++) {
            String sale = shop.sell(rule, "1.00").id();
            assertThat(Together.run(3, i -> i == 0 ? shop.settle() : clawBack(sale, "0.60")))
                    .extracting(Answer::status)
                    .containsExactlyInAnyOrder(200, 201, 422);
        }
        shop.settle();
        assertThat(Stream.of("pending", "available", "debt").map(pocket -> shop.balance(a, pocket)))
                .containsExactly("0.00", "10.00", "0.00");
    }

    @Test
    void aRefundWithNoSaleIsSplitByTheSharesWithoutFeesAndWithACarryOfItsOwn() {
        String rule = shop.ruleWith(
                "'hold':'PT0S','fees':[{'payee':'" + c + "','asset':'USD','amount':'0.30'}]", a, "50%", b, "50%");
        shop.sell(rule, "0.31");
        String refund = "{'rule':'" + rule + "','asset':'USD','amount':'0.01','reason':'r'}";

        assertThat(api.post("/clawbacks", refund).expect(201).each("/parts", "amount"))
                .containsExactly("0.01", "0.00");
        assertThat(api.post("/clawbacks", refund).each("/parts", "amount")).containsExactly("0.00", "0.01");
        assertThat(List.of(shop.balance(a, "pending"), shop.balance(a, "debt"), shop.balance(c, "pending")))
                .containsExactly("0.01", "0.01", "0.30");
    }

    /** Seeded sales with a fee, refunded in random instalments around a settlement. */
    @Test
    void howeverASaleIsRefundedEachPayeeGivesBackExactlyTheirPartToWhereItCameFrom() {
        Random random = new Random(7);
        String rule = shop.ruleWith(
                "'hold':'PT0S','fees':[{'payee':'" + a + "','asset':'USD','amount':'0.30'}]",
                a,
                "1/7",
                b,
                "4/7",
                c,
                "2/7");
        for (int round = 0; round < 20; round++) {
            int left = 1 + random.nextInt(2000);
            String amount = BigDecimal.valueOf(left, 2).toPlainString();
            String source = shop.accountWith(amount);
            String sale = api.post(
                            "/distributions",
                            "{'source':'" + source + "',"
                                    + Shop.sale(rule, amount).substring(1))
                    .expect(201)
                    .id();
            while (left > 0) {
                int instalment = 1 + random.nextInt(left);
                assertThat(clawBack(sale, BigDecimal.valueOf(instalment, 2).toPlainString())
                                .expect(201)
                                .each("/parts", "payee"))
                        .containsExactly(a, b, c);
                left -= instalment;
                if (random.nextInt(4) == 0) {
                    shop.settle();
                }
            }
            assertThat(shop.balance(source)).isEqualTo(amount);
            assertThat(Stream.of(a, b, c)
                            .flatMap(payee -> api.get("/payees/" + payee)
                                    .json()
                                    .at("/balances/USD")
                                    .valueStream()))
                    .map(JsonNode::asString)
                    .containsOnly("0.00");
        }
    }

    private Answer clawBack(String sale, String amount) {
        return api.post("/clawbacks", "{'distribution':'" + sale + "','amount':'" + amount + "','reason':'refund'}");
    }
}
