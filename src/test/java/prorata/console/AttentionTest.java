package prorata.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

class AttentionTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().with("PRORATA_WEBHOOK_ALLOW_PRIVATE", "true");

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);
    private final Visitor admin = Visitor.as(LEDGER, "boss", "admin");

    @Test
    void parkedWorkIsShownAndCanBeTriedAgain() {
        String workflow = "payout:"
                + api.post("/payouts", "{'payee':'" + shop.payeeWith("5") + "','asset':'USD'}")
                        .id();
        String webhook = api.post("/webhooks", "{'url':'" + api.address() + "/hook?token=private'}")
                .expect(201)
                .id();
        change("UPDATE workflow_instances SET parked_at = 1, attempts = 5, last_error = 'It <broke>' WHERE id = '"
                + workflow + "'");
        change(
                "INSERT INTO work_items (id, queue, subject, provider_key, visible_at, attempts, max_attempts, last_error, parked_at)"
                        + " VALUES (900, 'webhook:" + webhook + "', 1, 'k', 1, 10, 10, 'It answered 500', 1)");
        change("UPDATE webhooks SET state = 'disabled'");

        assertThat(admin.read("/")).contains("2 background tasks gave up");
        assertThat(Visitor.as(LEDGER, "reader", "read").read("/parked"))
                .contains(workflow, "1 parked")
                .doesNotContain("It answered 500");
        assertThat(admin.read("/parked"))
                .contains("It <broke>", "It answered 500", "Disabled")
                .doesNotContain("private");

        assertThat(admin.submit("/parked/workflows/" + workflow + "/retry")).doesNotContain("It <broke>");
        assertThat(admin.submit("/parked/webhooks/" + webhook + "/enable")).doesNotContain("Disabled");
        assertThat(admin.submit("/parked/webhooks/" + webhook + "/replay")).doesNotContain("It answered 500");
        assertThat(admin.read("/")).doesNotContain("gave up");
    }

    @Test
    void theOverviewShowsTheLastBackupAndAFailedReconciliation() {
        String account = shop.accountWith("1");
        assertThat(admin.read("/")).contains("None has been taken yet", "None has run yet");
        assertThat(admin.submit("/backups"))
                .contains("Took and verified")
                .containsPattern("Last backup [^A-Z]+ [A-Z]\\w\\w [^A-Z]+ OK");
        assertThat(admin.submit("/reconciliations")).contains("checks passed");

        change("UPDATE accounts SET balance = balance + 1 WHERE name = '" + account + "'");

        assertThat(admin.submit("/reconciliations")).contains("The books do not agree", account);
        assertThat(admin.read("/")).contains("The last reconciliation found faults");

        change("UPDATE accounts SET balance = balance - 1 WHERE name = '" + account + "'");
        String report =
                "/reconciliations/" + api.get("/reconciliations?order=desc").at("/data/0/id");
        assertThat(admin.submit("/reconciliations")).contains("checks passed");
        assertThat(admin.get("/").body())
                .contains("href=\"" + report + "\">All payouts are paused: a reconciliation failed");
        admin.submit("/payouts/resume");
        assertThat(admin.submit("/payouts/pause", "reason", "Bank holiday") + admin.read("/"))
                .contains("All payouts are paused Bank holiday");
        admin.submit("/payouts/resume");
    }

    @Test
    void aManualPayoutIsNoticedBehindAPageOfOthers() {
        try (TestLedger ledger = new TestLedger().start()) {
            Client own = ledger.admin();
            String payout =
                    "{'payee':'" + new Shop(own).payeeWith("100") + "','asset':'USD','amount':'1','method':'%s'}";
            for (int i = 0; i < Paging.DEFAULT_LIMIT; i++) {
                own.post("/payouts", payout.formatted("worker")).expect(201);
            }
            Visitor reader = Visitor.as(ledger, "reader", "read");
            assertThat(reader.read("/")).doesNotContain("Manual payouts are waiting");

            own.post("/payouts", payout.formatted("manual")).expect(201);
            assertThat(reader.read("/")).contains("Manual payouts are waiting");
        }
    }

    @Test
    void aJournalThatIsAheadOfTheClockIsPointedOut() {
        try (TestLedger ledger = new TestLedger().start()) {
            Instant right = ledger.clock.instant();
            ledger.clock.advance(Duration.ofDays(365));
            new Shop(ledger.admin()).accountWith("1");
            assertThat(Visitor.as(ledger, "reader", "read").read("/")).doesNotContain("ahead of the clock");
            ledger.clock.set(right);
            assertThat(Visitor.as(ledger, "reader", "read").read("/")).contains("The journal is ahead of the clock");
        }
    }

    private static void change(String sql) {
        LEDGER.bean(Store.class).change(OperationClass.GOVERNANCE, tx -> tx.update(sql));
    }
}
