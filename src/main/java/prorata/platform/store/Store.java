package prorata.platform.store;

import io.micrometer.core.instrument.MeterRegistry;
import java.sql.SQLException;
import java.time.Clock;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Pause;

/** The ledger's database. Closing it commits what is queued; the engine is closed by whoever opened it. */
public final class Store implements AutoCloseable {
    private final Engine engine;
    private final Clock clock;
    private final StoreMetrics metrics;
    private final WriteExecutor executor;
    private final RightOfWay rightOfWay;
    private volatile boolean damaged;

    public Store(Engine engine, Clock clock, MeterRegistry registry, int groupSize) {
        this.engine = engine;
        this.clock = clock;
        this.rightOfWay = new RightOfWay(engine.isEmbedded());
        this.metrics = new StoreMetrics(registry);
        this.executor = new WriteExecutor(new Writer(engine, clock, metrics), metrics, groupSize);
    }

    /** Runs a command, and returns or throws only once its group has committed or failed. */
    public <T> T write(OperationClass operationClass, Command<T> command) {
        try {
            return metrics.time(operationClass, () -> rightOfWay.write(() -> executor.submit(operationClass, command)));
        } catch (StoreFault fault) {
            throw noted(fault);
        }
    }

    /** As {@link #write}, for a command with no answer. */
    public void change(OperationClass operationClass, Consumer<Transaction> command) {
        write(operationClass, tx -> {
            command.accept(tx);
            return true;
        });
    }

    /** Reads one view that holds every acknowledged write. Keep it short: a long read makes the WAL grow. */
    public <T> T read(Function<View, T> query) {
        return read(OperationClass.READ, query);
    }

    public <T> T read(OperationClass operationClass, Function<View, T> query) {
        return read(engine.readers(), operationClass, query);
    }

    /** As {@link #read}, for a query that hands on what it finds instead of returning it. */
    public void scan(OperationClass operationClass, Consumer<View> query) {
        read(operationClass, view -> {
            query.accept(view);
            return true;
        });
    }

    /** As {@link #read}, but ahead of other reads: for a single row that writes wait for too. */
    public <T> T lookUp(Function<View, T> query) {
        return inView(engine.readers(), query);
    }

    /** As {@link #read}, but from the replica if there is one: for lists, never for a decision. */
    public <T> T browse(Function<View, T> query) {
        return read(engine.laggingReaders(), OperationClass.READ, query);
    }

    /** Every item of a list, lazily, with a read of its own for each page: a slow consumer holds no transaction open. */
    public <T> Stream<T> walk(BiFunction<View, Paging, Page<T>> list) {
        return walk(Paging.first(Paging.MAX_LIMIT), list);
    }

    public <T> Stream<T> walk(Paging first, BiFunction<View, Paging, Page<T>> list) {
        Spliterator<T> items = new Spliterators.AbstractSpliterator<>(Long.MAX_VALUE, Spliterator.ORDERED) {
            private Iterator<T> page = Collections.emptyIterator();
            private @Nullable Paging next = first;

            @Override
            public boolean tryAdvance(Consumer<? super T> action) {
                while (!page.hasNext() && next != null) {
                    Paging paging = next;
                    Page<T> found = read(view -> list.apply(view, paging));
                    page = found.data().iterator();
                    next = found.nextCursor() == null ? null : first.resume(found.nextCursor());
                }
                if (!page.hasNext()) {
                    return false;
                }
                action.accept(page.next());
                return true;
            }
        };
        return StreamSupport.stream(items, false);
    }

    /** For a long chore to call between its steps: while requests crowd the store, it rests for longer than it has worked. */
    public Runnable pace() {
        return new Runnable() {
            private long workingSince = System.nanoTime();

            @Override
            public void run() {
                Pause.of(rightOfWay.restAfter(System.nanoTime() - workingSince));
                workingSince = System.nanoTime();
            }
        };
    }

    /** Whether the database has reported corruption since this process began. A later read that succeeds proves nothing. */
    public boolean isDamaged() {
        return damaged;
    }

    /** For code that reads the live database on a connection of its own, and has met a failure there. */
    public void report(SQLException failure) {
        noted(StoreFault.of(engine, failure));
    }

    private StoreFault noted(StoreFault fault) {
        if (fault.kind() == StoreFault.Kind.DAMAGED) {
            damaged = true;
        }
        return fault;
    }

    private <T> T read(ReadPool pool, OperationClass operationClass, Function<View, T> query) {
        return metrics.time(operationClass, () -> rightOfWay.read(() -> inView(pool, query)));
    }

    private <T> T inView(ReadPool pool, Function<View, T> query) {
        try {
            return pool.inTransaction(session -> {
                View view = new View(session, clock.instant().truncatedTo(ChronoUnit.MICROS), new Memories());
                try {
                    return query.apply(view);
                } finally {
                    view.end();
                }
            });
        } catch (StoreFault fault) {
            throw noted(fault);
        }
    }

    @Override
    public void close() {
        try {
            executor.stop();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
