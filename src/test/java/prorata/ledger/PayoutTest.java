package prorata.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;
import prorata.support.Together;

@Behaviour
class PayoutTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled().with("PRORATA_PAYOUT_MINIMUM", "USD=1");

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);

    @Test
    void paidMoneyCannotBeWithdrawnAgain() {
        String payee = shop.payeeWith("10.00");
        act(payout(payee, "").id(), "complete").expect(200);

        payout(payee, "").refused(422, "insufficient_funds");
        payout(payee, ",'amount':'10.00'").refused(422, "insufficient_funds");
    }

    @Test
    void parallelPayoutsCannotHoldMoreThanIsAvailable() {
        String payee = shop.payeeWith("50.00");

        assertThat(Together.run(6, i -> payout(payee, ",'amount':'10.00'")))
                .extracting(Answer::status)
                .containsOnly(201, 422)
                .containsOnlyOnce(422);
        assertThat(List.of(shop.balance(payee, "available"), shop.balance(payee, "escrow")))
                .containsExactly("0.00", "50.00");
    }

    @ParameterizedTest
    @ValueSource(strings = {"complete", "cancel"})
    void ofRacingEndingsOneWinsAndPostsOneEntry(String rival) {
        String payee = shop.payeeWith("10.00");
        String id = payout(payee, "").id();

        assertThat(Together.run(20, i -> act(id, i % 2 == 0 ? "complete" : rival)))
                .extracting(Answer::status)
                .containsOnly(200, 409)
                .containsOnlyOnce(200);
        assertThat(api.get("/accounts/payees:" + payee + ":escrow/postings").each("/data", "amount"))
                .containsExactly("10.00", "-10.00");
    }

    @Test
    void aReturnGivesBackTheFeeOnceAndARetryHoldsAgainForTheNewDestination() {
        String payee = shop.payeeWith("5.00");
        api.send("PATCH", "/payees/" + payee, "{'destination':'old bank'}").expect(200);
        Answer held = payout(payee, ",'fee':'1.00'");
        api.send("PATCH", "/payees/" + payee, "{'destination':'new bank'}").expect(200);
        assertThat(act(held.id(), "complete").at("/destination")).isEqualTo("old bank");
        assertThat(held.at("/net")).isEqualTo("4.00");
        assertThat(shop.balance("world:payout-fees")).isEqualTo("1.00");

        act(held.id(), "return").expect(200);
        act(held.id(), "return").refused(409, "invalid_state");
        assertThat(List.of(
                        shop.balance(payee, "available"),
                        shop.balance(payee, "paid_out"),
                        shop.balance("world:payout-fees")))
                .containsExactly("5.00", "0.00", "0.00");

        Answer again = act(held.id(), "retry").expect(200);
        assertThat(again.at("/destination")).isEqualTo("new bank");
        assertThat(again.at("/provider_key")).isNotEqualTo(held.at("/provider_key"));
        Answer history = api.get("/payouts/" + held.id() + "/history");
        assertThat(history.each("/data", "type")).containsExactly("held", "completed", "returned", "held");
        assertThat(api.all("/payouts/" + held.id() + "/history?limit=3&order=desc"))
                .map(event -> event.get("type").asString())
                .containsExactly("held", "returned", "completed", "held");
        assertThat(history.each("/data", "execution")).containsExactly("1", "1", "1", "2");
        assertThat(api.get("/audit?subject=payee:" + payee).at("/data/1/detail"))
                .contains("old bank", "new bank");
    }

    @Test
    void aFailedPayoutRepaysDebtFirstAndThenCannotBeRetried() {
        String payee = shop.payeeWith("10.00");
        String id = payout(payee, "").id();
        adjust(payee, "-4.00", "").expect(201);
        assertThat(shop.balance(payee, "debt")).isEqualTo("4.00");

        act(id, "fail").expect(200);
        assertThat(List.of(shop.balance(payee, "debt"), shop.balance(payee, "available")))
                .containsExactly("0.00", "6.00");
        act(id, "retry").refused(422, "insufficient_funds");
    }

    @Test
    void aFrozenPayeeEarnsButNothingLeaves() {
        String payee = shop.payeeWith("10.00");
        String held = payout(payee, ",'amount':'2'").id();
        api.send("PATCH", "/payees/" + payee, "{'frozen':true}").expect(200);
        shop.sell(shop.rule(payee, "100%"), "1.00");
        shop.settle();

        assertThat(shop.balance(payee, "available")).isEqualTo("9.00");
        payout(payee, "").refused(422, "payee_frozen");
        act(held, "complete").refused(422, "payee_frozen");
        adjust(payee, "5", ",'kind':'advance'").refused(422, "payee_frozen");
        api.send("PATCH", "/payees/" + payee, "{'frozen':false}").expect(200);
        act(held, "complete").expect(200);
    }

    @Test
    void theMinimumAndTheFeeAreChecked() {
        String payee = shop.payeeWith("10.00");
        payout(payee, ",'amount':'0.99'").refused(422, "below_minimum");
        payout(payee, ",'fee':'10.00'").refused(422, "invalid_amount");
        payout(payee, ",'fee':'-1'").refused(422, "invalid_amount");
        payout(payee, ",'method':'run'").refused(400, "malformed");
    }

    @Test
    void aFineAssetPaysOutWholeCentsAndKeepsTheRest() {
        api.send("PUT", "/assets/USD8", "{'scale':8,'currency':'USD'}").expect(200);
        api.post(
                        "/adjustments",
                        "{'payee':'artist','asset':'USD8','amount':'12.34567891','reason':'r','kind':'opening_balance'}")
                .expect(201);
        api.post("/payouts", "{'payee':'artist','asset':'USD8','amount':'1.005'}")
                .refused(422, "excess_precision");

        Answer payout =
                api.post("/payouts", "{'payee':'artist','asset':'USD8'}").expect(201);
        assertThat(List.of(payout.at("/net"), payout.at("/currency"))).containsExactly("12.34", "USD");
        assertThat(api.get("/payees/artist").at("/balances/USD8/available")).isEqualTo("0.00567891");
    }

    @Test
    void anAdvanceIsPaidAtOnceAndRepaidByEarningsOrCancelsItsOwnDebt() {
        String payee = Shop.unique("payee");
        act(adjust(payee, "50", ",'kind':'advance'").expect(201).at("/payout"), "fail")
                .expect(200);
        assertThat(List.of(shop.balance(payee, "debt"), shop.balance(payee, "available")))
                .containsOnly("0.00");

        act(adjust(payee, "100", ",'kind':'advance'").at("/payout"), "complete").expect(200);
        shop.sell(shop.rule(payee, "100%"), "130.00");
        assertThat(shop.balance(payee, "debt")).isEqualTo("100.00");
        shop.settle();
        assertThat(Stream.of("debt", "available", "paid_out").map(pocket -> shop.balance(payee, pocket)))
                .containsExactly("0.00", "30.00", "100.00");
        assertThat(api.get("/audit?subject=payee:" + payee).each("/data", "action"))
                .containsExactly("adjustment.advance", "adjustment.advance");
        adjust(payee, "0", "").refused(422, "invalid_amount");
        adjust(payee, "-1", ",'kind':'advance'").refused(422, "invalid_amount");
    }

    @Test
    void whilePausedNothingIsHeldOrClaimedButResultsAreRecorded() {
        String payee = shop.payeeWith("10.00");
        String manual = payout(payee, ",'amount':'1'").id();
        payout(payee, ",'amount':'1','method':'worker'").expect(201);
        api.post("/payouts/pause", "{'reason':'audit'}").expect(200);

        assertThat(payout(payee, "").refused(409, "payouts_paused")).contains("audit");
        api.post("/payout-runs", "{'asset':'USD'}").refused(409, "payouts_paused");
        api.post("/work/claim").expect(204);
        act(manual, "complete").expect(200);
        assertThat(api.post("/payouts/resume").at("/paused")).isEqualTo("false");
        api.post("/work/claim").expect(200);
    }

    private Answer payout(String payee, String fields) {
        return api.post("/payouts", "{'payee':'" + payee + "','asset':'USD'" + fields + "}");
    }

    private Answer adjust(String payee, String amount, String fields) {
        return api.post(
                "/adjustments",
                "{'payee':'" + payee + "','asset':'USD','amount':'" + amount + "','reason':'r'" + fields + "}");
    }

    private Answer act(String payout, String action) {
        return api.post("/payouts/" + payout + "/" + action);
    }
}
