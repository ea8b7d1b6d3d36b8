package prorata.platform.store;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

/**
 * A write transaction, shared by the commands of one group.
 *
 * <p>Savepoints are costly, so a group first runs without them. A command that fails before its first write needs
 * none. If one fails later, the whole group is rolled back and run again with a savepoint around each attempt. So a
 * command should check first and write last, and must have no effect outside the transaction.
 */
public final class Transaction extends View {
    /** More rows than this do not wait through another attempt: a sale under the widest rule defers over 500. */
    private static final int MAX_DEFERRED = 10_000;

    private static final int MAX_WRITES = 100_000;
    private static final Memory<Map<String, Long>> LAST_IDS = new Memory<>(HashMap::new, ids -> true);
    private static final String RESTORES = "restores";

    /** Changes held in memory, to be turned into deferred statements before the next query or the commit. */
    public interface Unsaved {
        void save(Transaction tx);
    }

    /** Unwinds to the executor, which runs the group again with savepoints. */
    static final class NeedsSavepoints extends RuntimeException {
        NeedsSavepoints() {
            super(null, null, false, false);
        }
    }

    /** An id was drawn from a table, after this one. */
    private record Drawn(String table, long after) {}

    private final Memories memories;
    private final boolean savepoints;
    private final View unflushed;
    private final Set<Unsaved> unsaved = new LinkedHashSet<>();
    private final Map<String, List<@Nullable Object[]>> deferred = new LinkedHashMap<>();
    private final Set<Runnable> afterCommit = new LinkedHashSet<>();
    private final Deque<Drawn> drawn = new ArrayDeque<>();
    private long writes;

    Transaction(Session session, Instant now, Memories memories, boolean savepoints) {
        super(session, now, memories);

        this.memories = memories;
        this.savepoints = savepoints;
        this.unflushed = new View(session, now, memories);
    }

    /** Sees everything written so far, deferred or not. */
    @Override
    public void each(String sql, Consumer<Row> action, @Nullable Object... arguments) {
        flush();
        super.each(sql, action, arguments);
    }

    @Override
    public View withoutFlushing() {
        return unflushed;
    }

    /** Runs a statement now, after all deferred ones, and says how many rows it changed. */
    public int update(String sql, @Nullable Object... arguments) {
        flush();
        writes++;
        return session().execute(sql, arguments);
    }

    /**
     * Runs a statement before the next query, update or commit, in one batch with all others of the same text. Batches
     * run in order of first use, so use this for inserts and for whatever else does not depend on a different statement.
     */
    public void defer(String sql, @Nullable Object... arguments) {
        writes++;
        deferred.computeIfAbsent(sql, text -> new ArrayList<>()).add(arguments);
    }

    public void saveLater(Unsaved changes) {
        writes++;
        unsaved.add(changes);
    }

    /**
     * The next value of a table's {@code id} column, which is above all that a restore has lost. Drawing it is no write,
     * and a refusal gives it back.
     */
    public Id nextId(String table) {
        return draw(table, idAfter(lastId(table)));
    }

    /** As {@link #nextId}, for a table whose ids are never shown and must have no gaps. */
    public Id nextRow(String table) {
        return draw(table, new Id(lastId(table) + 1));
    }

    /** The id that follows one: the next number, or the newest restore's id if that is higher. */
    public Id idAfter(long last) {
        return new Id(Math.max(last + 1, lastId(RESTORES)));
    }

    /** Makes this the least id that any table gives out. The caller stores it as the id of a restore. */
    public void skipIdsTo(Id first) {
        draw(RESTORES, first);
    }

    private long lastId(String table) {
        return recall(LAST_IDS)
                .computeIfAbsent(
                        table, key -> session().number("SELECT COALESCE(MAX(id), 0) AS id FROM " + table, "id"));
    }

    private Id draw(String table, Id id) {
        drawn.push(new Drawn(table, lastId(table)));
        recall(LAST_IDS).put(table, id.value());
        return id;
    }

    /** Runs a quick wake-up call on the writer's thread after the commit. It may run for a refused command too. */
    public void afterCommit(Runnable wakeUp) {
        afterCommit.add(wakeUp);
    }

    /** Runs part of a command that may be refused on its own. This is the only safe way to catch a refusal. */
    public <T> Outcome<T> attempt(Supplier<T> work) {
        try {
            return new Outcome<>(allOrNothing(work), null);
        } catch (Refusal refusal) {
            return new Outcome<>(null, refusal);
        }
    }

    /** Runs work for its answer alone, and takes back all that it wrote. */
    public <T> T rehearse(Supplier<T> work) {
        return inSavepoint(work, false);
    }

    /** Whether it has done enough for one commit. */
    boolean isFull() {
        return writes > MAX_WRITES || memories.isFull();
    }

    <T> T allOrNothing(Supplier<T> work) {
        if (deferred.values().stream().mapToInt(List::size).sum() > MAX_DEFERRED) {
            flush();
        }
        if (savepoints) {
            return inSavepoint(work, true);
        }
        long before = writes;
        int drawnBefore = drawn.size();
        try {
            return work.get();
        } catch (StoreFault e) {
            throw e;
        } catch (RuntimeException e) {
            if (writes != before) {
                throw new NeedsSavepoints();
            }
            giveBackIds(drawnBefore);
            throw e;
        }
    }

    private <T> T inSavepoint(Supplier<T> work, boolean keep) {
        flush();
        long before = writes;
        int drawnBefore = drawn.size();
        session().execute("SAVEPOINT attempt");
        T result;
        try {
            result = work.get();
        } catch (StoreFault e) {
            // The database may already have rolled back everything, the savepoint included.
            throw e;
        } catch (RuntimeException e) {
            undoSavepoint(before, drawnBefore);
            throw e;
        }
        if (keep) {
            session().execute("RELEASE SAVEPOINT attempt");
        } else {
            undoSavepoint(before, drawnBefore);
        }
        return result;
    }

    private void giveBackIds(int drawnBefore) {
        while (drawn.size() > drawnBefore) {
            Drawn last = drawn.pop();
            recall(LAST_IDS).put(last.table(), last.after());
        }
    }

    private void undoSavepoint(long writesBefore, int drawnBefore) {
        if (writes != writesBefore) {
            unsaved.clear();
            deferred.clear();
            memories.dropStale();
            session().execute("ROLLBACK TO SAVEPOINT attempt");
            writes = writesBefore;
        }
        giveBackIds(drawnBefore);
        session().execute("RELEASE SAVEPOINT attempt");
    }

    void flush() {
        if (unsaved.isEmpty() && deferred.isEmpty()) {
            return;
        }
        // Saving is not a write of the command that happens to trigger it.
        long before = writes;
        try {
            unsaved.forEach(changes -> changes.save(this));
            deferred.forEach(session()::executeAll);
        } catch (StoreFault e) {
            throw e;
        } catch (RuntimeException e) {
            throw new StoreFault(StoreFault.Kind.BROKEN, "A group's statements were only partly sent", e);
        }
        unsaved.clear();
        deferred.clear();
        writes = before;
    }

    Set<Runnable> wakeUps() {
        return afterCommit;
    }

    @Override
    void end() {
        super.end();
        unflushed.end();
    }
}
