package prorata.platform.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static prorata.platform.store.OperationClass.BATCH;
import static prorata.platform.store.OperationClass.MONEY;
import static prorata.platform.store.TestStore.note;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.platform.access.Caller;
import prorata.platform.audit.AuditLog;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;
import prorata.support.Behaviour;

@Behaviour
class GroupCommitTest {
    private static final Transaction.Unsaved NOTHING = tx -> {};

    private TestStore db;

    @BeforeEach
    void open(@TempDir Path directory) {
        db = new TestStore(directory);
    }

    @AfterEach
    void close() {
        db.close();
    }

    @Test
    void whatIsWaitingSharesOneTransactionWithAtMostOneBatch() {
        CountDownLatch release = db.blockWriter();
        List<CompletableFuture<Transaction>> seen = Stream.of(MONEY, BATCH, BATCH, MONEY)
                .map(kind -> db.queue(kind, tx -> tx))
                .toList();
        release.countDown();

        assertThat(seen.get(0).join())
                .isSameAs(seen.get(1).join())
                .isSameAs(seen.get(3).join())
                .isNotSameAs(seen.get(2).join());
        assertThatThrownBy(() -> seen.get(0).join().update("DELETE FROM notes"))
                .hasMessage("The transaction has ended");
    }

    @Test
    void aGroupThatHasWrittenTooMuchLeavesTheRestToTheNextCommit() {
        CountDownLatch release = db.blockWriter();
        CompletableFuture<Transaction> heavy = db.queue(MONEY, tx -> {
            for (int i = 0; i <= 100_000; i++) {
                tx.saveLater(NOTHING);
            }
            note(tx, "heavy");
            return tx;
        });
        CompletableFuture<Boolean> failing = db.queue(MONEY, tx -> {
            TestStore.breakDown(tx);
            return true;
        });
        release.countDown();

        assertThatThrownBy(failing::join).hasCauseInstanceOf(StoreFault.class);
        assertThat(heavy.join()).isNotNull();
        assertThat(db.notes()).containsExactly("1 heavy");
    }

    @Test
    void aCommandThatFailsAfterWritingLeavesNoTraceAndSparesItsNeighbours() {
        CountDownLatch release = db.blockWriter();
        CompletableFuture<Id> first = db.queue(MONEY, tx -> note(tx, "first"));
        CompletableFuture<Id> refused = db.queue(MONEY, tx -> {
            note(tx, "refused");
            tx.update("UPDATE notes SET note = 'spoilt'");
            throw Refusal.malformed("no");
        });
        CompletableFuture<Id> buggy = db.queue(MONEY, tx -> {
            note(tx, "buggy");
            throw new IllegalStateException("bug");
        });
        CompletableFuture<Id> last = db.queue(MONEY, tx -> note(tx, "last"));
        release.countDown();

        assertThatThrownBy(refused::join).hasCauseInstanceOf(Refusal.class);
        assertThatThrownBy(buggy::join).hasCauseInstanceOf(IllegalStateException.class);
        assertThat(List.of(first.join(), last.join())).containsExactly(new Id(1), new Id(2));
        assertThat(db.notes()).containsExactly("1 first", "2 last");
    }

    @Test
    void anIdThatARefusedCommandDrewGoesToTheNextAndNobodyRunsTwice() {
        AtomicInteger runs = new AtomicInteger();
        CountDownLatch release = db.blockWriter();
        CompletableFuture<Id> first = db.queue(MONEY, tx -> note(tx, "run " + runs.incrementAndGet()));
        CompletableFuture<Id> refused = db.queue(MONEY, tx -> {
            throw Refusal.malformed("Not " + tx.nextId("notes") + " nor " + tx.nextId("notes"));
        });
        CompletableFuture<Id> last = db.queue(MONEY, tx -> {
            tx.rehearse(() -> tx.nextId("notes"));
            return note(tx, "last");
        });
        release.countDown();

        assertThatThrownBy(refused::join).hasRootCauseMessage("Not 2 nor 3");
        assertThat(List.of(first.join(), last.join())).containsExactly(new Id(1), new Id(2));
        assertThat(db.notes()).containsExactly("1 run 1", "2 last");
    }

    @Test
    void aKeptStatementFindsItsColumnsAfterAMigrationHasAddedOne() {
        db.store.write(MONEY, tx -> note(tx, "kept"));
        Function<View, List<Long>> query =
                view -> view.list("SELECT n.*, 7 AS seven FROM notes n", row -> row.number("seven"));
        assertThat(db.store.read(query)).containsExactly(7L);

        db.store.write(MONEY, tx -> tx.update("ALTER TABLE notes ADD COLUMN added BIGINT NOT NULL DEFAULT 9"));

        assertThat(db.store.read(query)).containsExactly(7L);
    }

    @Test
    void aDatabaseErrorFailsTheWholeGroupAndTheNextOneWorks() {
        CountDownLatch release = db.blockWriter();
        CompletableFuture<Id> innocent = db.queue(MONEY, tx -> note(tx, "innocent"));
        CompletableFuture<Integer> broken = db.queue(MONEY, tx -> tx.update("INSERT INTO notes VALUES (1, 'twice')"));
        release.countDown();

        assertThatThrownBy(innocent::join).hasCauseInstanceOf(StoreFault.class);
        assertThatThrownBy(broken::join).hasCauseInstanceOf(StoreFault.class);
        db.store.write(MONEY, tx -> note(tx, "later"));
        assertThat(db.notes()).containsExactly("1 later");
    }

    @Test
    void aRehearsalIsTakenBackAndWhatCameBeforeItIsKept() {
        Id rehearsed = db.store.write(MONEY, tx -> {
            note(tx, "before");
            Id id = tx.rehearse(() -> note(tx, "rehearsed"));
            note(tx, "after");
            return id;
        });

        assertThat(rehearsed).isEqualTo(new Id(2));
        assertThat(db.notes()).containsExactly("1 before", "2 after");
    }

    @Test
    void whatTheWriterRemembersIsDroppedWhenAnotherWriterCommits() {
        db.store.write(MONEY, tx -> note(tx, "ours"));
        try (TestStore other = db.another()) {
            other.store.write(MONEY, tx -> note(tx, "theirs"));
        }
        db.store.write(MONEY, tx -> note(tx, "ours again"));

        assertThat(db.notes()).containsExactly("1 ours", "2 theirs", "3 ours again");
    }

    @Test
    void readersCannotWriteAndHistoryCannotChange() {
        assertThatThrownBy(() ->
                        db.store.read(view -> view.list("INSERT INTO notes VALUES (1, 'x') RETURNING id", row -> 1)))
                .isInstanceOf(StoreFault.class);
        db.store.change(MONEY, tx -> {
            tx.update("INSERT INTO postings VALUES (1, 0, 1, 5, 5)");
            tx.update(
                    "INSERT INTO entries (id, kind, asset, principal, occurred_at, recorded_at, hash) VALUES (1, 'transfer', 'USD', 'p', 0, 0, ?)",
                    Hash.ZERO);
            new AuditLog().record(tx, Caller.SYSTEM, "deed", "subject", "detail");
        });
        for (String change : List.of(
                "UPDATE postings SET amount = 6",
                "DELETE FROM postings",
                "UPDATE entries SET memo = 'x'",
                "DELETE FROM entries",
                "UPDATE audit_records SET detail = 'x'",
                "DELETE FROM audit_records")) {
            assertThatThrownBy(() -> db.store.write(MONEY, tx -> tx.update(change)))
                    .hasMessageContaining("append-only");
        }
    }

    @Test
    void closingCommitsWhatIsQueuedAndTurnsAwayWhatComesLater() {
        CountDownLatch release = db.blockWriter();
        CompletableFuture<Id> queued = db.queue(MONEY, tx -> note(tx, "queued"));
        CompletableFuture<Void> closing = CompletableFuture.runAsync(db.store::close, task -> new Thread(task).start());
        release.countDown();
        closing.join();

        assertThat(queued.join()).isEqualTo(new Id(1));
        assertThatThrownBy(() -> db.store.write(MONEY, tx -> note(tx, "late"))).hasMessageContaining("stopping");
        assertThat(db.notes()).containsExactly("1 queued");
    }
}
