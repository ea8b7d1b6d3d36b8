package prorata.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class PayoutPagesTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);
    private final Visitor clerk = Visitor.as(LEDGER, "clerk", "payout");

    @Test
    void aRunsResultsAreRecordedSinglyByFileAndAllAtOnce() {
        List<String> payees =
                Stream.of("1000", "200", "30", "4").map(shop::payeeWith).toList();
        Answer preview = clerk.post("/payout-runs", "asset", "USD").expect(200);
        assertThat(Visitor.textOf(preview)).contains("would hold 1,234.00 USD in 4 payouts");
        Answer edited = clerk.post(
                        "/payout-runs", "asset", "USD", "minimum", "100", "confirm", Visitor.confirmation(preview))
                .expect(200);
        assertThat(Visitor.textOf(edited)).contains("would hold 1,200.00 USD in 2 payouts");
        assertThat(shop.balance(payees.get(0), "escrow")).isEqualTo("0.00");
        String run = clerk.post("/payout-runs", "asset", "USD", "confirm", Visitor.confirmation(preview))
                .expect(303)
                .header("Location");
        List<String> ids = payees.stream()
                .map(payee -> api.get("/payouts?payee=" + payee).at("/data/0/id"))
                .toList();
        clerk.submit(run + "/export");
        assertThat(clerk.post(run + "/file").expect(200).body().lines()).hasSize(5);

        assertThat(clerk.act("/payouts/" + ids.get(0), "fail", "reason", "closed"))
                .contains("Failed closed");

        String good = "\uFEFFPayout;Outcome;Reference\n" + ids.get(1) + ";Completed;B-1\n";
        assertThat(clerk.upload(run + "/results-file", good + ids.get(2) + ";maybe;\n")
                        .expect(422)
                        .body())
                .contains("Row 3", "Nothing was recorded");
        assertThat(shop.balance(payees.get(1), "paid_out")).isEqualTo("0.00");
        assertThat(clerk.upload(run + "/results-file", good + ids.get(0) + ";completed;\n")
                        .expect(409)
                        .body())
                .contains("Recorded 1 result. Refused 1: Payout " + ids.get(0) + " is failed");
        assertThat(api.get("/payouts/" + ids.get(1)).at("/provider_reference")).isEqualTo("B-1");

        LEDGER.pass(Duration.ofHours(25));
        Visitor nextDay = Visitor.as(LEDGER, "clerk", "payout");
        assertThat(nextDay.read("/")).contains("2 payouts without a result");
        assertThat(nextDay.submit(run + "/results", "outcome", "completed")).contains("The rest are recorded as paid.");
        assertThat(payees.stream().map(payee -> shop.balance(payee, "paid_out")))
                .containsExactly("0.00", "200.00", "30.00", "4.00");

        nextDay.submit("/payouts/" + ids.get(0) + "/retry");
        assertThat(nextDay.act("/payouts/" + ids.get(0), "complete", "reference", "by hand"))
                .contains("attempt 2");
        assertThat(shop.balance(payees.get(0), "paid_out")).isEqualTo("1000.00");
    }

    @Test
    void aSinglePayoutIsHeldCancelledPaidAndReturned() {
        String payee = shop.payeeWith("50");
        clerk.act(hold(payee), "cancel");
        assertThat(shop.balance(payee, "available")).isEqualTo("50.00");

        String payout = hold(payee);
        assertThat(Visitor.formsOf(clerk.get(payout)))
                .contains(payout + "/complete reference", payout + "/fail reason", payout + "/cancel reason");
        clerk.act(payout, "complete");
        assertThat(Visitor.formsOf(clerk.get(payout)))
                .contains(payout + "/return reason")
                .doesNotContain(payout + "/cancel reason");
        assertThat(clerk.post(
                                payout + "/cancel",
                                "provider_key",
                                api.get(payout).at("/provider_key"))
                        .expect(409)
                        .body())
                .contains("only while it is held");
        assertThat(clerk.act(payout, "return", "reason", "bounced")).contains("Returned bounced");
        clerk.act(hold(payee), "complete");
        assertThat(shop.balance(payee, "paid_out")).isEqualTo("50.00");
    }

    @Test
    void aPauseOrAFreezeStopsPayoutsUntilItIsLifted() {
        Visitor admin = Visitor.as(LEDGER, "boss", "admin");
        String payee = shop.payeeWith("5");
        assertThat(Visitor.formsOf(admin.get("/payouts"))).contains("/payouts/pause reason");
        admin.submit("/payouts/pause", "reason", "Checking the bank");
        assertThat(clerk.read("/payout-runs")).contains("Checking the bank").doesNotContain("Start a run");
        clerk.post("/payees/" + payee + "/payout", "asset", "USD").expect(409);
        admin.submit("/payouts/resume");

        admin.submit("/payees/" + payee + "/freeze");
        assertThat(clerk.post("/payees/" + payee + "/payout", "asset", "USD")
                        .expect(422)
                        .body())
                .contains("is frozen");
        admin.submit("/payees/" + payee + "/unfreeze");
        clerk.act(hold(payee), "complete");
    }

    @Test
    void aResultsFileThatCannotBeUsedSaysWhy() {
        String upload =
                "/payout-runs/" + api.post("/payout-runs", "{'asset':'EUR'}").id() + "/results-file";
        Map.of(
                        "",
                        "must name the columns",
                        "payout,outcome\n",
                        "no results",
                        "payout,outcome\n\"1,failed",
                        "quote",
                        "payout,outcome\n1,failed\n1,completed",
                        "listed twice")
                .forEach((file, reason) -> assertThat(
                                clerk.upload(upload, file).expect(422).body())
                        .contains(reason));
    }

    private String hold(String payee) {
        clerk.get("/payees/" + payee);
        return clerk.post("/payees/" + payee + "/payout", "asset", "USD")
                .expect(303)
                .header("Location");
    }
}
