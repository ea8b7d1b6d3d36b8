package prorata.platform.store;

import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import org.sqlite.SQLiteConfig;
import prorata.platform.store.postgres.PostgresEngine;
import prorata.platform.store.sqlite.SqliteEngine;
import prorata.platform.value.Id;
import prorata.support.Postgres;

/** A bare store on the engine under test, with a table of notes to write in. */
public final class TestStore implements AutoCloseable {
    final MeterRegistry metrics = new SimpleMeterRegistry();
    final Engine engine;
    public final Store store;
    private final Supplier<Engine> engines;

    public TestStore(Path directory) {
        this(enginesIn(directory));
        store.change(
                OperationClass.MONEY,
                tx -> tx.update("CREATE TABLE notes (id BIGINT PRIMARY KEY, note TEXT NOT NULL)"));
    }

    private TestStore(Supplier<Engine> engines) {
        this.engines = engines;
        engine = engines.get();
        engine.migrate();
        store = new Store(engine, Clock.systemUTC(), metrics, 50);
    }

    private static Supplier<Engine> enginesIn(Path directory) {
        String url = Postgres.isUnderTest() ? Postgres.newDatabase() : null;
        return () -> url != null
                ? new PostgresEngine(url, null)
                : new SqliteEngine(directory.resolve("ledger.db"), SQLiteConfig.SynchronousMode.FULL);
    }

    /** On PostgreSQL whichever engine is under test, and without the table of notes. */
    public static TestStore onPostgres() {
        String url = Postgres.newDatabase();
        return new TestStore(() -> new PostgresEngine(url, null));
    }

    /** The same database, as another process would open it. */
    public TestStore another() {
        return new TestStore(engines);
    }

    /** Has the database fail, and with it the whole transaction. */
    public static void breakDown(Transaction tx) {
        tx.update("DELETE FROM no_such_table");
    }

    static Id note(Transaction tx, String note) {
        Id id = tx.nextId("notes");
        tx.defer("INSERT INTO notes (id, note) VALUES (?, ?)", id, note);
        return id;
    }

    List<String> notes() {
        return store.read(
                view -> view.list("SELECT * FROM notes ORDER BY id", row -> row.id("id") + " " + row.text("note")));
    }

    /** Keeps the writer inside a transaction until the latch that it gives is released. */
    CountDownLatch blockWriter() {
        CountDownLatch release = new CountDownLatch(1);
        CompletableFuture<Boolean> inside = new CompletableFuture<>();
        new Thread(() -> store.change(OperationClass.MONEY, tx -> {
                    inside.complete(true);
                    await().atMost(Duration.ofMinutes(1))
                            .pollInterval(Duration.ofMillis(5))
                            .until(() -> release.getCount() == 0);
                }))
                .start();
        inside.join();
        return release;
    }

    /** Queues a command behind a blocked writer. */
    <T> CompletableFuture<T> queue(OperationClass operationClass, Command<T> command) {
        double before = depth();
        CompletableFuture<T> answer = CompletableFuture.supplyAsync(
                () -> store.write(operationClass, command), task -> new Thread(task).start());
        await().atMost(Duration.ofMinutes(1)).pollInterval(Duration.ofMillis(1)).until(() -> depth() > before);
        return answer;
    }

    private double depth() {
        return metrics.get("prorata.write.queue.depth").gauge().value();
    }

    @Override
    public void close() {
        store.close();
        engine.close();
    }
}
