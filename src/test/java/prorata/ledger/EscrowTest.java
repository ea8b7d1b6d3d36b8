package prorata.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;
import prorata.support.Together;

@Behaviour
class EscrowTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);
    private final String buyer = shop.accountWith("100.00");
    private final String seller = Shop.unique("seller");

    @Test
    void aPartialReleasePaysThatMuchAndReturnsTheRest() {
        hold("100.01", "'to':'" + seller + "'").refused(422, "insufficient_funds");
        String id = hold("100.00", "'to':'" + seller + "'").id();
        assertThat(shop.balance(buyer)).isEqualTo("0.00");
        api.post("/escrows/" + id + "/release", "{'amount':'100.01'}").refused(422, "exceeds_escrow");

        assertThat(api.post("/escrows/" + id + "/release", "{'amount':'60'}").at("/state"))
                .isEqualTo("released");
        assertThat(List.of(shop.balance(seller), shop.balance(buyer), shop.balance("escrows:" + id)))
                .containsExactly("60.00", "40.00", "0.00");
    }

    @Test
    void aReleaseThroughARuleIsASaleWhoseRefundGoesToTheBuyer() {
        api.post("/rules", "{'name':'deal','shares':[{'role':'seller','share':'90%'},{'payee':'house','share':'10%'}]}")
                .expect(201);
        hold("50", "'rule':'deal'").refused(422, "missing_role");
        String id = hold("50", "'rule':'deal','roles':{'seller':'" + seller + "'},'reference':'order-1'")
                .id();

        String sale = api.post("/escrows/" + id + "/release").expect(200).at("/distribution");
        assertThat(shop.balance(seller, "pending")).isEqualTo("45.00");
        assertThat(api.get("/distributions?reference=order-1").each("/data", "id"))
                .containsExactly(sale);
        api.post("/clawbacks", "{'distribution':'" + sale + "','reason':'r'}").expect(201);
        assertThat(shop.balance(buyer)).isEqualTo("100.00");
    }

    @Test
    void ofRacingReleasesAndCancelsOneWins() {
        String id = hold("10", "'to':'" + seller + "'").id();

        assertThat(Together.run(20, i -> api.post("/escrows/" + id + (i % 2 == 0 ? "/release" : "/cancel"))))
                .extracting(Answer::status)
                .containsOnly(200, 409)
                .containsOnlyOnce(200);
        assertThat(api.get("/accounts/escrows:" + id + "/postings").each("/data", "amount"))
                .containsExactly("10.00", "-10.00");
    }

    @Test
    void expiryHoldsWhileTheTimerIsLateAndAnIdleServerThatWasStoppedReturnsTheMoneyOnce() {
        hold("10", "'to':'" + seller + "','expires_at':'" + LEDGER.clock.instant() + "'")
                .refused(422, "invalid_time");
        String id = hold(
                        "10",
                        "'to':'" + seller + "','expires_at':'"
                                + LEDGER.clock.instant().plusSeconds(60) + "'")
                .id();
        LEDGER.clock.advance(Duration.ofMinutes(1));
        api.post("/escrows/" + id + "/release").refused(409, "invalid_state");

        LEDGER.with("PRORATA_WORKERS", "3").restart();
        api = LEDGER.admin();
        await().atMost(Duration.ofMinutes(1))
                .until(() -> api.get("/escrows/" + id).at("/state").equals("expired"));
        LEDGER.pass(Duration.ofDays(1));
        api.post("/escrows/" + id + "/cancel").refused(409, "invalid_state");
        assertThat(api.get("/accounts/" + buyer + "/postings").each("/data", "balance"))
                .containsExactly("100.00", "90.00", "100.00");
    }

    private Answer hold(String amount, String fields) {
        return api.post("/escrows", "{'asset':'USD','amount':'" + amount + "','from':'" + buyer + "'," + fields + "}");
    }
}
