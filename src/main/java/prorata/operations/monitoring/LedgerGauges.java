package prorata.operations.monitoring;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.time.Duration;
import java.util.List;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import prorata.ledger.earning.Earnings;
import prorata.ledger.journal.Journal;
import prorata.ledger.payout.Payout;
import prorata.ledger.payout.PayoutPause;
import prorata.ledger.payout.Payouts;
import prorata.platform.metrics.GaugeGroup;
import prorata.platform.metrics.GaugeGroup.Figure;
import prorata.platform.store.Engine;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.store.sqlite.SqliteEngine;
import prorata.platform.workflow.WorkItems;
import prorata.platform.workflow.WorkflowQueue;

@Configuration(proxyBeanMethods = false)
class LedgerGauges {
    @Bean
    GaugeGroup ledgerFigures(
            Store store,
            Journal journal,
            Earnings earnings,
            WorkflowQueue workflows,
            WorkItems items,
            Payouts payouts,
            PayoutPause pause) {
        return new GaugeGroup(
                "ledger",
                () -> store.read(view -> List.of(
                        Figure.seconds(
                                "prorata_settlement_lag_seconds",
                                "How long the oldest unsettled earning has been due",
                                settlementLag(view, earnings)),
                        Figure.seconds(
                                "prorata_clock_ahead_seconds",
                                "How far the journal's recorded time is ahead of the clock",
                                journal.leadOverClock(view)),
                        new Figure("prorata_parked_workflows", "Workflows that wait for an operator", (double)
                                workflows.countParked(view)),
                        new Figure(
                                "prorata_parked_work_items",
                                "Deliveries and other work items that wait for an operator",
                                (double) items.countParked(view)),
                        new Figure("prorata_payouts_in_review", "Payouts whose outcome a person must find out", (double)
                                payouts.count(view, Payout.State.NEEDS_REVIEW)),
                        Figure.flag(
                                "prorata_payouts_paused",
                                "Whether payouts are paused",
                                pause.status(view).paused()))));
    }

    /** Only for SQLite: a PostgreSQL ledger has nothing on this machine's disk. */
    @Bean
    GaugeGroup diskFigures(Engine engine) {
        return new GaugeGroup("disk", () -> engine instanceof SqliteEngine sqlite ? diskOf(sqlite) : List.of());
    }

    private static List<Figure> diskOf(SqliteEngine engine) {
        File file = engine.file().toFile();
        return List.of(
                new Figure("prorata_database_bytes", "The size of ledger.db", (double) file.length()),
                new Figure("prorata_wal_bytes", "The size of the write-ahead log", (double)
                        engine.walFile().toFile().length()),
                new Figure("prorata_disk_free_bytes", "Usable space on the ledger's volume", (double)
                        file.getUsableSpace()),
                new Figure(
                        "prorata_disk_size_bytes", "The size of the ledger's volume", (double) file.getTotalSpace()));
    }

    private static Duration settlementLag(View view, Earnings earnings) {
        return earnings.due(view, 1).stream()
                .map(oldest -> Duration.between(requireNonNull(oldest.dueAt()), view.now()))
                .findFirst()
                .orElse(Duration.ZERO);
    }
}
