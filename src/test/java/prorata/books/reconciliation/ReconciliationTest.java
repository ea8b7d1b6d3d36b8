package prorata.books.reconciliation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.ledger.payout.PayoutPause;
import prorata.platform.events.Events;
import prorata.platform.store.Store;
import prorata.platform.value.Words;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;
import prorata.support.Together;

@Behaviour
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ReconciliationTest {
    private static final Duration DAY = Duration.ofDays(1);

    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);

    @Test
    void aRunIsStoredListedAnnouncedAndNotRepeatedUnderItsKey() {
        shop.payeeWith("1.00");
        Answer run = api.post("/reconciliations", "", "once").expect(201);
        assertThat(run.at("/status")).isEqualTo("ok");
        assertThat(run.each("/checks", "name")).isEqualTo(Words.all(Check.class));
        assertThat(run.at("/head/hash"))
                .isEqualTo(api.get("/entries?order=desc").at("/data/0/hash"));
        assertThat(api.get("/reconciliations/" + run.id()).body()).isEqualTo(run.body());
        assertThat(api.get("/events?order=desc").at("/data/0/type")).isEqualTo("reconciliation.passed");

        Answer repeat = api.post("/reconciliations", "", "once").expect(201);
        assertThat(repeat.header("Idempotent-Replayed")).isEqualTo("true");
        assertThat(api.get("/reconciliations?order=desc").at("/data/0/id")).isEqualTo(run.id());
        api.get("/reconciliations/999").refused(404, "not_found");
    }

    @Test
    void aNotedHeadMustStillBeInTheJournal() {
        shop.payeeWith("1.00");
        Answer noted = reconcile("");
        shop.payeeWith("1.00");
        assertThat(reconcile("{'head':" + noted.at("/head") + ",'audit_head':" + noted.at("/audit_head") + "}")
                        .at("/status"))
                .isEqualTo("ok");
        assertThat(reconcile("{'head':{'id':'1','hash':'" + noted.at("/head/hash") + "'}}")
                        .body())
                .contains("history was rewritten");
        assertThat(reconcile("{'head':{'id':'9999999','hash':'" + noted.at("/head/hash") + "'}}")
                        .body())
                .contains("history was shortened");
        assertThat(api.post("/reconciliations", "{'head':{'id':'1','hash':'abc'}}")
                        .refused(400, "malformed"))
                .contains("64 hex digits");
    }

    @Test
    void theHeadOfTheLastPassedRunIsCheckedUnasked() throws SQLException {
        shop.payeeWith("1.00");
        Answer passed = reconcile("");
        try (Damage unused =
                new Damage(LEDGER, "DELETE FROM audit_records WHERE id = " + passed.at("/audit_head/id"))) {
            assertThat(reconcile("").body())
                    .contains("the head that reconciliation " + passed.id() + " proved, is gone");
            assertThat(api.get("/events?order=desc").at("/data/0/type")).isEqualTo("reconciliation.failed");
        }
    }

    @Test
    void lateWorkIsAWarningAndNotAFinding() {
        shop.sell(shop.rule("late", "100%"), "1.00");
        api.post(
                        "/escrows",
                        "{'asset':'USD','amount':'1.00','from':'world','to':'x','expires_at':'"
                                + LEDGER.clock.instant().plusSeconds(1) + "'}")
                .expect(201);
        LEDGER.clock.advance(DAY.multipliedBy(2));
        Answer late = reconcile("");
        assertThat(late.at("/status")).isEqualTo("ok");
        assertThat(late.at("/warnings")).contains("Timers are late", "Settlement is late");
        LEDGER.pass(Duration.ZERO);
        shop.settle();
        assertThat(reconcile("").at("/warnings")).isEqualTo("[]");
    }

    @Test
    void theScheduleAndTheGaugesGoByTheStoredReports() throws SQLException {
        try (TestLedger ledger =
                new TestLedger().with("PRORATA_RECONCILIATION_INTERVAL", "24h").start()) {
            await().atMost(Duration.ofMinutes(1)).until(() -> runs(ledger).equals(List.of("true")));
            ledger.clock.advance(Duration.ofHours(23));
            ledger.with("PRORATA_RECONCILIATION_INTERVAL", "0").restart();
            assertThat(metrics(ledger))
                    .contains("prorata_reconciliation_age_seconds 82800.0", "prorata_reconciliation_ok 1.0");
            Reconciliations reconciliations = ledger.bean(Reconciliations.class);
            reconciliations.runIfDue(DAY);
            assertThat(runs(ledger)).hasSize(1);

            ledger.admin().post("/reconciliations").expect(201);
            ledger.clock.advance(Duration.ofHours(1));
            // Each stands for a server of its own.
            Together.run(4, server -> {
                new Reconciliations(ledger.bean(Store.class), ledger.bean(Events.class), ledger.bean(PayoutPause.class))
                        .runIfDue(DAY);
                return server;
            });
            assertThat(runs(ledger)).containsExactly("true", "false", "true");

            try (Damage unused = new Damage(ledger, "DELETE FROM events WHERE id = 1")) {
                ledger.admin().post("/reconciliations").expect(201);
            }
            assertThat(metrics(ledger))
                    .contains("prorata_reconciliation_age_seconds 0.0", "prorata_reconciliation_ok 0.0");
        }
    }

    /** Last, because it slows every later run. */
    @Order(Integer.MAX_VALUE)
    @Test
    void damageIsFoundPastTheFirstReadAndAccountsMayShareASlot() throws SQLException {
        String scores = IntStream.range(0, 5200)
                .mapToObj(i -> "{'payee':'wide-" + i + "','score':1}")
                .collect(Collectors.joining(","));
        String reward = api.post(
                        "/rewards",
                        "{'program':'wide','period':'1','asset':'EUR','amount':'52.00','hold':'P999D','scores':["
                                + scores + "]}")
                .expect(201)
                .id();
        await().atMost(Duration.ofMinutes(2)).until(() -> {
            LEDGER.pass(Duration.ofSeconds(5));
            return api.get("/rewards/" + reward).at("/state").equals("completed");
        });
        // The pool is posted to in every read, and now loses its slot to a payee in the first.
        String moved = "(SELECT id + 262144 FROM accounts WHERE name = 'rewards:" + reward + "')";
        String first = "'payees:wide-0:pending'";
        try (Damage unused = new Damage(
                LEDGER,
                "UPDATE postings SET account_id = " + moved
                        + " WHERE account_id = (SELECT id FROM accounts WHERE name = " + first + ")"
                        + "; UPDATE accounts SET id = " + moved + " WHERE name = " + first
                        + "; UPDATE earned_to_date SET total = 2 WHERE payee = 'wide-999'")) {
            assertThat(Reconciler.checkBooks(LEDGER.bean(Store.class)).findings())
                    .containsExactly(
                            "roll_ups: In EUR, 'wide-999' has totals in earned_to_date that differ from their earnings.");
        }
    }

    @Test
    void theLargestAmountsReconcile() {
        api.send("PUT", "/assets/BIG", "{'scale':0}").expect(200);
        String largest = "'asset':'BIG','amount':'" + Long.MAX_VALUE + "'";
        String sale = api.post(
                        "/distributions", "{'rule':'" + shop.rule("max", "70%", "min", "30%") + "'," + largest + "}")
                .expect(201)
                .id();
        api.post("/credits", "{'payee':'max'," + largest + ",'source':'world:gifts'}")
                .expect(201);
        api.post("/escrows", "{'from':'world:buyers','to':'x'," + largest + "}").expect(201);
        assertThat(reconcile("").at("/status")).isEqualTo("ok");
        api.post("/payouts/resume").expect(200);
        shop.settle();
        api.post("/payouts/"
                        + api.post("/payouts", "{'payee':'max','asset':'BIG'}")
                                .expect(201)
                                .id() + "/complete")
                .expect(200);
        api.post("/clawbacks", "{'distribution':'" + sale + "','reason':'all'}").expect(201);
        assertThat(reconcile("").at("/status")).isEqualTo("ok");
        assertThat(api.get("/payees/max/statement").expect(200).at("/closing/BIG"))
                .isEqualTo("-6456360425798343065");
    }

    private Answer reconcile(String body) {
        return api.post("/reconciliations", body).expect(201);
    }

    private static List<String> runs(TestLedger ledger) {
        return ledger.admin().get("/reconciliations").expect(200).each("/data", "scheduled");
    }

    private static List<String> metrics(TestLedger ledger) {
        return ledger.bean(PrometheusMeterRegistry.class).scrape().lines().toList();
    }
}
