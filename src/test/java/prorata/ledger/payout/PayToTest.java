package prorata.ledger.payout;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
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
class PayToTest {
    @RegisterExtension
    static final TestLedger LEDGER =
            new TestLedger().with("PRORATA_PAYOUT_APPROVALS", "1").reconciled();

    private static final String IBAN = "DE89370400440532013000";
    private static final String ACH = "{'rail':'ach','routing':'011000015','account':'123456789012','type':'checking'}";

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);
    private final Client approver = api.as("second", "approve");

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'rail':'sepa','iban':'DE89370400440532013001'}                              | pay_to.iban fails its check digits
            {'rail':'sepa','iban':'DE8937040044053201300'}                               | pay_to.iban is not an IBAN
            {'rail':'sepa'}                                                              | pay_to.iban is required
            {'rail':'sepa','iban':'DE89370400440532013000','bic':'DEUT'}                 | pay_to.bic must be
            {'rail':'sepa','iban':'DE89370400440532013000','email':'a@example.com'}      | pay_to.email is not for the rail
            {'rail':'ach','routing':'011000016','account':'1','type':'checking'}         | pay_to.routing fails its check digit
            {'rail':'ach','routing':'11000015','account':'1','type':'checking'}          | zeros in front
            {'rail':'ach','routing':'011000015','account':'1.2E+11','type':'checking'}   | pay_to.account must be
            {'rail':'ach','routing':'011000015','account':'1','type':'loan'}             | pay_to.type must be one of
            {'rail':'paypal','email':'nobody'}                                           | not an e-mail address
            {'rail':'paypal','email':'=a@example.com'}                                   | formula
            {'rail':'bank','fields':{}}                                                  | from 1 to 20 fields
            {'rail':'bank','fields':{'Account':'=1+1'}}                                  | formula
            {'rail':'bank','fields':{'@Account':'1'}}                                    | formula
            {'rail':'bank','fields':{'Account':'****3000'}}                              | is masked
            {'rail':'stripe','account':'cus_1'}                                          | begins with acct_
            {'rail':'pigeon'}                                                            | pay_to.rail must be one of
            {'iban':'DE89370400440532013000'}                                            | pay_to.rail is required
            """)
    void badDetailsAreRefusedWithTheirCauseAndWithoutTheNumber(String details, String cause) {
        String payee = Shop.unique("payee");

        assertThat(payTo(payee, details).refused(422, "invalid_destination"))
                .contains(cause)
                .doesNotContain("0532013");
        api.get("/payees/" + payee).refused(404, "not_found");
    }

    @Test
    void onlyThePayeeAndThoseWhoSetItSeeTheWholeNumber() {
        String payee = shop.payeeWith("10");
        payTo(payee, "{'rail':'sepa','iban':'de89 3704 0044 0532 0130 00','bic':'cobadeffxxx'}")
                .expect(200);
        String payout = hold(payee, "manual").id();

        assertThat(List.of(api, api.as("own", "payee:" + payee)))
                .allSatisfy(client -> assertThat(client.get("/payees/" + payee).at("/pay_to/iban"))
                        .isEqualTo(IBAN));
        assertThat(List.of(
                        api.as("reader", "read").get("/payees/" + payee),
                        api.get("/payees?search=" + payee),
                        api.get("/payouts/" + payout),
                        api.get("/payouts?payee=" + payee),
                        api.get("/audit?subject=payee:" + payee)))
                .allSatisfy(answer -> assertThat(answer.expect(200).body())
                        .contains("****3000")
                        .doesNotContain("0532013"));
        assertThat(payTo(payee, "{}").expect(200).json().has("pay_to")).isFalse();
    }

    @Test
    void aRunTakesItsRailsPayeesAndSaysWhomItLeavesOut() {
        List<String> payees =
                Stream.generate(() -> shop.payeeWith("10")).limit(5).toList();
        payTo(payees.get(0), ACH).expect(200);
        payTo(payees.get(1), "{'rail':'paypal','email':'a@example.com'}").expect(200);
        api.send("PATCH", "/payees/" + payees.get(3), "{'frozen':true}").expect(200);
        api.send("PATCH", "/payees/" + payees.get(4), "{'house':true}").expect(200);
        String small = shop.payeeWith("1");
        String huge = shop.payeeWith("100000000.00");
        Stream.of(small, huge).forEach(payee -> payTo(payee, ACH).expect(200));
        String request = "{'asset':'USD','rail':'ach','minimum':'5'}";

        Answer preview = api.post("/payout-runs?dry_run=true", request).expect(200);
        Answer run = api.post("/payout-runs", request).expect(201);

        assertThat(leftOut(run))
                .isEqualTo(leftOut(preview))
                .contains(
                        payees.get(1) + " other_rail",
                        payees.get(2) + " no_pay_to",
                        payees.get(3) + " frozen",
                        payees.get(4) + " house",
                        small + " below_minimum",
                        huge + " above_maximum");
        assertThat(api.all("/payout-runs/" + run.id() + "/left-out?limit=2"))
                .hasSize(Integer.parseInt(run.at("/left_out_count")));
        assertThat(api.get("/payouts?run=" + run.id()).each("/data", "payee"))
                .isEqualTo(preview.each("/payees", "payee"))
                .contains(payees.get(0));
        assertThat(preview.body()).contains("****9012").doesNotContain("12345678");
        assertThat(leftOut(api.post("/payout-runs?dry_run=true", "{'asset':'USD'}")))
                .contains(payees.get(1) + " other_rail")
                .noneMatch(each -> each.startsWith(payees.get(2) + " "));
        api.post("/payout-runs", "{'asset':'USD','rail':'sepa'}").refused(422, "invalid_destination");
    }

    @Test
    void aPayoutAndItsRetryEachNeedAnotherPrincipal() {
        String payee = shop.payeeWith("10");
        Answer held = hold(payee, "manual");
        String payout = "/payouts/" + held.id();

        assertThat(held.at("/needs_approval")).isEqualTo("true");
        api.post(payout + "/complete").refused(409, "approval_required");
        api.post(payout + "/approve").refused(403, "self_approval");
        assertThat(approver.post(payout + "/approve").expect(200).at("/approved_by"))
                .isEqualTo("second");
        api.post(payout + "/complete").expect(200);
        api.post(payout + "/return").expect(200);

        Client retrier = api.as("third", "payout", "approve");
        retrier.post(payout + "/retry").expect(200);
        api.post(payout + "/complete").refused(409, "approval_required");
        retrier.post(payout + "/approve").refused(403, "self_approval");
        approver.post(payout + "/approve", "{'provider_key':'" + held.at("/provider_key") + "'}")
                .refused(409, "stale_attempt");
        api.post(payout + "/approve").expect(200);
        api.post(payout + "/complete").expect(200);

        payTo(payee, ACH).expect(200);
        assertThat(api.get("/payees/" + payee).at("/destination_changed")).isEqualTo("true");
    }

    @Test
    void anAdvanceNeedsApprovalToo() {
        String payout = "/payouts/"
                + api.post(
                                "/adjustments",
                                "{'payee':'" + Shop.unique("payee")
                                        + "','asset':'USD','amount':'5','kind':'advance','reason':'tour'}")
                        .expect(201)
                        .at("/payout");

        api.post(payout + "/complete").refused(409, "approval_required");
        api.post(payout + "/approve").refused(403, "self_approval");
        approver.post(payout + "/approve").expect(200);
        api.post(payout + "/complete").expect(200);
    }

    @Test
    void aWorkerIsOfferedOnlyWhatIsApprovedAndNotStripesAndACutKeepsItsApproval() {
        String stripes = shop.payeeWith("10");
        payTo(stripes, "{'rail':'stripe','account':'acct_1'}").expect(200);
        approver.post("/payouts/" + hold(stripes, "worker").id() + "/approve").expect(200);
        String payee = Shop.unique("payee");
        String sale = shop.sell(shop.rule(payee, "100%"), "10").id();
        shop.settle();
        payTo(payee, ACH).expect(200);
        String payout = hold(payee, "worker").id();

        api.post("/work/claim").expect(204);
        approver.post("/payouts/" + payout + "/approve").expect(200);
        shop.refund(sale, "'amount':'4',").expect(201);
        payTo(payee, "{}").expect(200);
        Answer lease = api.post("/work/claim").expect(200);

        assertThat(List.of(lease.at("/payout/replaces"), lease.at("/payout/net"), lease.at("/pay_to/account")))
                .containsExactly(payout, "6.00", "123456789012");
        api.post("/work/claim").expect(204);
    }

    @Test
    void aRunNeedsApprovalAndOnceCompletedARejectionIsAReturn() {
        String payee = shop.payeeWith("10");
        String id = api.post("/payout-runs", "{'asset':'USD'}").expect(201).id();
        String run = "/payout-runs/" + id;
        String payout = api.get("/payouts?payee=" + payee).at("/data/0/id");

        api.post(run + "/export").refused(409, "approval_required");
        api.post(run + "/complete").refused(409, "approval_required");
        api.post(run + "/approve").refused(403, "self_approval");
        approver.post("/payouts/" + payout + "/approve").refused(409, "invalid_state");
        assertThat(approver.post(run + "/approve").expect(200).at("/needs_approval"))
                .isEqualTo("false");
        api.post(run + "/complete").refused(409, "invalid_state");
        api.post(run + "/export").expect(200);
        assertThat(api.post(run + "/complete").expect(200).at("/state")).isEqualTo("completed");

        String rejection = "{'results':[{'payout':'" + payout + "','outcome':'failed'}]}";
        assertThat(api.post(run + "/results", rejection).at("/results/0/status"))
                .isEqualTo("200");
        assertThat(api.post(run + "/results", rejection).at("/results/0/replayed"))
                .isEqualTo("true");
        assertThat(List.of(api.get("/payouts/" + payout).at("/state"), shop.balance(payee, "available")))
                .containsExactly("returned", "10.00");
    }

    private Answer payTo(String payee, String details) {
        return api.send("PATCH", "/payees/" + payee, "{'pay_to':" + details + "}");
    }

    private Answer hold(String payee, String method) {
        return api.post("/payouts", "{'payee':'" + payee + "','asset':'USD','method':'" + method + "'}")
                .expect(201);
    }

    private static List<String> leftOut(Answer run) {
        return run.json()
                .get("left_out")
                .valueStream()
                .map(each ->
                        each.get("payee").asString() + " " + each.get("reason").asString())
                .toList();
    }
}
