package prorata.intake.stripe;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import prorata.books.reconciliation.NotedHeads;
import prorata.books.reconciliation.Reconciler;
import prorata.platform.store.Store;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.StripeServer;
import prorata.support.StripeServer.Mishap;
import prorata.support.StripeShop;
import prorata.support.TestLedger;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

@Behaviour
class StripeEventsTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private static final StripeServer STRIPE = StripeServer.behind(LEDGER);

    private final Client api = LEDGER.admin();
    private final StripeShop shop = new StripeShop(STRIPE, LEDGER);
    private final String rule = Shop.unique("rule");
    private final String house = Shop.unique("house");
    private final String pier = Shop.unique("pier");

    @BeforeEach
    void makeTheRule() {
        api.post(
                        "/rules",
                        "{'name':'%s','hold':'PT0S','shares':[{'role':'seller','fallback':'%s','share':'70%%'},{'payee':'%s','share':'30%%'}]}"
                                .formatted(rule, house, house))
                .expect(201);
    }

    @AfterAll
    static void stop() {
        STRIPE.close();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void eventsShuffledAndRepeatedAroundAnImportGiveTheReportsNet(long seed) {
        Random random = new Random(seed);
        for (int i = 0; i < 8; i++) {
            long cents = 500L + random.nextInt(9000);
            ObjectNode charge = sale(cents, 30 + cents / 35);
            LEDGER.clock.advance(Duration.ofHours(random.nextInt(5)));
            switch (i % 5) {
                case 0 -> shop.refund(charge, cents);
                case 1 -> shop.fail(charge, shop.refund(charge, 1 + random.nextInt(400)));
                case 2 -> shop.win(charge, shop.dispute(charge, 1500));
                case 3 -> shop.dispute(charge, 1500);
                default -> shop.refund(charge, 100);
            }
        }
        List<String> events = new ArrayList<>(shop.events);
        shop.events.stream().filter(event -> random.nextBoolean()).forEach(events::add);
        Collections.shuffle(events, random);
        // The report comes after all the events, amid them, or before them.
        int reportAt = events.size() * (3 - (int) seed) / 2;

        events.subList(0, reportAt).forEach(event -> sendAndPerhapsWork(event, random));
        work(Duration.ZERO);
        Answer imported = importReport("feed=" + rule);
        events.subList(reportAt, events.size()).forEach(event -> sendAndPerhapsWork(event, random));
        work(Duration.ofHours(2));

        assertThat(earned(pier).add(earned(house))).isEqualTo(shop.net());
        assertThat(imported.at("/already_imported")).matches(seed == 1 ? "20" : seed == 3 ? "0" : "[1-9]\\d*");
        assertThat(importReport("").at("/already_imported")).isEqualTo("20");
        assertThat(states()).doesNotContain("waiting", "failed");
    }

    @Test
    void aRefundThatComesFirstStillComesOutOfItsChargeAndTheKeptFeeIsSplitByTheRule() {
        ObjectNode charge = sale(10_000, 300);
        String refund = shop.refund(charge, 10_000).get("balance_transaction").asString();
        Collections.reverse(shop.events);

        for (String event : shop.events) {
            shop.send(event).expect(200);
            work(Duration.ofSeconds(1));
        }

        Answer clawbacks = api.get("/clawbacks?reference=" + refund);
        assertThat(clawbacks.each("/data", "amount")).containsExactly("97.00", "3.00");
        assertThat(clawbacks.json().at("/data/0").has("distribution")).isTrue();
        assertThat(List.of(earned(pier), earned(house)))
                .map(BigDecimal::toPlainString)
                .containsExactly("-2.10", "-0.90");
    }

    @Test
    void aRefundOfAChargeFromBeforeTheWebhookIsSplitByTheRuleAndBringsNothingOlder() {
        ObjectNode charge = sale(10_000, 300);
        shop.refund(charge, 500);
        shop.events.clear();
        LEDGER.clock.advance(Duration.ofDays(1));
        shop.refund(charge, 1000);
        shop.deliver();

        work(Duration.ZERO);
        assertThat(earned(pier)).isEqualTo("0.00");
        work(Duration.ofHours(1));
        assertThat(earned(pier)).isEqualTo("-7.00");
    }

    @Test
    void aRefundFindsAChargeThatAReportBroughtWithoutItsIdAndTakesItsRate() {
        ObjectNode charge = sale(10_000, 0);
        shop.events.clear();
        byte[] unlinked =
                new String(shop.report(), UTF_8).replace("charge_id", "other").getBytes(UTF_8);
        api.send("POST", "/imports?wait=true&convert_to=EUR&rate.USD=0.5&role.seller=seller&rule=" + rule, unlinked)
                .expect(201);
        LEDGER.clock.advance(Duration.ofDays(4));
        String refund = shop.refund(charge, 2000).get("balance_transaction").asString();
        shop.deliver();
        work(Duration.ZERO);

        Answer clawbacks = api.get("/clawbacks?reference=" + refund);
        assertThat(clawbacks.at("/data/0/amount") + " " + clawbacks.at("/data/0/asset"))
                .isEqualTo("10.00 EUR");
        assertThat(clawbacks.json().at("/data/0").has("distribution")).isTrue();
    }

    @Test
    void aChargeWaitsForItsBalanceTransaction() {
        ObjectNode charge = shop.unsettledCharge("usd", 1000, "rule", rule);
        String event = shop.send(shop.events.get(0)).id();
        work(Duration.ZERO);
        assertThat(api.get("/stripe/events/" + event).at("/state")).isEqualTo("waiting");

        shop.settle(charge, 59);
        work(Duration.ofSeconds(5));

        assertThat(api.get("/stripe/events/" + event).at("/note")).endsWith("took 9.41 USD.");
        assertThat(earned(house)).isEqualTo("9.41");
    }

    @Test
    void nothingIsLostWhileStripeFailsAndNoFailureShowsTheKey() {
        sale(1000, 0);
        String event =
                "/stripe/events/" + shop.send(shop.events.get(0)).expect(200).id();
        List<String> notes = new ArrayList<>();
        for (Mishap mishap :
                List.of(Mishap.BAD_GATEWAY, Mishap.RATE_LIMITED, Mishap.FAILS_BEFORE, Mishap.ANSWER_LOST)) {
            STRIPE.nextGets.add(mishap);
            work(Duration.ofHours(1));
            notes.add(api.get(event).at("/state") + " " + api.get(event).at("/note"));
        }
        STRIPE.keyRevoked = true;
        for (int day = 0; day < 8; day++) {
            work(Duration.ofDays(1));
        }
        STRIPE.keyRevoked = false;
        notes.add(api.get(event).at("/state") + " " + api.get(event).at("/note"));

        assertThat(notes).allMatch(note -> note.startsWith("failed Stripe") && !note.contains("Loopback"));
        assertThat(notes.get(4)).contains("PRORATA_STRIPE_KEY");
        assertThat(earned(pier)).isEqualTo("0.00");
        work(Duration.ofHours(1));
        assertThat(earned(pier)).isEqualTo("7.00");
    }

    @Test
    void anEventThatCanNeverSucceedIsDismissed() {
        String event = "/stripe/events/"
                + shop.send(shop.event("charge.succeeded", STRIPE.create("other", "ch")))
                        .id();
        work(Duration.ZERO);
        assertThat(api.get(event).at("/note")).contains("404", "No such charge");

        assertThat(api.post(event + "/dismiss", "{'reason':'from test mode'}").at("/state"))
                .isEqualTo("dismissed");
        int requests = STRIPE.requests.size();
        work(Duration.ofDays(1));
        assertThat(STRIPE.requests).hasSize(requests);
        api.post(event + "/dismiss", "{'reason':'again'}").refused(409, "invalid_state");
    }

    @Test
    void aBadOrOldSignatureOrTooLargeABodyStoresNothing() {
        sale(1000, 0);
        String body = shop.events.get(0);
        Instant now = LEDGER.clock.instant();
        int stored = states().size();

        for (String signature : List.of(
                StripeShop.signature(body, "whsec_another", now),
                StripeShop.signature(body + " ", StripeServer.SECRET, now),
                StripeShop.signature(body, StripeServer.SECRET, now.minusSeconds(301)),
                StripeShop.signature(body, StripeServer.SECRET, now).replace("v1=", "v0="),
                "t=soon,v1=00",
                "t")) {
            assertThat(shop.send(body, signature).refused(400, "malformed"))
                    .contains("Stripe-Signature")
                    .doesNotContain("Loopback");
        }
        api.send("POST", "/stripe/events", body.getBytes(UTF_8)).refused(400, "malformed");
        shop.send(body + " ".repeat(256 << 10)).refused(413, "too_large");
        for (String signed : List.of(
                "",
                "[]",
                "{",
                "[".repeat(5000),
                "{\"id\":\"evt_1\",\"type\":null,\"created\":1}",
                "{\"id\":\"evt_1\",\"type\":\"a\",\"created\":1e30}")) {
            shop.send(signed).refused(400, "malformed");
        }
        work(Duration.ZERO);

        assertThat(states()).hasSize(stored);
        assertThat(earned(pier)).isEqualTo("0.00");
        shop.send(body + " ".repeat(200 << 10)).expect(200);
        work(Duration.ZERO);
        assertThat(earned(pier)).isEqualTo("7.00");
    }

    @Test
    void otherTypesAndConnectedAccountsEventsAreIgnored() {
        ObjectNode charge = sale(1000, 0);

        assertThat(shop.send(shop.event("customer.created", charge)).at("/state"))
                .isEqualTo("ignored");
        assertThat(shop.send(shop.events.get(0).replaceFirst("\\{", "{\"account\":\"acct_1\","))
                        .at("/state"))
                .isEqualTo("ignored");
    }

    @Test
    void aChargeThatPaidItsSellerIsListedAndNoReportPostsItOrItsRefund() {
        ObjectNode charge = sale(5000, 100);
        charge.putObject("transfer_data").put("destination", "acct_1");
        shop.deliver();
        work(Duration.ZERO);
        shop.refund(charge, 1000);
        shop.deliver();
        work(Duration.ofHours(1));

        assertThat(api.all("/stripe/skipped-charges"))
                .filteredOn(each -> each.get("charge").equals(charge.get("id")))
                .singleElement()
                .satisfies(each -> assertThat(each.get("amount").asString()).isEqualTo("50.00"));
        assertThat(importReport("").at("/already_imported")).isEqualTo("2");
        assertThat(earned(pier).add(earned(house))).isEqualTo("0.00");
        assertThat(api.get("/unmatched").body()).doesNotContain(charge.get("id").asString());
    }

    @Test
    void whatCannotBePlacedWaitsAmongTheUnmatchedUntilItCan() {
        String item = Shop.unique("album");
        String later = Shop.unique("later");
        shop.refund(shop.charge(1000, 0, "item", item), 100);
        shop.charge(2000, 0).put("description", "Tote " + item);
        String misspelt = shop.charge(4000, 0, "rule", rule, "role.selller", pier)
                .get("id")
                .asString();
        String unprintable = shop.charge(8000, 0, "rule", rule, "role.seller", "a\u0000b")
                .get("id")
                .asString();
        String early = shop.charge(16_000, 0, "rule", later).get("id").asString();
        shop.deliver();
        work(Duration.ZERO);

        Answer unmatched = api.get("/unmatched");
        assertThat(unmatched.each("/data", "identifier")).contains(item, "Tote " + item, misspelt, unprintable, early);
        assertThat(unmatched.body()).contains("has no role 'selller'", "role.seller: ", "No version of the rule");
        assertThat(earned(house)).isEqualTo("0.00");

        api.post("/rules", "{'name':'" + later + "','shares':" + Shop.shares(pier, "100%") + "}")
                .expect(201);
        api.post(
                        "/catalogue-changes",
                        "{'items':[{'id':'%s','aliases':['(stripe)','%s','%s'],'shares':%s}]}"
                                .formatted(item, misspelt, unprintable, Shop.shares(pier, "100%")))
                .expect(201);
        LEDGER.pass(Duration.ofMinutes(15));
        LEDGER.pass(Duration.ofMinutes(15));
        assertThat(earned(pier)).isEqualTo("309.00");
    }

    @ParameterizedTest
    @CsvSource({"isk,50000,500", "ugx,50000,500", "mga,500,500.00", "jpy,500,500", "kwd,5120,5.120", "huf,1045,10.45"})
    void stripesUnitsBecomeTheLedgers(String currency, long units, String amount) {
        shop.settle(shop.unsettledCharge(currency, units, "rule", rule), 0);
        shop.deliver();
        work(Duration.ZERO);

        assertThat(earned(house, currency.toUpperCase(Locale.ROOT))).isEqualByComparingTo(amount);
    }

    @Test
    void fractionsOfAKronaAreCarried() {
        for (int i = 0; i < 4; i++) {
            shop.settle(shop.unsettledCharge("isk", 10_000, "rule", rule), 275);
        }
        shop.deliver();
        work(Duration.ZERO);

        assertThat(earned(house, "ISK")).isEqualByComparingTo("389");
    }

    @Test
    void aDaysEventsAreOneImportWhichCanBeUndoneAndItsEventsRetried() {
        sale(1000, 0);
        sale(2000, 0);
        String first = shop.send(shop.events.get(0)).id();
        shop.deliver();
        work(Duration.ZERO);
        Answer imported = api.get("/imports?order=desc&limit=1");
        assertThat(imported.at("/data/0/rows") + " " + imported.at("/data/0/totals/USD/net"))
                .isEqualTo("2 30.00");

        api.post("/imports/" + imported.at("/data/0/id") + "/undo", "{'reason':'wrong rule'}")
                .expect(200);
        assertThat(earned(pier)).isEqualTo("0.00");
        api.post("/stripe/events/" + first + "/retry").expect(200);
        work(Duration.ZERO);

        assertThat(earned(pier)).isEqualTo("7.00");
    }

    @Test
    void reconciliationFindsANetThatIsNotStripesAndAnEventOutOfTheQueue() throws SQLException {
        String transaction = sale(1234, 0).get("balance_transaction").asString();
        String event = shop.send(shop.events.get(0)).id();
        work(Duration.ZERO);
        String setNet = "UPDATE stripe_transactions SET net = '%s' WHERE txn = '" + transaction + "'";

        try (Connection connection = LEDGER.connect();
                Statement sql = connection.createStatement()) {
            sql.execute(setNet.formatted("12.35"));
            sql.execute("UPDATE stripe_events SET state = 'failed' WHERE id = " + event);
            List<String> findings = Reconciler.checkAll(LEDGER.bean(Store.class), NotedHeads.NONE)
                    .findings();
            sql.execute(setNet.formatted("12.34"));
            api.post("/stripe/events/" + event + "/retry").expect(200);
            work(Duration.ZERO);

            assertThat(findings)
                    .satisfiesExactly(
                            first ->
                                    assertThat(first).contains("imports: ", "was 12.35 USD, but its row has 12.34 USD"),
                            second -> assertThat(second).contains("stalled_work: Stripe's event " + event));
        }
    }

    private ObjectNode sale(long cents, long fee) {
        return shop.charge(cents, fee, "rule", rule, "role.seller", pier);
    }

    private void sendAndPerhapsWork(String event, Random random) {
        shop.send(event).expect(200);
        if (random.nextBoolean()) {
            work(Duration.ofSeconds(random.nextInt(600)));
        }
    }

    private static void work(Duration later) {
        LEDGER.pass(later);
        LEDGER.bean(EventWorker.class).runDue();
    }

    private Answer importReport(String options) {
        // The same file under two feeds is refused as a copy, so each has a column of its own.
        byte[] report = new String(shop.report(), UTF_8)
                .replace("\n", "," + Shop.unique("export") + "\n")
                .getBytes(UTF_8);
        return api.send(
                        "POST",
                        "/imports?wait=true&role.seller=seller&rule=" + rule + (options.isEmpty() ? "" : "&" + options),
                        report)
                .expect(201);
    }

    private List<String> states() {
        return api.all("/stripe/events?limit=1000").stream()
                .map(event -> event.get("state").asString())
                .toList();
    }

    private BigDecimal earned(String payee) {
        return earned(payee, "USD");
    }

    private BigDecimal earned(String payee, String asset) {
        JsonNode pockets = api.get("/payees/" + payee).json().at("/balances/" + asset);
        return new BigDecimal(pockets.path("pending").asString("0.00"))
                .add(new BigDecimal(pockets.path("available").asString("0")))
                .subtract(new BigDecimal(pockets.path("debt").asString("0")));
    }
}
