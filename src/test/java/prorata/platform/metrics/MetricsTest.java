package prorata.platform.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.platform.metrics.GaugeGroup.Figure;
import prorata.platform.settings.Settings;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Postgres;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class MetricsTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private final Client admin = LEDGER.admin();
    private final Shop shop = new Shop(admin);

    @Test
    void settlementLagCountsFromTheEndOfTheHoldUntilSettlement() {
        shop.sell(shop.ruleWith("'hold':'PT1H'", "ada", "100%"), "1.00");
        assertThat(scrape().value("prorata_settlement_lag_seconds")).isZero();
        LEDGER.clock.advance(Duration.ofMinutes(90));
        assertThat(scrape().value("prorata_settlement_lag_seconds")).isEqualTo(1800);
        shop.settle();
        assertThat(scrape().value("prorata_settlement_lag_seconds")).isZero();
    }

    @Test
    void workThatWaitsForAPersonIsCounted() throws SQLException {
        String payout = admin.post(
                        "/payouts", "{'payee':'" + shop.payeeWith("5.00") + "','asset':'USD','method':'worker'}")
                .expect(201)
                .id();
        admin.post("/work/claim").expect(200);
        assertThat(scrape().value("prorata_parked_workflows")).isZero();
        assertThat(scrape().value("prorata_parked_work_items")).isZero();
        setParkedAt("1");
        assertThat(scrape().value("prorata_parked_workflows")).isEqualTo(1);
        assertThat(scrape().value("prorata_parked_work_items")).isEqualTo(1);
        setParkedAt("NULL");

        assertThat(scrape().value("prorata_payouts_in_review")).isZero();
        LEDGER.pass(Duration.ofHours(25));
        assertThat(scrape().value("prorata_payouts_in_review")).isEqualTo(1);
        admin.post("/payouts/" + payout + "/complete").expect(200);
        assertThat(scrape().value("prorata_payouts_in_review")).isZero();
    }

    @Test
    void aPauseShows() {
        admin.post("/payouts/pause", "{'reason':'audit'}").expect(200);
        assertThat(scrape().value("prorata_payouts_paused")).isEqualTo(1);
        admin.post("/payouts/resume").expect(200);
        assertThat(scrape().value("prorata_payouts_paused")).isZero();
    }

    @Test
    void snapshotsAndTheDiskAreReportedOnlyForSqlite() throws IOException {
        if (Postgres.isUnderTest()) {
            assertThat(admin.post("/backups").refused(409, "invalid_state")).contains("pg_dump");
            assertThat(admin.all("/backups")).isEmpty();
            assertThat(scrape().text()).doesNotContain("prorata_snapshot_age_seconds", "prorata_wal_bytes");
            return;
        }
        assertThat(scrape().value("prorata_snapshot_age_seconds")).isInfinite();
        Path blocker = Files.createFile(LEDGER.dataDirectory().resolve("snapshots"));
        admin.post("/backups").refused(503, "unavailable");
        assertThat(scrape().value("prorata_snapshot_ok")).isZero();

        Files.delete(blocker);
        String bytes = admin.post("/backups").expect(201).at("/bytes");
        LEDGER.clock.advance(Duration.ofSeconds(90));
        Scrape scrape = scrape();
        assertThat(scrape.value("prorata_snapshot_ok")).isEqualTo(1);
        assertThat(scrape.value("prorata_snapshot_age_seconds")).isEqualTo(90);
        assertThat(scrape.value("prorata_snapshots_bytes")).isEqualTo(Double.parseDouble(bytes));
        assertThat(scrape.value("prorata_wal_bytes"))
                .isEqualTo((double) Files.size(LEDGER.dataDirectory().resolve("ledger.db-wal")));
        assertThat(scrape.value("prorata_disk_free_bytes"))
                .isStrictlyBetween(0.0, scrape.value("prorata_disk_size_bytes"));
    }

    @Test
    void gaugesThatFailOrHangLeaveTheRestOfTheScrapeWhole() {
        CompletableFuture<List<Figure>> late = new CompletableFuture<>();
        List<GaugeGroup> groups = List.of(
                new GaugeGroup("failing", () -> {
                    throw new IllegalStateException("no database");
                }),
                new GaugeGroup("hanging", late::join),
                new GaugeGroup("sound", () -> List.of(new Figure("prorata_answer", "An answer", 42))));
        try (MetricsServer server = new MetricsServer(
                new PrometheusMeterRegistry(PrometheusConfig.DEFAULT), LEDGER.bean(Settings.class), groups)) {
            Scrape scrape = Scrape.of(server);
            late.complete(List.of());
            assertThat(scrape.value("prorata_answer")).isEqualTo(42);
            assertThat(scrape.value("prorata_failing_readable")).isZero();
            assertThat(scrape.value("prorata_hanging_readable")).isZero();
            assertThat(Scrape.of(server).value("prorata_hanging_readable")).isEqualTo(1);
        }
    }

    private static Scrape scrape() {
        return Scrape.of(LEDGER.bean(MetricsServer.class));
    }

    private static void setParkedAt(String value) throws SQLException {
        try (Connection other = LEDGER.connect();
                Statement statement = other.createStatement()) {
            statement.execute("UPDATE workflow_instances SET parked_at = " + value + " WHERE name = 'payout'");
            statement.execute("UPDATE work_items SET parked_at = " + value);
        }
    }
}
