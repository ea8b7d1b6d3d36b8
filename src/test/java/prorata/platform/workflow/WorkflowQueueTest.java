package prorata.platform.workflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.ledger.settlement.Settlements;
import prorata.platform.access.Caller;
import prorata.platform.store.Command;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.TestLedger;
import prorata.support.Together;

@Behaviour
class WorkflowQueueTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private static final AtomicLong SUBJECTS = new AtomicLong();
    private static final Workflow UNKNOWN_TO_THE_WORKERS = new Workflow() {
        @Override
        public String name() {
            return "test";
        }

        @Override
        public void handle(Transaction tx, Step step, Message message) {
            throw message.unexpected();
        }
    };

    private String instance;

    @BeforeEach
    void startAnInstanceWithOneMessage() {
        change(tx -> tx.update("DELETE FROM workflow_messages"));
        instance = write(tx -> queue().start(tx, UNKNOWN_TO_THE_WORKERS, new Id(SUBJECTS.incrementAndGet()))
                .instance());
        enqueue("start", Duration.ZERO);
    }

    @Test
    void racingFetchesHaveOneWinner() {
        assertThat(Together.run(20, i -> fetch()))
                .filteredOn(Optional::isPresent)
                .hasSize(1);
    }

    @Test
    void messagesThatArriveDuringALockSurviveTheAckAndComeInOneFetchWithTheHistory() {
        Lock lock = fetch().orElseThrow();
        List<String> late = IntStream.range(0, 10).mapToObj(i -> "late " + i).toList();
        late.forEach(type -> enqueue(type, Duration.ZERO));
        assertThat(fetch()).isEmpty();
        ack(lock);

        Lock next = fetch().orElseThrow();
        assertThat(next.messages()).extracting(Message::type).isEqualTo(late);
        assertThat(next.history()).extracting(HistoryEvent::type).containsExactly("handled");
    }

    @Test
    void anAckOrRenewalAfterExpiryIsRefusedEvenIfNobodyTookOver() {
        Lock lock = fetch().orElseThrow();
        LEDGER.clock.advance(Duration.ofSeconds(29));
        change(tx -> queue().renew(tx, lock));
        LEDGER.clock.advance(Duration.ofSeconds(29));
        assertThat(fetch()).isEmpty();
        LEDGER.clock.advance(Duration.ofSeconds(1));

        assertThatThrownBy(() -> ack(lock)).hasMessageContaining("has ended");
        assertThatThrownBy(() -> change(tx -> queue().renew(tx, lock))).hasMessageContaining("has ended");
        assertThat(history()).isEmpty();
    }

    @Test
    void aFailedAckChangesNothingAndKeepsTheLock() {
        Lock lock = fetch().orElseThrow();
        assertThatThrownBy(() -> change(tx -> queue().ack(tx, lock, step -> {
                    step.record("half done", Caller.SYSTEM.principal(), null).schedule(Message.of("more"), tx.now());
                    throw Refusal.malformed("no");
                })))
                .hasMessage("no");

        assertThat(fetch()).isEmpty();
        ack(lock);
        assertThat(history()).containsExactly("handled");
        assertThat(fetch()).isEmpty();
    }

    @Test
    void aDuplicateEventNumberRollsTheAckBack() {
        Lock lock = fetch().orElseThrow();
        change(tx -> InstanceTable.append(tx, instance, new HistoryEvent(1, 1, "earlier", "test", null, tx.now())));

        assertThatThrownBy(() -> ack(lock)).hasMessageContaining("already has an event number 1");
        LEDGER.clock.advance(WorkflowQueue.LOCK);
        assertThat(fetch().orElseThrow().messages()).isEqualTo(lock.messages());
        assertThat(history()).containsExactly("earlier");
    }

    @Test
    void aCrashedWorkersMessagesComeBackAndItsStaleAbandonCannotDelayTheNewOwner() {
        Lock crashed = fetch().orElseThrow();
        LEDGER.clock.advance(WorkflowQueue.LOCK);
        Lock owner = fetch().orElseThrow();
        assertThat(owner.messages()).containsExactly(Message.of("start"));

        assertThatThrownBy(() -> change(tx -> queue().abandon(tx, crashed, Duration.ofDays(1), "late")))
                .hasMessageContaining("has ended");
        change(tx -> queue().abandon(tx, owner, Duration.ofSeconds(5), "later"));
        assertThat(fetch()).isEmpty();
        LEDGER.clock.advance(Duration.ofSeconds(5));
        assertThat(fetch()).isPresent();
    }

    @Test
    void actingAtOnceTakesTheLockFromAWorkerWhoseMessagesAreFetchedAgain() {
        Lock lock = fetch().orElseThrow();
        change(tx -> queue().open(tx, UNKNOWN_TO_THE_WORKERS, new Id(SUBJECTS.get()))
                .record("acted", Caller.SYSTEM.principal(), null));

        assertThatThrownBy(() -> ack(lock)).hasMessageContaining("has ended");
        ack(fetch().orElseThrow());
        assertThat(history()).containsExactly("acted", "handled");
    }

    @Test
    void aTimerFiresOnceAcrossARestart() {
        ack(fetch().orElseThrow());
        enqueue("timer", Duration.ofHours(1));
        assertThat(fetch()).isEmpty();
        LEDGER.restart();
        LEDGER.clock.advance(Duration.ofHours(1));

        Lock lock = fetch().orElseThrow();
        assertThat(lock.messages()).containsExactly(Message.of("timer"));
        ack(lock);
        LEDGER.clock.advance(Duration.ofDays(1));
        assertThat(fetch()).isEmpty();
    }

    @Test
    void whatCannotBeHandledIsParkedWithoutBlockingTheRestAndCanBeRetried() {
        Client api = LEDGER.admin();
        String escrow = escrowThatExpiresInASecond();
        LEDGER.pass(Duration.ofSeconds(1));
        assertThat(api.get("/escrows/" + escrow).at("/state")).isEqualTo("expired");
        for (int i = 0; i < WorkflowQueue.MAX_ATTEMPTS; i++) {
            LEDGER.pass(Duration.ofHours(1));
        }

        assertThat(api.get("/workflows?parked=true").each("/data", "id")).contains(instance);
        assertThat(api.get("/workflows/" + instance).at("/last_error")).contains("no workflow test");
        assertThat(fetch()).isEmpty();
        api.post("/workflows/" + instance + "/retry").expect(200);
        assertThat(fetch().orElseThrow().messages()).containsExactly(Message.of("start"));
        api.post("/workflows/" + instance + "/retry").refused(409, "invalid_state");
    }

    @Test
    void anUndecodableRowIsParkedAndKeepsItsMessages() {
        change(tx -> tx.update("UPDATE workflow_executions SET status = 'garbled' WHERE instance = ?", instance));
        LEDGER.pass(Duration.ZERO);
        assertThat(fetch()).isEmpty();

        change(tx -> tx.update("UPDATE workflow_executions SET status = 'running' WHERE instance = ?", instance));
        LEDGER.admin().post("/workflows/" + instance + "/retry").expect(200);
        assertThat(fetch().orElseThrow().messages()).containsExactly(Message.of("start"));
    }

    @Test
    void expiredLocksAreSweptAndIdleWorkersWriteNothing() {
        assertThat(fetch()).isPresent();
        change(tx -> tx.update("DELETE FROM workflow_messages"));
        LEDGER.clock.advance(WorkflowQueue.LOCK);
        assertThat(write(queue()::hasExpiredLocks)).isTrue();
        LEDGER.pass(Duration.ZERO);
        assertThat(write(queue()::hasExpiredLocks)).isFalse();

        long writes = writes();
        LEDGER.pass(Duration.ofDays(1));
        LEDGER.bean(Settlements.class).settleAll();
        LEDGER.admin().send("POST", "/work/claim", "").expect(204);
        assertThat(writes()).isEqualTo(writes);
    }

    @Test
    void aWorkerThatIsStoppedDuringItsFetchStillFinishesTheTurn() throws InterruptedException {
        change(tx -> tx.update("DELETE FROM workflow_messages"));
        String escrow = escrowThatExpiresInASecond();
        LEDGER.clock.advance(Duration.ofSeconds(1));
        Thread worker = new Thread(LEDGER.bean(WorkflowWorkers.class)::workOrWait);

        change(tx -> {
            worker.start();
            await().atMost(Duration.ofMinutes(1))
                    .until(() ->
                            metrics().get("prorata.write.queue.depth").gauge().value() == 1);
            worker.interrupt();
        });
        worker.join();

        assertThat(LEDGER.admin().get("/entries?kind=escrow_return").each("/data", "subject"))
                .contains(escrow);
    }

    private static String escrowThatExpiresInASecond() {
        return LEDGER.admin()
                .post(
                        "/escrows",
                        "{'asset':'USD','amount':'1','from':'world','to':'b','expires_at':'"
                                + LEDGER.clock.instant().plusSeconds(1) + "'}")
                .expect(201)
                .id();
    }

    private static MeterRegistry metrics() {
        return LEDGER.bean(MeterRegistry.class);
    }

    private static long writes() {
        return metrics().get("prorata.write.queue.wait").timer().count();
    }

    private void enqueue(String type, Duration delay) {
        change(tx -> queue().enqueue(tx, instance, Message.of(type), tx.now().plus(delay)));
    }

    private List<String> history() {
        return LEDGER.admin()
                .get("/workflows/" + instance + "/history?execution=1")
                .each("/data", "type");
    }

    private static Optional<Lock> fetch() {
        return write(queue()::fetch);
    }

    private static void ack(Lock lock) {
        change(tx -> queue().ack(tx, lock, step -> step.record("handled", Caller.SYSTEM.principal(), null)));
    }

    private static WorkflowQueue queue() {
        return LEDGER.bean(WorkflowQueue.class);
    }

    private static <T> T write(Command<T> command) {
        return LEDGER.bean(Store.class).write(OperationClass.MONEY, command);
    }

    private static void change(Consumer<Transaction> command) {
        LEDGER.bean(Store.class).change(OperationClass.MONEY, command);
    }
}
