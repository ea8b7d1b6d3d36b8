package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import prorata.support.TestLedger;

/** One run: rounds of operations with snapshots, restores and a restart among them, and then the reckoning. */
final class Simulation {
    private static final int OPERATIONS_BETWEEN_AUDITS = 250;

    private static final int LONGEST_ROUND = 10_000;
    /** A run goes on for up to this many more operations, until it has reached all that it should. */
    private static final int OVERTIME = 10_000;

    final Model model;
    final Mix mix;
    private final long seed;
    private final Server server;
    private final Operator operator;

    Simulation(long seed, TestLedger ledger, Wire wire) {
        this.seed = seed;
        model = new Model(new Dice(seed), wire);
        server = new Server(ledger, model);
        operator = new Operator(model);
        mix = new Mix(model, server, operator);
    }

    void run(int operations, Coverage coverage) {
        server.start();
        int round = Math.min(LONGEST_ROUND, operations);
        Map<Integer, Runnable> upsets = Map.of(
                round * 30 / 100, this::takeSnapshot,
                round * 36 / 100, this::restore,
                round * 42 / 100, this::restore,
                round * 60 / 100, server::restart,
                round * 75 / 100, this::takeSnapshot,
                round * 81 / 100, this::restore);
        int done = 0;
        try {
            while (done < operations || (!coverage.missing(model, mix).isEmpty() && done < operations + OVERTIME)) {
                mix.runOne();
                model.periods.afterOperation();
                done++;
                if (done == operations) {
                    System.out.println("Simulation: not yet reached: " + coverage.missing(model, mix));
                }
                upsets.getOrDefault(done % round, () -> {}).run();

                if (done % OPERATIONS_BETWEEN_AUDITS == 0) {
                    model.reads.everyBalance();
                    model.deals.checkAll();
                    model.changes.rejectionsOfOutdated().forEach(model.referee::insist);
                }
            }
            finish();
            System.out.println("Simulation: seed " + seed + " agreed after " + done + " operations");
        } catch (AssertionError | RuntimeException e) {
            System.out.println("The latest requests:\n" + model.wire.latestExchanges());
            throw new AssertionError(
                    "With -Dsimulation.seed=" + seed + " -Dsimulation.operations=" + operations + ", after " + done
                            + " operations, at " + model.books.now + ":\n" + e.getMessage(),
                    e);
        }
    }

    /** With payouts in flight, since those are what a restore puts at risk. */
    private void takeSnapshot() {
        mix.run("pause or resume", "settlement", "payout", "payout", "payout", "work claim", "run", "payout", "run");
        server.takeSnapshot();
    }

    private void restore() {
        server.restore();
        operator.catchUpAfterRestore();
        server.reconcile();
        model.referee.insist(model.payouts.setPaused(false));
    }

    /** Every payout is brought to its end: a worker's goes to review when enough days have passed. */
    private void finish() {
        model.payees.unmerged().forEach(payee -> model.payees.setFrozen(payee, false));
        while (model.payouts.underWay.stream().anyMatch(payment -> payment.is("processing"))) {
            server.pass(Duration.ofDays(1));
            server.runTimers();
        }
        server.runTimers();
        operator.windUp(payment -> true);
        operator.passOnAllNews();
        assertThat(model.payouts.underWay).as("payouts still under way").isEmpty();
        server.catchUpWithItsPast();
        model.imports.importEverythingAgain();
        for (int retry = 0; retry < 2; retry++) {
            server.pass(Duration.ofMinutes(15));
            server.runTimers();
        }
        model.unmatched.list();
        model.unmatched.requireNoRefundLeftBehind();
        model.referee.insist(model.earnings.settle());
        model.periods.close();
        model.reads.everyBalance();
        model.deals.checkAll();
        model.books.ids.requireAllStillLost(model.wire);
        server.reconcile();
        BankCheck.requireAgreement(model.bank, model.wire);
    }
}
