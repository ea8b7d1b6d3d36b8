package prorata.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class StaleResultTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);

    @Test
    void aReturnNoticeThatComesAgainDoesNotReturnTheSecondPayment() {
        String payee = shop.payeeWith("100.00");
        String payout = hold(payee, "manual");
        api.post(payout + "/complete", "{'reference':'R'}").expect(200);
        api.post(payout + "/return", "{'reference':'R','reason':'closed: see the bank'}")
                .expect(200);
        api.post(payout + "/retry").expect(200);
        api.post(payout + "/fail", "{'reference':'R'}").refused(409, "stale_attempt");
        api.post(payout + "/complete", "{'reference':'R'}").expect(200);

        assertThat(api.post(payout + "/return", "{'reference':'R'}").refused(409, "stale_attempt"))
                .contains("provider_key");
        assertThat(shop.balances(payee, "available", "paid_out")).containsExactly("0.00", "100.00");
        api.post(payout + "/return", "{'reference':'R2'}").expect(200);
    }

    @Test
    void aProviderKeyDecidesAlone() {
        String payout = hold(shop.payeeWith("100.00"), "manual");
        String first =
                api.post(payout + "/fail", "{'reference':'R'}").expect(200).at("/provider_key");
        String second = api.post(payout + "/retry").expect(200).at("/provider_key");

        for (String action : List.of("/complete", "/fail", "/cancel", "/return")) {
            api.post(payout + action, "{'provider_key':'" + first + "'}").refused(409, "stale_attempt");
        }
        api.post(payout + "/fail", "{'provider_key':'" + second + "','reference':'R'}")
                .expect(200);
    }

    @Test
    void aWorkersLeaseNamesTheAttempt() {
        String payout = hold(shop.payeeWith("100.00"), "worker");
        String declined = "{'outcome':'failed','reference':'declined'";
        String first = api.post(claim(), declined + "}").expect(200).at("/provider_key");
        api.post(payout + "/retry").expect(200);

        String ack = claim();
        api.post(ack, declined + ",'provider_key':'" + first + "'}").refused(409, "stale_attempt");
        assertThat(api.post(ack, declined + "}").expect(200).at("/state")).isEqualTo("failed");
    }

    @Test
    void aRunKeepsItsRecordOfAPayoutThatIsRetried() {
        api.send("PATCH", "/payees/ann", "{'destination':'old'}").expect(200);
        api.post("/adjustments", "{'payee':'ann','asset':'EUR','amount':'30','reason':'r'}")
                .expect(201);
        api.post("/adjustments", "{'payee':'bob','asset':'EUR','amount':'20','reason':'r'}")
                .expect(201);
        String id = api.post("/payout-runs", "{'asset':'EUR'}").id();
        String run = "/payout-runs/" + id;
        api.post(run + "/export").expect(200);
        List<String> payouts = api.get("/payouts?run=" + id).each("/data", "id");
        String key = api.get("/payouts/" + payouts.get(0)).at("/provider_key");
        api.post(
                        run + "/results",
                        "{'results':[{'payout':'" + payouts.get(0) + "','outcome':'failed','reference':'R'},{'payout':'"
                                + payouts.get(1) + "','outcome':'completed'}]}")
                .expect(200);
        String before = api.get(run).body();

        api.send("PATCH", "/payees/ann", "{'destination':'new'}").expect(200);
        api.post("/payouts/" + payouts.get(0) + "/retry").expect(200);

        assertThat(api.get(run).body()).isEqualTo(before).contains("\"completed\"");
        assertThat(api.get(run + "/retried").at("/data/0")).contains("failed", "old", key, "30.00");
        String bobs = api.get("/payouts/" + payouts.get(1)).at("/provider_key");
        assertThat(api.post(
                                run + "/results",
                                "{'results':[{'provider_key':'" + key + "','outcome':'completed'},{'payout':'"
                                        + payouts.get(0)
                                        + "','outcome':'failed','reference':'R'},{'provider_key':'unknown','outcome':'failed'},{'provider_key':'"
                                        + bobs + "','outcome':'completed'}]}")
                        .each("/results", "code"))
                .containsExactly("stale_attempt", "stale_attempt", "not_found", "");
    }

    private String hold(String payee, String method) {
        return "/payouts/"
                + api.post("/payouts", "{'payee':'" + payee + "','asset':'USD','method':'" + method + "'}")
                        .expect(201)
                        .id();
    }

    private String claim() {
        return "/work/" + api.post("/work/claim").expect(200).at("/token") + "/ack";
    }
}
