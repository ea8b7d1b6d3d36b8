package prorata.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.operations.restore.Restorations;
import prorata.platform.access.Caller;
import prorata.platform.value.Id;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

/** Each test leaves nobody with money available, so that the next one's run and overview are its own. */
@Behaviour
class PayoutWarningsTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);
    private final Visitor clerk = Visitor.as(LEDGER, "clerk", "payout");

    @Test
    void aTabLeftOpenCannotActOnALaterAttempt() {
        String payee = shop.payeeWith("20");
        String payout = hold(payee);
        String shown = Visitor.valueOf(clerk.get(payout), "provider_key");
        clerk.act(payout, "fail");
        clerk.submit(payout + "/retry");

        for (String action : List.of("/complete", "/fail", "/cancel")) {
            assertThat(clerk.post(payout + action, "provider_key", shown)
                            .expect(409)
                            .body())
                    .contains("has been retried since");
            clerk.post(payout + action).expect(400);
        }
        clerk.act(payout, "complete");
        clerk.post(payout + "/return", "provider_key", shown).expect(409);
        assertThat(shop.balances(payee, "available", "paid_out")).containsExactly("0.00", "20.00");
    }

    @Test
    void aFailedOrReturnedPayoutNeedsAttentionUntilItsMoneyIsOnItsWayAgain() {
        String payee = Shop.unique("payee");
        String rule = shop.rule(payee, "100%");
        earn(rule, "20");
        String first = hold(payee);
        clerk.act(first, "fail");
        assertThat(clerk.read("/")).contains("1 payout failed or came back");
        assertThat(Visitor.linksOf(clerk.get("/payouts?concern=unpaid"))).contains(first);
        clerk.submit(first + "/retry");
        assertThat(clerk.read("/")).doesNotContain("came back");

        clerk.act(first, "complete");
        earn(rule, "5");
        clerk.act(hold(payee), "complete");
        clerk.act(first, "return");
        assertThat(clerk.read("/"))
                .as("the second was made before the money came back")
                .contains("came back");
        clerk.act(hold(payee), "cancel");
        assertThat(clerk.read("/")).contains("came back");
        clerk.act(hold(payee), "complete");
        earn(rule, "1");
        assertThat(clerk.read("/")).doesNotContain("came back");
        clerk.act(hold(payee), "complete");
    }

    @Test
    void aManualPayoutWarnsOfDebt() {
        String payee = Shop.unique("payee");
        String sale = earn(shop.rule(payee, "100%"), "100");
        String payout = hold(payee);
        shop.refund(sale, "'amount':'40',").expect(201);

        assertThat(clerk.read(payout)).contains("debt of 40.00 USD", "Check before you send it");
        assertThat(clerk.read("/payees/" + payee)).contains("Owes 40.00: check first");
        clerk.act(payout, "complete");
    }

    @Test
    void aRunShowsNewDestinationsCutsRetriesAndWhatTheBankGets() {
        String payee = Shop.unique("payee");
        String rule = shop.rule(payee, "100%");
        earn(rule, "1");
        clerk.act(hold(payee), "complete");
        api.send("PATCH", "/payees/" + payee, "{'destination':'Another bank'}").expect(200);
        assertThat(clerk.read("/payees/" + payee)).contains("The destination has changed");
        String sale = earn(rule, "100");
        String run = "/payout-runs/"
                + api.post("/payout-runs", "{'asset':'USD','fee':'2'}").id();
        String cut = latest(payee);
        shop.refund(sale, "'amount':'40',").expect(201);

        assertThat(clerk.read("/")).contains("1 payout going to a new destination");
        assertThat(clerk.read("/payouts?concern=redirected")).contains(payee, "New destination");
        assertThat(clerk.read(cut)).contains("This goes to Another bank", "It will be cut");
        assertThat(clerk.read(run)).contains("Check first: new destinations", "To be cut by 40.00");
        assertThat(clerk.submit(run + "/export")).contains("For the bank 58.00 USD 1 payout", "Cancelled 100.00 USD");
        assertThat(clerk.post(run + "/file").body()).contains(",58.00,USD");
        String rest = latest(payee);
        assertThat(Visitor.linksOf(clerk.get(rest))).contains(cut);

        clerk.act(rest, "fail", "reason", "No such account");
        clerk.submit(rest + "/retry");
        assertThat(clerk.read(run)).contains("For the bank 58.00 USD", "Retried since", "Failed No such account 60.00");
        assertThat(clerk.read(run + "/retried")).contains("Failed No such account 60.00");
        clerk.act(rest, "complete");
        assertThat(clerk.read("/")).doesNotContain("new destination");
    }

    @Test
    void afterARestoreTheProviderKeyFindsAPayoutWhoseIdASpreadsheetRounded() {
        List<String> payees = Stream.of("11", "22").map(shop::payeeWith).toList();
        LEDGER.bean(Restorations.class).mark(Caller.SYSTEM, "Restored from a snapshot.", new Id(3_059_000_000_000L));
        String restore = Visitor.linksOf(clerk.get("/")).stream()
                .filter(link -> link.startsWith("/restores/"))
                .findFirst()
                .orElseThrow();
        assertThat(clerk.read(restore)).contains("Restored from a snapshot.", "Before you resume");
        api.post("/payouts/resume").expect(200);
        String run =
                "/payout-runs/" + api.post("/payout-runs", "{'asset':'USD'}").id();
        clerk.submit(run + "/export");
        List<Answer> payouts =
                payees.stream().map(payee -> api.get(latest(payee))).toList();

        for (String rounded : List.of("3.06E+12", "3,06123E+12", "3060000000000")) {
            assertThat(clerk.upload(run + "/results-file", "payout;outcome\n" + rounded + ";failed\n")
                            .expect(422)
                            .body())
                    .contains("Row 2", "a spreadsheet has rounded", "provider_key");
        }
        clerk.upload(
                        run + "/results-file",
                        "Results of March\n\nPayout,Provider key,Outcome,Reference\n"
                                + "3.06E+12," + payouts.get(0).at("/provider_key") + ",completed,B-11\n"
                                + payouts.get(0).id() + "," + payouts.get(1).at("/provider_key") + ",completed,B-22\n")
                .expect(303);
        assertThat(payees.stream().map(payee -> api.get(latest(payee)).at("/provider_reference")))
                .containsExactly("B-11", "B-22");
    }

    /** @return the sale's id */
    private String earn(String rule, String amount) {
        String sale = shop.sell(rule, amount).id();
        shop.settle();
        return sale;
    }

    private String hold(String payee) {
        return "/payouts/"
                + api.post("/payouts", "{'payee':'" + payee + "','asset':'USD'}")
                        .expect(201)
                        .id();
    }

    private String latest(String payee) {
        return "/payouts/" + api.get("/payouts?order=desc&payee=" + payee).at("/data/0/id");
    }
}
