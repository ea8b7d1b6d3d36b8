package prorata.platform.store;

import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The writable connection, and one transaction at a time on it. Confined to the executor's thread. */
final class Writer {
    private static final int STATEMENTS_KEPT = 256;
    private static final Logger LOG = LoggerFactory.getLogger(Writer.class);

    private final Engine engine;
    private final Clock clock;
    private final BusyRetry retry;
    private final Memories memories = new Memories();
    private @Nullable Session session;
    private boolean hasConnected;

    Writer(Engine engine, Clock clock, StoreMetrics metrics) {
        this.engine = engine;
        this.clock = clock;
        this.retry = new BusyRetry(metrics::busyRetry);
    }

    void begin() {
        if (!retry.run(() -> engine.beginWrite(session()))) {
            memories.dropStale();
        }
    }

    /** @param count how many of the group it holds, from the first */
    record Commit(int count, Set<Runnable> wakeUps) {}

    /** Runs the group, or as much as fills it, in the transaction that {@link #begin} opened, and commits that. */
    Commit commit(List<Submission<?>> group) {
        try {
            return runAndCommit(group, false);
        } catch (Transaction.NeedsSavepoints e) {
            memories.dropStale();
            session().execute("ROLLBACK");
            begin();
            return runAndCommit(group, true);
        }
    }

    private Commit runAndCommit(List<Submission<?>> group, boolean savepoints) {
        Instant now = clock.instant().truncatedTo(ChronoUnit.MICROS);
        Transaction tx = new Transaction(session(), now, memories, savepoints);
        try {
            group.forEach(submission -> submission.announce(tx));
            int count = 0;
            do {
                group.get(count++).run(tx);
            } while (count < group.size() && !tx.isFull());
            tx.flush();
            session().execute("COMMIT");
            memories.trim();
            return new Commit(count, tx.wakeUps());
        } finally {
            tx.end();
        }
    }

    void tidy() {
        engine.afterCommit(session());
    }

    /** After a fault nothing is known about the connection. Closing it rolls back, and the next write opens another. */
    void reset() {
        memories.clear();
        if (session != null) {
            session.close();
            session = null;
        }
    }

    void close() {
        try {
            if (hasConnected) {
                engine.beforeClose(this::session);
            }
        } catch (StoreFault e) {
            LOG.warn("Could not tidy the database before closing it; nothing is lost: {}", e.getMessage());
        }
        reset();
    }

    private Session session() {
        if (session == null) {
            try {
                session = new Session(engine, engine.openWriter(), STATEMENTS_KEPT);
                hasConnected = true;
            } catch (SQLException e) {
                throw StoreFault.of(engine, e);
            }
        }
        return session;
    }
}
