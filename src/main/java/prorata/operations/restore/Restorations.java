package prorata.operations.restore;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.context.annotation.Lazy;
import org.springframework.stereotype.Service;
import prorata.ledger.payout.PayoutPause;
import prorata.platform.access.Caller;
import prorata.platform.audit.AuditLog;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.store.Engine;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;

/** Marks the ledger as restored. It is made at every start, a command's too, so that it looks before anything is written. */
@Service
@Lazy(false)
public class Restorations implements InitializingBean {
    private static final Logger LOG = LoggerFactory.getLogger(Restorations.class);

    /**
     * A snapshot cannot know what ids were given out after it, but the clock can: ids are counted from here at a rate
     * that no ledger keeps up, and stay within a spreadsheet's 15 digits for three centuries.
     */
    private static final Instant FIRST_DAY = Instant.parse("2026-01-01T00:00:00Z");

    private static final long IDS_PER_MILLISECOND = 100;
    private static final long LEAST_JUMP = 1_000_000_000;
    private static final long LONGEST_JUMP = 1_000_000_000_000L;

    private final Store store;
    private final Engine engine;
    private final PayoutPause pause;
    private final AuditLog audit;
    private final Events events;
    private @Nullable Restoration noticedAtStart;

    Restorations(Store store, Engine engine, PayoutPause pause, AuditLog audit, Events events) {
        this.store = store;
        this.engine = engine;
        this.pause = pause;
        this.audit = audit;
        this.events = events;
    }

    @Override
    public void afterPropertiesSet() {
        Optional<String> identity = engine.identity();
        if (identity.isPresent() && !store.read(RestoreTable::identity).equals(identity)) {
            noticedAtStart = store.write(OperationClass.GOVERNANCE, tx -> moveInto(tx, identity.get()))
                    .orElse(null);
        }
        if (noticedAtStart != null) {
            LOG.warn("{} Payouts are paused: see \"After a restore\" in docs/operations.md.", noticedAtStart.cause());
        }
    }

    /** @param known the highest id of an earlier restore that this copy may not know of, or 0 */
    public Restoration mark(Caller caller, String cause, Id known) {
        return noticedAtStart != null
                ? noticedAtStart
                : store.write(OperationClass.GOVERNANCE, tx -> mark(tx, caller, cause, known));
    }

    public Restoration get(View view, Id id) {
        return RestoreTable.get(view, id);
    }

    public Optional<Restoration> latest(View view) {
        return RestoreTable.page(view, Paging.first(1).newestFirst()).data().stream()
                .findFirst();
    }

    private Optional<Restoration> moveInto(Transaction tx, String identity) {
        boolean moved =
                RestoreTable.identity(tx).filter(last -> !last.equals(identity)).isPresent();
        RestoreTable.setIdentity(tx, identity);
        return moved
                ? Optional.of(mark(
                        tx,
                        Caller.SYSTEM,
                        "The ledger is in another copy of its database, as after a restore or a failover.",
                        new Id(0)))
                : Optional.empty();
    }

    private Restoration mark(Transaction tx, Caller caller, String cause, Id known) {
        Id lastEntry = RestoreTable.lastId(tx, "entries");
        Id lastEvent = events.last(tx);
        Id lastAuditRecord = RestoreTable.lastId(tx, "audit_records");
        long highest = Stream.of(known, lastEntry, lastEvent, lastAuditRecord)
                .mapToLong(Id::value)
                .max()
                .orElseThrow();

        Restoration restore = new Restoration(firstIdAfter(highest, tx.now()), lastEntry, lastEvent, cause, tx.now());

        tx.skipIdsTo(restore.id());
        RestoreTable.insert(tx, restore, lastAuditRecord);
        // Reconciliation reads the last sentence; the words before it are for people.
        audit.record(
                tx,
                caller,
                "ledger.restored",
                "ledger",
                cause + " It ends at entry " + lastEntry + " and event " + lastEvent + ".");
        events.publish(tx, EventType.LEDGER_RESTORED, restore.id());
        pause.pauseAlso(
                tx,
                caller,
                cause + " It ends at entry " + lastEntry + ". Record the payouts made after it before resuming.");
        return restore;
    }

    /** If the clock is behind what is known, the jump is random, so that two restores of one snapshot land far apart. */
    private static Id firstIdAfter(long highest, Instant now) {
        long byClock = Duration.between(FIRST_DAY, now).toMillis() * IDS_PER_MILLISECOND;
        return new Id(
                byClock > Math.max(highest, LEAST_JUMP)
                        ? byClock
                        : highest + ThreadLocalRandom.current().nextLong(LEAST_JUMP, LONGEST_JUMP));
    }
}
