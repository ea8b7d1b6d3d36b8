package prorata.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import prorata.intake.stripe.EventWorker;
import prorata.rails.stripe.TransferWorker;
import prorata.support.Shop;
import prorata.support.StripeServer;
import prorata.support.StripeShop;
import prorata.support.TestLedger;
import tools.jackson.databind.node.ObjectNode;

class StripePagesTest {
    @Test
    void theOverviewSaysWhatHoldsStripeUpAndItsPageClearsIt() {
        try (TestLedger ledger = new TestLedger();
                StripeServer stripe = StripeServer.behind(ledger)) {
            ledger.with("PRORATA_STRIPE_KEY", "")
                    .with("PRORATA_STRIPE_WEBHOOK_SECRET", "")
                    .start();
            StripeShop sales = new StripeShop(stripe, ledger);
            String payee = new Shop(ledger.admin()).payeeWith("10.00");
            ledger.admin()
                    .send("PATCH", "/payees/" + payee, "{'pay_to':{'rail':'stripe','account':'acct_1OfAPayee000'}}")
                    .expect(200);
            ledger.admin()
                    .post("/payouts", "{'payee':'" + payee + "','asset':'USD','method':'worker'}")
                    .expect(201);
            Visitor boss = Visitor.as(ledger, "boss", "admin");
            assertThat(boss.read("/")).contains("Payouts are waiting for Stripe to be set up", "PRORATA_STRIPE_KEY");
            assertThat(boss.read("/stripe")).contains("/api/v1/stripe/events", "Off");
            assertThat(sales.send("{}").refused(404, "not_found")).contains("PRORATA_STRIPE_WEBHOOK_SECRET");

            stripe.settings().forEach(ledger::with);
            ledger.restart();
            boss = Visitor.as(ledger, "boss", "admin");
            stripe.keyRevoked = true;
            ledger.bean(TransferWorker.class).runDue();
            assertThat(boss.read("/")).contains("Payouts by Stripe are held up", "Stripe does not accept");
            stripe.keyRevoked = false;
            ledger.clock.advance(Duration.ofSeconds(2));
            ledger.bean(TransferWorker.class).runDue();
            ObjectNode stray = stripe.create("transfer", "tr")
                    .put("amount", 500)
                    .put("amount_reversed", 0)
                    .put("currency", "usd");
            stray.set(
                    "metadata",
                    stripe.all("transfer")
                            .get(0)
                            .get("metadata")
                            .deepCopy()
                            .asObject()
                            .put("prorata_payee", "<b>gone"));
            sales.charge(2500, 0).put("description", "<b>mug").putObject("transfer_data");
            sales.deliver();
            String failed = "/stripe/events/"
                    + sales.send(sales.event("charge.succeeded", stripe.create("other", "ch")))
                            .id();
            ledger.clock.advance(Duration.ofHours(1));
            ledger.bean(EventWorker.class).runDue();
            ledger.bean(TransferWorker.class).runDue();

            boss = Visitor.as(ledger, "boss", "admin");
            assertThat(boss.read("/"))
                    .contains(
                            "1 event from Stripe could not be posted",
                            stray.get("id").asString())
                    .doesNotContain("held up");
            assertThat(boss.read("/stripe"))
                    .contains("Test mode", "No such charge", "<b>mug", "25.00", "5.00 USD to <b>gone", payee);
            Visitor reader = Visitor.as(ledger, "reader", "read");
            for (String page : List.of(
                    "/stripe",
                    failed,
                    "/stripe/events?state=failed",
                    "/stripe/skipped-charges",
                    "/stripe/transfers",
                    "/imports",
                    "/imports/1")) {
                assertThat(boss.get(page).expect(200).body())
                        .contains("</html>")
                        .doesNotContain("<b>", ">null<", "Loopback");
                assertThat(Visitor.formsOf(reader.get(page))).noneMatch(action -> action.startsWith("/stripe"));
            }

            assertThat(boss.submit(failed + "/retry")).contains("Waiting");
            boss.submit(failed + "/dismiss", "reason", "from test mode");
            boss.submit(
                    "/stripe/transfers/"
                            + ledger.admin()
                                    .get("/stripe/transfers?state=unrecorded")
                                    .at("/data/0/id") + "/dismiss",
                    "reason",
                    "repaid");
            assertThat(boss.read("/")).doesNotContain("from Stripe", "Stripe has sent");
        }
    }
}
