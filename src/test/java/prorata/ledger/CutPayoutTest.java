package prorata.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class CutPayoutTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);
    private final String payee = Shop.unique("payee");
    private final String rule = shop.rule(payee, "100%");

    @AfterEach
    void leaveNothingForTheNextRunOrWorker() {
        api.send("PATCH", "/payees/" + payee, "{'frozen':true}").expect(200);
    }

    @Test
    void aRunPaysWhatIsLeftAfterARefundToWhereItWouldHavePaid() {
        api.send("PATCH", "/payees/" + payee, "{'destination':'first'}").expect(200);
        String sale = earn("100.00");
        String run = api.post("/payout-runs", "{'asset':'USD'}").id();
        shop.refund(sale, "'amount':'40',").expect(201);
        api.send("PATCH", "/payees/" + payee, "{'destination':'second'}").expect(200);

        String file = api.post("/payout-runs/" + run + "/export").expect(200).body();

        assertThat(file.lines().skip(1)).singleElement().asString().contains(",first,60.00,USD,");
        assertThat(shop.balances(payee, "available", "escrow", "debt")).containsExactly("0.00", "60.00", "0.00");
        Answer payouts = api.get("/payouts?run=" + run);
        assertThat(payouts.each("/data", "state")).containsExactly("cancelled", "processing");
        assertThat(payouts.at("/data/1/replaces")).isEqualTo(payouts.at("/data/0/id"));

        shop.refund(sale, "'amount':'10',").expect(201);
        assertThat(api.post("/payout-runs/" + run + "/export").body()).isEqualTo(file);
    }

    @Test
    void aRestThatTheFeeWouldEatIsNotSent() {
        String sale = earn("100.00");
        String run = api.post("/payout-runs", "{'asset':'USD','fee':'2'}").id();
        shop.refund(sale, "'amount':'98',").expect(201);

        assertThat(api.post("/payout-runs/" + run + "/export").body().lines()).hasSize(1);
        assertThat(shop.balances(payee, "available", "escrow", "debt")).containsExactly("2.00", "0.00", "0.00");
    }

    @Test
    void aWorkersPayoutIsCutAtItsFirstClaimAndNeverAfter() {
        String sale = earn("100.00");
        hold("'method':'worker'");
        shop.refund(sale, "'amount':'40',").expect(201);
        Answer first = api.post("/work/claim").expect(200);
        assertThat(first.at("/payout/net")).isEqualTo("60.00");

        shop.refund(sale, "'amount':'10',").expect(201);
        api.post("/work/" + first.at("/token") + "/abandon").expect(200);
        Answer second = api.post("/work/claim").expect(200);
        assertThat(List.of(second.at("/payout/net"), second.at("/provider_key")))
                .containsExactly("60.00", first.at("/provider_key"));
        complete(second);
    }

    @Test
    void onlyWhatRefundsLeftAsDebtIsCutAndOnlyOnce() {
        String sale = earn("200.00");
        hold("'method':'worker','amount':'100'");
        hold("'method':'worker','amount':'100'");
        api.post(
                        "/adjustments",
                        "{'payee':'" + payee
                                + "','asset':'USD','amount':'50','kind':'advance','method':'worker','reason':'tour'}")
                .expect(201);
        shop.refund(sale, "'amount':'140',").expect(201);

        assertThat(Stream.generate(() -> complete(api.post("/work/claim").expect(200)))
                        .limit(2)
                        .toList())
                .containsExactlyInAnyOrder("50.00", "60.00");
        api.post("/work/claim").expect(204);
        assertThat(shop.balances(payee, "debt", "paid_out")).containsExactly("50.00", "110.00");
    }

    @Test
    void debtThatHasBeenRepaidCutsNothing() {
        String sale = earn("100.00");
        hold("'method':'worker'");
        shop.refund(sale, "'amount':'40',").expect(201);
        earn("30.00");

        assertThat(complete(api.post("/work/claim").expect(200))).isEqualTo("90.00");
    }

    @Test
    void aPayoutHeldInTheMiddleOfAnImportWaitsForItsRefunds() {
        earn("100.00");
        api.post("/imports?asset=USD&amount=Net&rule=" + rule, "Order,Net\nA,-40.00\n")
                .expect(202);
        hold("'method':'worker'");
        api.post("/work/claim").expect(204);

        LEDGER.pass(Duration.ofSeconds(2));

        assertThat(complete(api.post("/work/claim").expect(200))).isEqualTo("60.00");
    }

    @Test
    void aManualPayoutOnlyShowsTheDebt() {
        String sale = earn("100.00");
        String payout = "/payouts/" + hold("'method':'manual'").id();
        shop.refund(sale, "'amount':'40',").expect(201);

        assertThat(api.get(payout).at("/debt")).isEqualTo("40.00");
        assertThat(api.post(payout + "/complete").expect(200).at("/amount")).isEqualTo("100.00");
    }

    @Test
    void debtInOneTwinLimitsPayoutsInAll() {
        earnInTwin("80.005");
        api.post("/adjustments", "{'payee':'" + payee + "','asset':'USD','amount':'-50','reason':'r'}")
                .expect(201);
        String request = "{'payee':'" + payee + "','asset':'USD8'";

        assertThat(api.post("/payout-runs?dry_run=true", "{'asset':'USD8'}").at("/amount"))
                .isEqualTo("30.00000000");
        assertThat(api.post("/payouts", request + ",'amount':'30.01'}").refused(422, "insufficient_funds"))
                .contains("debt of 50.00 USD");
        assertThat(api.post("/payouts", request + "}").expect(201).at("/net")).isEqualTo("30.00");
        api.post("/payouts", request + "}").refused(422, "insufficient_funds");
    }

    @Test
    void aRefundInATwinCutsByWholeCents() {
        earn("100.00");
        hold("'method':'worker'");
        api.send("PUT", "/assets/USD8", "{'scale':8,'currency':'USD'}").expect(200);
        api.post("/clawbacks", "{'rule':'" + rule + "','asset':'USD8','amount':'9.991','reason':'r'}")
                .expect(201);

        assertThat(complete(api.post("/work/claim").expect(200))).isEqualTo("90.00");
        api.post("/payouts", "{'payee':'" + payee + "','asset':'USD'}").refused(422, "insufficient_funds");
    }

    @Test
    void aRefundCutsWhenWhatItTookWasCoveringATwinsDebt() {
        String sale = earn("80.00");
        adjustInTwin("-50");
        hold("'method':'worker'");
        shop.refund(sale, "'amount':'20',").expect(201);

        assertThat(complete(api.post("/work/claim").expect(200))).isEqualTo("10.00");
    }

    @Test
    void aRefundInATwinCutsOnlyOnce() {
        earn("200.00");
        hold("'method':'worker','amount':'100'");
        hold("'method':'worker','amount':'100'");
        adjustInTwin("-70");
        api.post("/clawbacks", "{'rule':'" + rule + "','asset':'USD8','amount':'40','reason':'r'}")
                .expect(201);

        assertThat(Stream.generate(() -> complete(api.post("/work/claim").expect(200)))
                        .limit(2))
                .containsExactlyInAnyOrder("100.00", "60.00");
    }

    @Test
    void anAdvanceThatIsCancelledTakesOnlyItsOwnDebtWithIt() {
        String sale = earn("100.00");
        hold("'method':'worker'");
        String advance = api.post(
                        "/adjustments",
                        "{'payee':'" + payee + "','asset':'USD','amount':'50','kind':'advance','reason':'tour'}")
                .at("/payout");
        shop.refund(sale, "'amount':'40',").expect(201);
        api.post("/payouts/" + advance + "/cancel").expect(200);

        assertThat(complete(api.post("/work/claim").expect(200))).isEqualTo("60.00");
    }

    /** As after a restore that has lost a cut, and the payment of its rest. */
    @Test
    void moneyRecordedAsSentIsNotSentAgainByAPayoutThatHeldIt() {
        String sale = earn("100.00");
        hold("'method':'worker'");
        shop.refund(sale, "'amount':'40',").expect(201);
        hold("'amount':'60','sent':true");

        api.post("/work/claim").expect(204);
        assertThat(shop.balances(payee, "escrow", "debt", "paid_out")).containsExactly("0.00", "0.00", "60.00");
    }

    @Test
    void aWorkersRepeatedResultShowsTheDebtOfARetry() {
        String sale = earn("100.00");
        String payout = hold("'method':'worker'").id();
        String ack = "/work/" + api.post("/work/claim").at("/token") + "/ack";
        api.post(ack, "{'outcome':'failed'}", payee).expect(200);
        api.post("/payouts/" + payout + "/retry").expect(200);
        shop.refund(sale, "'amount':'40',").expect(201);

        assertThat(api.post(ack, "{'outcome':'failed'}", payee).at("/debt")).isEqualTo("40.00");
    }

    private void adjustInTwin(String amount) {
        api.send("PUT", "/assets/USD8", "{'scale':8,'currency':'USD'}").expect(200);
        api.post("/adjustments", "{'payee':'" + payee + "','asset':'USD8','amount':'" + amount + "','reason':'r'}")
                .expect(201);
    }

    private String earn(String amount) {
        String sale = shop.sell(rule, amount).id();
        shop.settle();
        return sale;
    }

    private void earnInTwin(String amount) {
        api.send("PUT", "/assets/USD8", "{'scale':8,'currency':'USD'}").expect(200);
        api.post("/distributions", Shop.sale(rule, amount).replace("USD", "USD8"))
                .expect(201);
        shop.settle();
    }

    private Answer hold(String fields) {
        return api.post("/payouts", "{'payee':'" + payee + "','asset':'USD'," + fields + "}")
                .expect(201);
    }

    private String complete(Answer lease) {
        return api.post("/work/" + lease.at("/token") + "/ack", "{'outcome':'completed'}")
                .expect(200)
                .at("/net");
    }
}
