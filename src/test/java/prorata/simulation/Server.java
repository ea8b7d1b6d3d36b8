package prorata.simulation;

import static prorata.simulation.Documents.object;
import static prorata.simulation.Documents.requireMatch;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import prorata.support.Snapshot;
import prorata.support.TestLedger;

/** What happens to the server itself, with the model kept in step: its clock, timers, restarts and restores. */
final class Server {
    private final TestLedger ledger;
    private final Model model;
    private final Books books;
    private final Wire wire;

    private Snapshot snapshot;
    private Memento memento;
    private String lastEventKept;
    private int timesRestored;
    private Instant lastRestoredAt = Instant.MIN;
    private Instant latest = Instant.MIN;

    Server(TestLedger ledger, Model model) {
        this.ledger = ledger;
        this.model = model;
        books = model.books;
        wire = model.wire;
    }

    void start() {
        setClock(books.now);
        ledger.with("PRORATA_APPROVALS", "1")
                .with("PRORATA_PAYOUT_ATTEMPTS", Integer.toString(PayoutModel.MAX_CLAIMS))
                .with("PRORATA_PAYOUT_MINIMUM", "JPY=" + PayoutModel.MINIMUM_YEN)
                .start();
        wire.connect(ledger.admin());
        RuleModel.GOVERNORS.forEach(principal -> wire.issueKey(principal, List.of("propose", "approve")));
        wire.send("PUT", "/assets/" + Coin.ROYALTY, object("scale", Coin.ROYALTY.scale, "currency", "USD"))
                .expect(200);
        wire.send("PUT", "/assets/" + Coin.GEM, object("scale", Coin.GEM.scale)).expect(200);
        model.payees.enrol();
    }

    void pass(Duration time) {
        keepLongWorkApart();
        setClock(books.now.plus(time));
    }

    /**
     * A timer that was due and is then no longer may or may not have fired, so none is left in that state. Nor is a
     * waiting row put in the future, where it would be refused and tried again on a timer of its own.
     */
    void setClockBack(Duration time) {
        runTimers();
        setClock(Collections.max(List.of(books.now.minus(time), model.imports.latestRowThatMayWait())));
    }

    /** Sets the clock to the latest time that it has ever shown. */
    void catchUpWithItsPast() {
        setClock(latest);
        runTimers();
    }

    void runTimers() {
        ledger.pass(Duration.ZERO);
        model.timersRan();
    }

    /** Time passes while the server is down, so timers come due unattended. */
    void restart() {
        keepLongWorkApart();
        ledger.stop();
        pass(model.dice.span());
        wire.connect(ledger.start().admin());
        model.reads.everyBalance();
        model.deals.checkAll();
    }

    /** The clock may be behind this moment when the snapshot is restored, so the timers run first. */
    void takeSnapshot() {
        runTimers();
        snapshot = Snapshot.of(ledger);
        wire.connect(ledger.admin());
        lastEventKept = lastEvent();
        memento = new Memento(model);
        books.ids.snapshotTaken();
        timesRestored = 0;
    }

    /** Ids after a restore come from the clock, which must not be behind the restore before. */
    void restore() {
        if (!lastEvent().equals(lastEventKept)) {
            books.ids.add("/events", lastEvent());
        }
        ledger.clock.set(Collections.max(List.of(books.now, lastRestoredAt)));
        snapshot.restore();
        lastRestoredAt = ledger.clock.instant();
        wire.connect(ledger.admin());
        memento.restore();
        books.ids.restored();
        books.reached.addIf(++timesRestored > 1, Milestone.SAME_SNAPSHOT_RESTORED_AGAIN);
        setClock(lastRestoredAt);
        books.payoutsPaused = true;
        requireMatch(object("paused", true), wire.get("/payouts/pause").json());
        model.payees.enrol();
        model.reads.everyBalance();
        model.deals.checkAll();
    }

    void reconcile() {
        requireMatch(
                object("status", "ok"),
                wire.send("POST", "/reconciliations", object()).expect(201).json());
    }

    /** Time brings on restatements and the retries of late rows, whose turns the model could not follow side by side. */
    private void keepLongWorkApart() {
        if (model.awaitsRestatement()
                || (model.items.hasGrown && (model.rules.willRestate() || model.changes.willRestate()))) {
            runTimers();
        }
    }

    private String lastEvent() {
        return wire.get("/events?order=desc&limit=1").json().at("/data/0/id").asString();
    }

    private void setClock(Instant time) {
        books.now = time;
        latest = Collections.max(List.of(latest, time));
        ledger.clock.set(time);
        model.rules.clockMoved();
        model.changes.clockMoved();
    }
}
