package prorata.rails.stripe;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import prorata.books.reconciliation.NotedHeads;
import prorata.books.reconciliation.Reconciler;
import prorata.intake.stripe.EventWorker;
import prorata.ledger.payout.Lease;
import prorata.ledger.payout.PayoutWork;
import prorata.ledger.payout.WorkQueue;
import prorata.platform.access.Caller;
import prorata.platform.idempotency.Call;
import prorata.platform.store.Store;
import prorata.platform.stripe.StripeSettings;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.Snapshot;
import prorata.support.StripeServer;
import prorata.support.StripeServer.Mishap;
import prorata.support.StripeShop;
import prorata.support.TestLedger;
import tools.jackson.databind.node.ObjectNode;

@Behaviour
class TransferWorkerTest {
    @RegisterExtension
    static final TestLedger LEDGER =
            new TestLedger().with("PRORATA_STRIPE_TIMEOUT", "5s").reconciled();

    private static final StripeServer STRIPE = StripeServer.behind(LEDGER);
    private static final String POST = "POST /v1/transfers";

    private final String account = "acct_1" + Shop.unique("OfAPayee").replace("-", "");

    /** Ends any rest that an earlier test has sent the worker into. */
    @BeforeEach
    void startAfresh() {
        work(Duration.ofMinutes(10));
    }

    @AfterEach
    void nothingIsLeftOverAndNoKeyIsKept() {
        STRIPE.before = request -> {};
        assertThat(STRIPE.nextPosts).isEmpty();
        assertThat(api().all("/audit?limit=1000").toString() + api().all("/payouts?limit=1000"))
                .doesNotContain("Loopback");
    }

    @AfterAll
    static void stop() {
        STRIPE.close();
    }

    @Test
    void aRunPaysEachPayeesNetOnceAndNoOutsideWorkerSeesIt() {
        String first = payee("100.00");
        payee("0.50");
        String run = api().post("/payout-runs", "{'asset':'USD','rail':'stripe','fee':'0.25'}")
                .expect(201)
                .id();
        api().post("/work/claim").expect(204);

        work(Duration.ZERO);
        work(Duration.ofDays(2));

        assertThat(sent()).containsExactlyInAnyOrder(9975L, 25L);
        assertThat(api().get("/payout-runs/" + run).at("/state")).isEqualTo("completed");
        Answer payout = api().get("/payouts?payee=" + first);
        assertThat(transfers()).anySatisfy(transfer -> {
            assertThat(transfer.get("id").asString()).isEqualTo(payout.at("/data/0/provider_reference"));
            assertThat(transfer.get("transfer_group").asString()).isEqualTo(payout.at("/data/0/provider_key"));
        });
    }

    @ParameterizedTest
    @EnumSource(names = {"RATE_LIMITED", "BAD_GATEWAY", "FAILS_AFTER", "ANSWER_LOST", "HANGS"})
    void aRequestWithNoClearAnswerNeitherFailsThePayoutNorPaysItTwice(Mishap mishap) {
        String payout = hold(payee("10.00"));
        STRIPE.nextPosts.add(mishap);

        work(Duration.ZERO);
        STRIPE.answerLate();
        assertThat(state(payout)).isEqualTo("processing");
        assertThat(api().get(payout + "/history").body()).contains("abandoned").doesNotContain("Loopback");
        work(Duration.ofMinutes(1));

        assertThat(state(payout)).isEqualTo("completed");
        assertThat(sent()).containsExactly(1000L);
    }

    @Test
    void a500ThatStripeKeepsRepeatingGoesToReviewAndARetryPaysOnce() {
        String payout = hold(payee("10.00"));
        STRIPE.nextPosts.add(Mishap.FAILS_BEFORE);

        for (int attempt = 0; attempt < 6; attempt++) {
            work(Duration.ofHours(1));
        }
        assertThat(state(payout)).isEqualTo("needs_review");
        assertThat(sent()).isEmpty();

        api().post(payout + "/fail", "{'reason':'not at Stripe'}").expect(200);
        api().post(payout + "/retry").expect(200);
        work(Duration.ofMinutes(10));
        assertThat(sent()).containsExactly(1000L);
    }

    @Test
    void aPayoutThatWasWronglyFailedAndRetriedIsNotSentAgain() {
        String payee = payee("10.00");
        String payout = hold(payee);
        STRIPE.nextPosts.add(Mishap.FAILS_AFTER);
        work(Duration.ZERO);
        LEDGER.pass(Duration.ofHours(25));
        api().post(payout + "/fail", "{'reason':'it looked unsent'}").expect(200);
        api().post(payout + "/retry").expect(200);

        work(Duration.ZERO);

        assertThat(sent()).containsExactly(1000L);
        assertThat(shop().balances(payee, "available", "paid_out", "debt")).containsExactly("0.00", "10.00", "0.00");
    }

    @Test
    void aLapsedKeyIsNotReliedOnEvenIfTheTransferHasLostItsMetadata() {
        String payout = hold(payee("10.00"));
        STRIPE.nextPosts.add(Mishap.ANSWER_LOST);
        work(Duration.ZERO);
        transfers().get(0).putObject("metadata");

        // The worker gets there before the timer that would send it to review.
        LEDGER.clock.advance(Duration.ofHours(25));
        LEDGER.bean(TransferWorker.class).runDue();

        assertThat(state(payout)).isEqualTo("completed");
        assertThat(sent()).containsExactly(1000L);
    }

    @Test
    void anOutageOrARevokedKeyCostsNoAttempts() {
        String payout = hold(payee("10.00"));

        for (int hour = 0; hour < 8; hour++) {
            STRIPE.down = hour < 4;
            STRIPE.keyRevoked = hour >= 4;
            work(Duration.ofHours(1));
        }
        int requests = STRIPE.requests.size();
        work(Duration.ofMinutes(9));
        STRIPE.keyRevoked = false;

        assertThat(STRIPE.requests).hasSize(requests);
        assertThat(state(payout)).isEqualTo("held");
        assertThat(failure()).get().asString().contains("PRORATA_STRIPE_KEY");
        work(Duration.ofMinutes(1));
        assertThat(sent()).containsExactly(1000L);
        assertThat(failure()).isEmpty();
    }

    @Test
    void aRefusalFailsThePayoutWithStripesReason() {
        String payee = shop().payeeWith("10.00");
        payTo(payee, StripeServer.CLOSED);
        String payout = hold(payee);

        work(Duration.ZERO);

        assertThat(state(payout)).isEqualTo("failed");
        assertThat(api().get(payout).at("/reason")).contains("No such destination");
        assertThat(shop().balance(payee, "available")).isEqualTo("10.00");
        payTo(payee, account);
        api().post(payout + "/retry").expect(200);
        work(Duration.ZERO);
        assertThat(sent()).containsExactly(1000L);
    }

    @ParameterizedTest
    @CsvSource({"ISK,500,50000", "UGX,500,50000", "MGA,500.00,500", "JPY,500,500", "KWD,5.120,5120", "MGA,500.20,"})
    void amountsAreSentInStripesUnitsOrNotAtAll(String asset, String amount, Long units) {
        String payee = Shop.unique("payee");
        api().post(
                        "/distributions",
                        Shop.sale(shop().rule(payee, "100%"), amount).replace("USD", asset))
                .expect(201);
        shop().settle();
        payTo(payee, account);
        String payout = "/payouts/"
                + api().post("/payouts", "{'payee':'" + payee + "','asset':'" + asset + "','method':'worker'}")
                        .expect(201)
                        .id();

        work(Duration.ZERO);

        assertThat(sent()).isEqualTo(Stream.ofNullable(units).toList());
        assertThat(state(payout)).isEqualTo(units == null ? "failed" : "completed");
    }

    /** A worker that dies has left the steps before that behind it, so each case takes those steps and no more. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void aWorkerThatDiesAfterAnyStepIsFollowedByOneThatPaysOnce(int steps) {
        String payout = hold(payee("10.00"));
        PayoutWork work = LEDGER.bean(PayoutWork.class);
        TransferWatch watch = LEDGER.bean(TransferWatch.class);
        TransferRequests stripe =
                new TransferRequests(LEDGER.bean(StripeSettings.class).connect());
        PayoutWork.LeaseRequest minutes = new PayoutWork.LeaseRequest(Duration.ofMinutes(5));
        Call call = Call.by(Caller.SYSTEM);

        watch.catchUp(stripe, true);
        if (steps > 1) {
            Lease lease =
                    work.claim(WorkQueue.STRIPE, call, minutes).orElseThrow().value();
            if (steps > 2) {
                work.renew(WorkQueue.STRIPE, call, lease.token(), minutes).in(LEDGER.bean(Store.class));
            }
            if (steps > 3) {
                stripe.create(lease, 1000, watch.mark());
            }
        }
        LEDGER.pass(Duration.ofMinutes(6));
        newWorker().runDue();

        assertThat(state(payout)).isEqualTo("completed");
        assertThat(sent()).containsExactly(1000L);
    }

    @Test
    void aWorkerThatOutlivesItsLeaseAndTheOneThatTakesOverPayOnce() {
        String payout = hold(payee("10.00"));
        STRIPE.before = request -> {
            if (request.equals(POST)) {
                STRIPE.before = next -> {};
                LEDGER.pass(Duration.ofMinutes(6));
                newWorker().runDue();
            }
        };

        work(Duration.ZERO);
        work(Duration.ofMinutes(10));

        assertThat(api().get(payout + "/history").body()).contains("claimed_again");
        assertThat(state(payout)).isEqualTo("completed");
        assertThat(sent()).containsExactly(1000L);
    }

    @Test
    void aRestoreFromBeforeThePaymentOrEvenTheHoldPaysNobodyAgain() {
        String held = hold(payee("1.00"));
        String unheld = payee("2.00");
        String claimed = shop().payeeWith("4.00");
        payTo(claimed, StripeServer.CLOSED);
        String refused = hold(claimed);
        // Both are claimed in turn, and neither gets through.
        STRIPE.nextPosts.addAll(List.of(Mishap.RATE_LIMITED, Mishap.RATE_LIMITED));
        work(Duration.ZERO);
        work(Duration.ofSeconds(2));
        String unclaimed = hold(payee("8.00"));
        Snapshot snapshot = Snapshot.of(LEDGER);
        work(Duration.ofMinutes(10));
        payTo(claimed, account);
        api().post(refused + "/retry").expect(200);
        api().post("/payouts", "{'payee':'" + unheld + "','asset':'USD','fee':'0.10','method':'worker'}")
                .expect(201);
        String newcomer = payee("16.00");
        hold(newcomer);
        work(Duration.ZERO);
        // More than a page of transfers that something else made.
        IntStream.range(0, 120)
                .forEach(i -> STRIPE.create("transfer", "tr")
                        .put("amount", 1)
                        .put("amount_reversed", 0)
                        .put("currency", "usd")
                        .putObject("metadata")
                        .put("prorata_ledger", "another"));
        assertThat(sent()).containsExactlyInAnyOrder(100L, 190L, 400L, 800L, 1600L);

        LEDGER.clock.advance(Duration.ofHours(23));
        snapshot.restore();
        api().post("/payouts/resume").expect(200);
        String again = hold(unheld);
        String next = hold(payee("32.00"));
        work(Duration.ZERO);

        assertThat(List.of(state(held), state(unclaimed), state(refused), state(next)))
                .containsExactly("completed", "completed", "needs_review", "held");
        assertThat(api().get("/stripe/transfers?state=unrecorded").each("/data", "payee"))
                .containsExactly(newcomer);

        shop().sell(shop().rule(newcomer, "100%"), "16.00");
        shop().settle();
        api().post(refused + "/fail", "{'reason':'paid'}").expect(200);
        work(Duration.ofDays(2));

        assertThat(sent()).containsExactlyInAnyOrder(100L, 190L, 400L, 800L, 1600L, 3200L);
        assertThat(state(again)).isEqualTo("cancelled");
        Map.of(unheld, "2.00", claimed, "4.00", newcomer, "16.00")
                .forEach((payee, paid) -> assertThat(shop().balances(payee, "available", "escrow", "debt", "paid_out"))
                        .containsExactly("0.00", "0.00", "0.00", paid));
    }

    @Test
    void aRestoreGetsItsLostEventsAndTransfersBackWhilePausedAndKnowsOneRecordedByHand() {
        StripeShop sales = new StripeShop(STRIPE, LEDGER);
        String payee = payee("1.00");
        String byHand = payee("2.00");
        String rule = shop().rule(payee, "100%");
        sales.charge(1000, 0, "rule", rule);
        deliver(sales);
        Snapshot snapshot = Snapshot.of(LEDGER);
        sales.refund(sales.charge(2000, 0, "rule", rule), 500);
        deliver(sales);
        shop().settle();
        hold(payee);
        hold(byHand);
        work(Duration.ZERO);

        snapshot.restore();
        api().post(
                        "/payouts",
                        "{'payee':'%s','asset':'USD','amount':'2.00','sent':true,'reference':'%s'}"
                                .formatted(byHand, transfers().get(1).get("id").asString()))
                .expect(201);
        work(Duration.ZERO);
        deliver(sales);
        shop().settle();

        assertThat(shop().balances(payee, "pending", "available", "debt", "paid_out"))
                .containsExactly("0.00", "0.00", "0.00", "26.00");
        assertThat(shop().balances(byHand, "debt", "paid_out")).containsExactly("0.00", "2.00");
        api().post("/payouts/resume").expect(200);
    }

    @Test
    void aReversedTransferIsAReturnOnceAndAPartOfOneIsLeftToAPerson() {
        StripeShop sales = new StripeShop(STRIPE, LEDGER);
        String payee = payee("10.00");
        String payout = hold(payee);
        work(Duration.ZERO);
        ObjectNode transfer = transfers().get(0);

        String partly = "/stripe/events/"
                + sales.send(sales.event("transfer.reversed", transfer.put("amount_reversed", 400)))
                        .id();
        deliver(sales);
        assertThat(api().get(partly).at("/note")).contains("Only 4.00 of the 10.00 USD");
        assertThat(state(payout)).isEqualTo("completed");

        sales.event("transfer.reversed", transfer.put("amount_reversed", 1000));
        deliver(sales);
        assertThat(state(payout)).isEqualTo("returned");
        api().post(payout + "/retry").expect(200);
        work(Duration.ofHours(1));
        deliver(sales);

        assertThat(List.of(state(partly), state(payout))).containsOnly("completed");
        assertThat(shop().balances(payee, "available", "paid_out")).containsExactly("0.00", "10.00");
    }

    @Test
    void reconciliationFindsATransferThatIsNotItsPayoutsNet() throws SQLException {
        hold(payee("10.00"));
        work(Duration.ZERO);
        String setAmount = "UPDATE stripe_transfers SET amount = '%s' WHERE transfer = '"
                + transfers().get(0).get("id").asString() + "'";

        try (Connection connection = LEDGER.connect();
                Statement sql = connection.createStatement()) {
            sql.execute(setAmount.formatted("10.01"));
            List<String> findings = Reconciler.checkAll(LEDGER.bean(Store.class), NotedHeads.NONE)
                    .findings();
            sql.execute(setAmount.formatted("10.00"));

            assertThat(findings).singleElement().asString().contains("payouts: Stripe's transfer", "10.01");
        }
    }

    /** As after a start, or on another server. */
    private static TransferWorker newWorker() {
        return new TransferWorker(
                LEDGER.bean(Store.class),
                LEDGER.bean(StripeSettings.class),
                LEDGER.bean(PayoutWork.class),
                LEDGER.bean(StripeTransfers.class),
                LEDGER.bean(TransferWatch.class));
    }

    private static void work(Duration later) {
        LEDGER.pass(later);
        LEDGER.bean(TransferWorker.class).runDue();
    }

    private static void deliver(StripeShop sales) {
        sales.deliver();
        LEDGER.bean(EventWorker.class).runDue();
    }

    private String payee(String available) {
        String payee = shop().payeeWith(available);
        payTo(payee, account);
        return payee;
    }

    private static void payTo(String payee, String account) {
        api().send("PATCH", "/payees/" + payee, "{'pay_to':{'rail':'stripe','account':'" + account + "'}}")
                .expect(200);
    }

    private static String hold(String payee) {
        return "/payouts/"
                + api().post("/payouts", "{'payee':'" + payee + "','asset':'USD','method':'worker'}")
                        .expect(201)
                        .id();
    }

    private static String state(String path) {
        return api().get(path).at("/state");
    }

    private static Optional<String> failure() {
        return LEDGER.bean(Store.class).read(LEDGER.bean(StripeTransfers.class)::failure);
    }

    private List<ObjectNode> transfers() {
        return STRIPE.all("transfer").stream()
                .filter(transfer -> transfer.path("destination").asString("").equals(account))
                .toList();
    }

    private List<Long> sent() {
        return transfers().stream()
                .map(transfer -> transfer.get("amount").asLong())
                .toList();
    }

    private static Client api() {
        return LEDGER.admin();
    }

    private static Shop shop() {
        return new Shop(api());
    }
}
