package prorata.platform.idempotency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static prorata.platform.idempotency.ReceiptTable.KEYS_PER_TURN;
import static prorata.platform.idempotency.ReceiptTable.LOG_LENGTH;
import static prorata.platform.store.OperationClass.MONEY;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import prorata.platform.access.Caller;
import prorata.platform.store.Command;
import prorata.platform.store.Outcome;
import prorata.platform.store.StoreFault;
import prorata.platform.store.TestStore;
import prorata.platform.store.Transaction;
import prorata.platform.value.Id;
import prorata.platform.value.Resource;
import prorata.refusal.Refusal;
import prorata.support.Behaviour;

/** A key takes effect once, wherever it lies on its way from the log to the index. */
@Behaviour
class KeyLogTest {
    private record Made(Id id) implements Resource {}

    private static final Action<Made> MAKING = new Action<>("make", MONEY, (view, id) -> new Made(id));

    private TestStore ours;
    private TestStore theirs;

    @BeforeEach
    void open(@TempDir Path directory) {
        ours = new TestStore(directory);
        theirs = ours.another();
    }

    @AfterEach
    void close() {
        theirs.close();
        ours.close();
    }

    @Test
    void noKeyIsLostOrInventedWhileTwoWritersTakeTurnsAndRollBack() {
        Random random = new Random(20_261_220);
        int used = 0;
        while (used < 2 * LOG_LENGTH + KEYS_PER_TURN) {
            TestStore writer = random.nextBoolean() ? ours : theirs;
            int count = 1 + random.nextInt(2 * KEYS_PER_TURN);
            if (random.nextInt(4) == 0) {
                // These never commit, and their places in the log go to other keys.
                Command<?> doomed = makeAll(IntStream.range(-count, 0));
                writer.store.write(MONEY, tx -> tx.attempt(() -> refuseAfter(tx, doomed)));
            } else {
                expect(Reply.Kind.DONE, writer, IntStream.range(used, used + count));
                used += count;
                expect(Reply.Kind.REPLAYED, writer, random.ints(200, 0, used));
            }
        }

        expect(Reply.Kind.REPLAYED, ours, IntStream.range(0, used));
        expect(Reply.Kind.DONE, theirs, IntStream.range(-2 * KEYS_PER_TURN, 0));
        long logged = ours.store.read(
                view -> view.one("SELECT COUNT(*) AS logged FROM idempotency_log", row -> row.number("logged"))
                        .orElseThrow());
        assertThat(logged).isBetween((long) LOG_LENGTH - KEYS_PER_TURN, (long) LOG_LENGTH);
        assertThat(List.of(0, used - 1))
                .allSatisfy(
                        key -> assertThat(ours.store.read(make(key)::earlier)).contains(new Id(key)));
        assertThat(ours.store.read(make(used)::earlier)).isEmpty();
    }

    @Test
    void aWriterThatHasMissedAWholeLogFindsEveryKey() {
        expect(Reply.Kind.DONE, ours, IntStream.range(0, 100));
        expect(Reply.Kind.REPLAYED, ours, IntStream.range(0, 100));
        int used = LOG_LENGTH + 2 * KEYS_PER_TURN - 1;
        expect(Reply.Kind.DONE, theirs, IntStream.range(100, used));

        expect(Reply.Kind.REPLAYED, ours, IntStream.range(0, used));
    }

    @Test
    void aPlaceInTheLogThatWasRolledBackIsReadAgain() {
        ours.store.write(
                MONEY,
                tx -> tx.rehearse(() -> {
                    make(1).run(tx);
                    forgetAll(tx);
                    return make(2).run(tx);
                }));
        expect(Reply.Kind.DONE, theirs, IntStream.of(3, 4));

        expect(Reply.Kind.REPLAYED, ours, IntStream.of(3, 4));
        expect(Reply.Kind.DONE, ours, IntStream.of(1, 2));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 5, 8})
    void aWriterNoticesThatAnEarlierStateWasPutBackUnderIt(int keysSince) {
        expect(Reply.Kind.DONE, ours, IntStream.range(0, 10));
        expect(Reply.Kind.REPLAYED, ours, IntStream.range(0, 10));
        theirs.store.write(MONEY, tx -> tx.update("DELETE FROM idempotency_log WHERE id > 5"));
        expect(Reply.Kind.DONE, theirs, IntStream.range(100, 100 + keysSince));

        expect(Reply.Kind.REPLAYED, ours, IntStream.range(100, 100 + keysSince));
        expect(Reply.Kind.REPLAYED, ours, IntStream.range(0, 5));
        expect(Reply.Kind.DONE, ours, IntStream.range(5, 10));
        expect(Reply.Kind.REPLAYED, ours, IntStream.range(5, 10));
    }

    @Test
    void aKeyIsFoundInItsOwnTransactionAfterANeighbourHasRolledBack() {
        Reply<Made> repeat = ours.store.write(MONEY, tx -> {
            make(1).run(tx);
            forgetAll(tx);
            return make(1).run(tx);
        });

        assertThat(repeat.kind()).isEqualTo(Reply.Kind.REPLAYED);
    }

    @Test
    void aTurnOfFilingThatFailsIsTakenByTheNextKey() {
        expect(Reply.Kind.DONE, ours, IntStream.range(1, KEYS_PER_TURN));
        assertThatThrownBy(() -> ours.store.change(MONEY, tx -> {
                    make(0).run(tx);
                    TestStore.breakDown(tx);
                }))
                .isInstanceOf(StoreFault.class);
        assertThat(anyFiled()).isFalse();

        expect(Reply.Kind.DONE, ours, IntStream.of(0));

        assertThat(anyFiled()).isTrue();
    }

    private boolean anyFiled() {
        return ours.store.read(view -> view.exists("SELECT 1 FROM idempotency_keys"));
    }

    /** A rollback to a savepoint drops all that the writer remembers of its transaction. */
    private static void forgetAll(Transaction tx) {
        tx.rehearse(() -> tx.update("DELETE FROM notes"));
    }

    private static boolean refuseAfter(Transaction tx, Command<?> command) {
        command.run(tx);
        throw Refusal.malformed("no");
    }

    private static void expect(Reply.Kind kind, TestStore writer, IntStream keys) {
        int[] numbers = keys.toArray();
        List<Outcome<Reply<Made>>> outcomes = writer.store.write(MONEY, makeAll(IntStream.of(numbers)));
        assertThat(IntStream.range(0, numbers.length)
                        .filter(i -> !outcomes.get(i).orThrow().equals(new Reply<>(new Made(new Id(numbers[i])), kind)))
                        .map(i -> numbers[i])
                        .limit(10))
                .as("keys that were not %s", kind)
                .isEmpty();
    }

    /** Announces its keys each time that it runs, so that they are looked up together after a rollback too. */
    private static Command<List<Outcome<Reply<Made>>>> makeAll(IntStream keys) {
        Command<List<Outcome<Reply<Made>>>> all =
                Command.each(keys.mapToObj(KeyLogTest::make).toList(), outcome -> outcome);
        return tx -> {
            all.announce(tx);
            return all.run(tx);
        };
    }

    private static Once<Made> make(int key) {
        return new Once<>(
                new Call(Caller.SYSTEM, IdempotencyKey.of("key " + key), false),
                MAKING,
                key,
                tx -> new Made(new Id(key)));
    }
}
