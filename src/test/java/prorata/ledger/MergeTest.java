package prorata.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class MergeTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);
    private final String old = Shop.unique("old");
    private final String kept = Shop.unique("kept");

    @Test
    void allThatTheOldNameHoldsAndWillEarnGoesToTheNew() {
        api.send("PATCH", "/payees/" + kept, "{'destination':'theirs'}").expect(200);
        api.send("PATCH", "/payees/" + old, "{'destination':'stale'}").expect(200);
        String slow = shop.ruleWith("'hold':'P2D'", old, "100%");
        shop.sell(slow, "10.00");
        adjust(old, "USD", "30");
        adjust(kept, "USD", "-12");
        adjust(old, "EUR", "-7");
        api.post("/credits", "{'payee':'" + old + "','asset':'USD','amount':'5'}")
                .expect(201);

        Answer merge = merge(old, kept).expect(200);

        assertThat(List.of(merge.at("/moved/USD/available"), merge.at("/moved/EUR/debt")))
                .containsExactly("30.00", "7.00");
        assertThat(shop.balances(old, "pending", "available", "debt", "credits"))
                .containsOnly("0.00");
        assertThat(shop.balances(kept, "pending", "available", "debt", "credits"))
                .containsExactly("10.00", "18.00", "0.00", "5.00");
        Answer now = api.get("/payees/" + kept);
        assertThat(List.of(now.at("/destination"), now.at("/balances/EUR/debt")))
                .containsExactly("theirs", "7.00");
        assertThat(api.get("/payees/" + old).at("/merged_into")).isEqualTo(kept);
        assertThat(api.post("/reconciliations").at("/status")).isEqualTo("ok");

        assertThat(shop.sell(slow, "1.00").at("/parts/0/payee")).isEqualTo(kept);
        adjust(old, "USD", "2");
        api.post(
                        "/rewards",
                        "{'program':'" + old + "','period':'1','asset':'USD','amount':'4','scores':[{'payee':'" + old
                                + "','score':1}]}")
                .expect(201);
        api.post(
                        "/distributions",
                        "{'payer':'" + old + "',"
                                + Shop.sale(shop.rule("x", "100%"), "3").substring(1))
                .expect(201);
        LEDGER.pass(Duration.ofDays(2));
        shop.settle();
        assertThat(shop.balances(kept, "pending", "available", "credits")).containsExactly("0.00", "35.00", "2.00");
        assertThat(api.get("/payees/" + old + "/earnings").each("/data", "amount"))
                .containsExactly("10.00");
        assertThat(api.all("/leaderboard?asset=USD").toString())
                .contains("\"payee\":\"" + kept + "\",\"earned\":\"15.00\"")
                .doesNotContain("\"" + old + "\"");
        assertStatementsEndAt("0.00", "35.00");
    }

    @Test
    void refundsOfASaleThatPaidBothNamesComeFromTheNew() {
        String sale = shop.sell(shop.rule(old, "60%", kept, "40%"), "100.00").id();
        String earlier = shop.refund(sale, "'amount':'10',").id();
        merge(old, kept).expect(200);

        assertThat(shop.refund(sale, "'amount':'20',").at("/parts"))
                .isEqualTo("[{\"payee\":\"" + kept + "\",\"amount\":\"20.00\"}]");
        shop.settle();
        shop.refund(sale, "'parts':[{'payee':'" + old + "','amount':'65'}],").expect(201);
        api.post("/clawbacks/" + earlier + "/reversal").expect(201);

        assertThat(shop.balances(kept, "pending", "available")).containsExactly("0.00", "15.00");
        assertStatementsEndAt("0.00", "15.00");
    }

    @Test
    void aPayoutThatComesBackFollowsTheMerges() {
        String last = Shop.unique("last");
        adjust(old, "USD", "30");
        adjust(kept, "USD", "1");
        adjust(last, "USD", "2");
        String payout = "/payouts/"
                + api.post("/payouts", "{'payee':'" + old + "','asset':'USD'}").id();
        assertThat(merge(old, kept).refused(409, "invalid_state")).contains("payout under way");
        merge(kept, old).refused(409, "invalid_state");
        api.post(payout + "/complete").expect(200);
        merge(old, kept).expect(200);
        merge(kept, last).expect(200);

        api.post(payout + "/return").expect(200);

        assertThat(shop.balance(last, "available")).isEqualTo("33.00");
        assertThat(api.post(payout + "/retry").refused(409, "invalid_state")).contains("merged");
        assertStatementsEndAt("0.00", "0.00");
    }

    @Test
    void theOldNamesKeysEndAndItTakesNoMoreChanges() {
        adjust(old, "USD", "1");
        adjust(kept, "USD", "1");
        Client own = api.as("own", "payee:" + old);
        Client agent = api.as("agent", "payee:" + old, "payee:" + kept);
        own.get("/payees/" + old).expect(200);
        merge(old, old).refused(422, "same_account");
        merge(old, "nobody").refused(404, "not_found");
        api.send("PATCH", "/payees/" + old, "{'frozen':true}").expect(200);
        merge(old, kept).refused(422, "payee_frozen");
        api.send("PATCH", "/payees/" + old, "{'frozen':false}").expect(200);

        merge(old, kept).expect(200);

        own.get("/payees/" + old).refused(401, "unauthenticated");
        agent.get("/payees/" + old).refused(403, "forbidden");
        agent.get("/payees/" + kept).expect(200);
        merge(kept, old).refused(409, "invalid_state");
        api.send("PATCH", "/payees/" + old, "{'frozen':true}").refused(409, "invalid_state");
        assertThat(api.get("/audit?subject=payee:" + old).each("/data", "action"))
                .contains("payee.merged");
    }

    /** A statement fails unless its lines lead to its closing balance. */
    private void assertStatementsEndAt(String ofOld, String ofKept) {
        for (String query : List.of("basis=occurred", "basis=recorded", "to=2999-01-01")) {
            assertThat(Stream.of(old, kept)
                            .map(payee -> api.get("/payees/" + payee + "/statement?" + query)
                                    .expect(200)
                                    .at("/closing/USD")))
                    .containsExactly(ofOld, ofKept);
        }
    }

    private Answer merge(String payee, String into) {
        return api.post("/payees/" + payee + "/merge", "{'into':'" + into + "','reason':'one person'}");
    }

    private void adjust(String payee, String asset, String amount) {
        api.post(
                        "/adjustments",
                        "{'payee':'" + payee + "','asset':'" + asset + "','amount':'" + amount + "','reason':'r'}")
                .expect(201);
    }
}
