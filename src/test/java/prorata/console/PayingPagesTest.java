package prorata.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.platform.value.Times;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

/** From payment details to a paid run, where a second principal must approve. Each test pays in a currency of its own. */
@Behaviour
class PayingPagesTest {
    @RegisterExtension
    static final TestLedger LEDGER =
            new TestLedger().with("PRORATA_PAYOUT_APPROVALS", "1").reconciled();

    private static final String IBAN = "DE89370400440532013000";
    private static final String OTHER_IBAN = "GB29NWBK60161331926819";

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);
    private final Visitor clerk = Visitor.as(LEDGER, "clerk", "payees", "payout", "approve");
    private final Visitor second = Visitor.as(LEDGER, "second", "approve");

    @Test
    void paymentDetailsAreSetByRailAndShownWholeOnlyAsTheApiShowsThem() {
        String payee = payeeWith("1", "NOK");
        String home = "/payees/" + payee;
        Answer refused = clerk.post(home + "/pay-to/sepa", "iban", IBAN.replace("3000", "3001"))
                .expect(422);
        assertThat(refused.body()).contains("The IBAN fails its check digits", "value=\"DE89370400440532013001\"");

        assertThat(clerk.submit(home + "/pay-to/sepa", "iban", IBAN)).contains("SEPA: " + IBAN);
        assertThat(clerk.submit(home + "/details", "name", "Ann", "destination", "By hand"))
                .contains(IBAN);
        assertThat(Visitor.as(LEDGER, "own", "payee:" + payee).read(home)).contains(IBAN);
        assertThat(List.of(second.get(home), clerk.get("/payees?search=" + payee)))
                .allSatisfy(page ->
                        assertThat(page.body()).contains("SEPA: ****3000").doesNotContain("0532013"));

        assertThat(clerk.submit(home + "/pay-to/ach", "routing", "011000015", "account", "0012", "type", "savings"))
                .contains("ACH: 0012, savings, routing 011000015");
        assertThat(clerk.get(home + "/pay-to").body()).contains("value=\"savings\" selected");
        assertThat(clerk.submit(
                        home + "/pay-to/bank",
                        "heading",
                        "Sort code",
                        "value",
                        "60-16-13",
                        "heading",
                        "Unused",
                        "value",
                        ""))
                .contains("Other bank: Sort code 60-16-13")
                .doesNotContain("Unused");
        clerk.post(home + "/pay-to/bank", "heading", "A", "value", "1", "heading", "A", "value", "2")
                .expect(400);
        assertThat(clerk.submit(home + "/pay-to/remove")).contains("Payouts go to By hand");
    }

    @Test
    void aSheetIsPreviewedMaskedAndThenSaved() {
        String payee = payeeWith("1", "NOK");
        String stranger = Shop.unique("stranger");
        clerk.get("/payee-sheets");
        String sheet = clerk.upload(
                        "/payee-sheets", "Payee,Name,IBAN\n" + payee + ",<b>Ann," + IBAN + "\n" + stranger + ",Bo,\n")
                .expect(303)
                .header("Location");
        assertThat(clerk.read(sheet))
                .contains("There is no payee", "choose below under “Payees who are not listed”")
                .doesNotContain("Save these details");

        Answer preview = clerk.get(sheet + "?unknown=add");
        assertThat(Visitor.textOf(preview))
                .contains(
                        "2 payees would change",
                        "Name — <b>Ann",
                        "Payment details — SEPA: ****3000",
                        stranger + " New payee");
        assertThat(preview.body()).doesNotContain("0532013", "<b>");
        api.get("/payees/" + stranger).expect(404);

        assertThat(clerk.submit(sheet, "unknown", "add")).contains("Saved the details of 2 payees.");
        assertThat(api.get("/payees/" + payee).at("/pay_to/iban")).isEqualTo(IBAN);
        assertThat(clerk.read(sheet)).contains("Nothing would change");
    }

    @Test
    void aSepaRunIsPreviewedApprovedDownloadedAndCompleted() {
        String moved = payeeWith("30", "EUR");
        String fresh = payeeWith("20", "EUR");
        String unknown = payeeWith("5", "EUR");
        clerk.submit("/payees/" + moved + "/pay-to/sepa", "iban", OTHER_IBAN);
        String earlier = hold(moved, "EUR", "10");
        second.act(earlier, "approve");
        clerk.act(earlier, "complete");
        Stream.of(moved, fresh).forEach(payee -> clerk.submit("/payees/" + payee + "/pay-to/sepa", "iban", IBAN));
        String[] changes = {"SEPA: ****3000 Last paid to SEPA: ****6819", "SEPA: ****3000 First payment"};

        assertThat(clerk.get("/payout-runs").body()).contains("value=\"sepa\" selected");
        assertThat(clerk.post("/payout-runs", "asset", "NOK", "rail", "sepa")
                        .expect(422)
                        .body())
                .contains("SEPA cannot pay NOK");
        assertThat(Visitor.textOf(clerk.post("/payout-runs", "asset", "EUR", "rail", "plain")))
                .contains("would hold 5.00 EUR", fresh + " Paid another way");
        Answer preview = clerk.post("/payout-runs", "asset", "EUR");
        assertThat(Visitor.textOf(preview))
                .contains(
                        "would hold 40.00 EUR in 2 payouts",
                        "Your own SEPA account is missing",
                        unknown + " No payment details")
                .contains(changes)
                .doesNotContain("0532013");
        String run = start(preview, "EUR", "sepa");

        assertThat(clerk.read(run))
                .contains("Someone other than clerk")
                .doesNotContain("Approve the run", "Make and download");
        clerk.post(run + "/approve").expect(403);
        clerk.post(run + "/export").expect(409);
        assertThat(second.read("/")).contains("Run #" + run.replaceAll("\\D", "") + " is waiting for approval");
        assertThat(second.read(run))
                .contains("Approve the run", "Left out: 1 payee", "; was SEPA: ****6819")
                .contains(changes);
        assertThat(second.submit(run + "/approve")).contains("Approved by second", "account is missing");

        Visitor admin = Visitor.as(LEDGER, "boss", "admin");
        admin.submit("/organisation", "name", "Label");
        admin.submit("/organisation/sepa", "iban", OTHER_IBAN);
        assertThat(clerk.post(run + "/export", "execute_on", "2001-01-01")
                        .expect(422)
                        .body())
                .contains("The day of payment must be");
        String day = Times.day(LEDGER.clock.instant()).plusDays(9).toString();
        clerk.post(run + "/export", "execute_on", day, "version", "03").expect(303);
        assertThat(clerk.get(run).body()).contains("data-send-at-once", "It asks for payment on");
        assertThat(clerk.get(run).body()).doesNotContain("data-send-at-once");
        assertThat(clerk.post(run + "/file").expect(200).body()).contains("pain.001.001.03", day, IBAN, OTHER_IBAN);

        clerk.submit(run + "/results", "outcome", "completed", "reference", "B-9");
        assertThat(api.get("/payouts?payee=" + fresh).at("/data/0/provider_reference"))
                .isEqualTo("B-9");
        assertThat(api.get(run).at("/state")).isEqualTo("completed");

        assertThat(clerk.read(run)).contains("returns that came later", "pain.002");
        String late = "payout,outcome\n" + api.get("/payouts?payee=" + fresh).at("/data/0/id") + ",failed\n";
        clerk.upload(run + "/results-file", late).expect(303);
        assertThat(clerk.read(run)).contains("Recorded 1 result", "Returned 20.00 EUR");
    }

    @Test
    void aPeriodsRunTakesTheObviousRailAndARefusedFileGivesTheMoneyBack() {
        String payee = payeeWith("8", "GBP");
        clerk.submit("/payees/" + payee + "/pay-to/paypal", "email", "ann@example.com");
        String period = api.post("/periods", "{'name':'Spring'}").expect(201).id();

        Answer preview = clerk.post("/payout-runs", "period", period, "asset", "GBP");
        assertThat(preview.body()).contains("value=\"paypal\" selected", "PayPal: ann@example.com");
        String run = start(preview, "GBP", "paypal", "period", period);
        second.submit(run + "/approve");
        assertThat(clerk.submit(run + "/export")).contains("PayPal has refused the rest");
        assertThat(clerk.submit(run + "/results", "outcome", "failed", "reason", "No funds"))
                .contains("Failed 8.00 GBP");
        assertThat(api.get("/payees/" + payee).at("/balances/GBP/available")).isEqualTo("8.00");
    }

    @Test
    void aStripeRunHasNoFile() {
        clerk.submit("/payees/" + payeeWith("8", "CAD") + "/pay-to/stripe", "account", "acct_1");
        String run = start(clerk.post("/payout-runs", "asset", "CAD"), "CAD", "stripe");
        second.submit(run + "/approve");
        assertThat(clerk.read(run))
                .contains("For Stripe 8.00 CAD", "no file", "Stripe is not set up")
                .doesNotContain("Make and download", "the rest");
    }

    @Test
    void aSinglePayoutAndItsRetryAreApprovedAsTheirPageShowedThem() {
        String payee = payeeWith("9", "CHF");
        String payout = hold(payee, "CHF", "9");
        assertThat(clerk.read(payout))
                .contains("Not to be sent until")
                .doesNotContain("Approve the payout", "It was paid");
        assertThat(second.read("/")).contains("1 payout waiting for approval").doesNotContain("waiting to be sent");
        assertThat(second.read("/payouts?concern=unapproved")).contains(payee, "Needs approval");
        String firstKey = Visitor.valueOf(second.get(payout), "provider_key");

        clerk.submit("/payees/" + payee + "/pay-to/sepa", "iban", IBAN);
        assertThat(second.read(payout)).contains("never been paid", "have changed since this was held");
        clerk.act(payout, "fail");
        clerk.submit(payout + "/retry");
        assertThat(second.post(payout + "/approve", "provider_key", firstKey)
                        .expect(409)
                        .body())
                .contains("has been retried since");
        assertThat(second.act(payout, "approve")).contains("Approved by second", "SEPA: ****3000");
        assertThat(second.read("/")).contains("waiting to be sent").doesNotContain("payout waiting for approval");
        assertThat(clerk.act(payout, "complete")).contains("Recorded as paid");
    }

    private String payeeWith(String amount, String asset) {
        String payee = Shop.unique("payee");
        api.post(
                        "/distributions",
                        "{'rule':'" + shop.rule(payee, "100%") + "','asset':'" + asset + "','amount':'" + amount + "'}")
                .expect(201);
        shop.settle();
        return payee;
    }

    private String hold(String payee, String asset, String amount) {
        clerk.get("/payees/" + payee);
        return clerk.post("/payees/" + payee + "/payout", "asset", asset, "amount", amount)
                .expect(303)
                .header("Location");
    }

    private String start(Answer preview, String asset, String rail, String... more) {
        return clerk.post(
                        "/payout-runs",
                        Visitor.with(more, "asset", asset, "rail", rail, "confirm", Visitor.confirmation(preview)))
                .expect(303)
                .header("Location");
    }
}
