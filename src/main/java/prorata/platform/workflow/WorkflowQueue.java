package prorata.platform.workflow;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Secrets;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Messages, and the locks under which they are handled. Each method is part of its caller's transaction. */
@Service
public class WorkflowQueue {
    public static final Duration LOCK = Duration.ofSeconds(30);
    public static final int MAX_ATTEMPTS = 5;
    private static final int MESSAGES_PER_FETCH = 50;
    private static final String WAITING = """
            SELECT m.instance, m.visible_at FROM workflow_messages m JOIN workflow_instances i ON i.id = m.instance
            WHERE i.parked_at IS NULL AND (i.locked_until IS NULL OR i.locked_until <= ?)""";
    private static final String OLDEST = " ORDER BY m.visible_at, m.id LIMIT 1";
    private static final String UNLOCK = "UPDATE workflow_instances SET lock_token = NULL, locked_until = NULL";

    private final Doorbell doorbell = new Doorbell();

    /** Creates an instance and its first execution. */
    public Step start(Transaction tx, Workflow workflow, Id subject) {
        String instance = Instance.idOf(workflow.name(), subject);
        InstanceTable.insert(tx, instance, workflow);
        return new Step(this, tx, instance, 1, 0);
    }

    /**
     * Acts on an instance at once, for a caller who waits for the result. A worker that holds it loses its lock, since
     * what it fetched is about to be out of date; its messages are fetched again.
     */
    public Step open(Transaction tx, Workflow workflow, Id subject) {
        Instance instance = InstanceTable.get(tx, Instance.idOf(workflow.name(), subject));
        tx.update(UNLOCK + ", attempts = 0, parked_at = NULL WHERE id = ?", instance.id());
        return new Step(
                this,
                tx,
                instance.id(),
                instance.execution(),
                currentHistory(tx, instance).size());
    }

    /** Handles an instance's visible messages at once, as {@link #open} does, so that the caller sees their effect. */
    public void deliver(Transaction tx, Workflow workflow, Id subject) {
        Lock lock = lock(tx, InstanceTable.get(tx, Instance.idOf(workflow.name(), subject)));
        ack(tx, lock, step -> lock.messages().forEach(message -> workflow.handle(tx, step, message)));
    }

    public void enqueue(Transaction tx, String instance, Message message, Instant visibleAt) {
        tx.defer(
                "INSERT INTO workflow_messages (id, instance, type, data, visible_at) VALUES (?, ?, ?, ?, ?)",
                tx.nextId("workflow_messages"),
                instance,
                message.type(),
                message.data(),
                visibleAt);
        tx.afterCommit(doorbell);
    }

    /** When a fetch will next find something, as far as is known now. */
    public Optional<Instant> nextDue(View view) {
        return view.one(WAITING + OLDEST, row -> row.time("visible_at"), view.now());
    }

    /** Locks the instance with the oldest visible message. One that is out of attempts is parked instead. */
    public Optional<Lock> fetch(Transaction tx) {
        return tx.one(WAITING + " AND m.visible_at <= ?" + OLDEST, row -> row.text("instance"), tx.now(), tx.now())
                .flatMap(id -> lockOrPark(tx, id));
    }

    /** Runs the turn, deletes the marked messages and unlocks: all or nothing. */
    public void ack(Transaction tx, Lock lock, Consumer<Step> turn) {
        requireLive(tx, lock);
        String id = lock.instance().id();
        tx.update("DELETE FROM workflow_messages WHERE instance = ? AND lock_token = ?", id, lock.token());
        turn.accept(new Step(
                this, tx, id, lock.instance().execution(), lock.history().size()));
        tx.update(UNLOCK + ", attempts = 0, last_error = NULL, parked_at = NULL WHERE id = ?", id);
    }

    public void abandon(Transaction tx, Lock lock, Duration delay, String error) {
        requireLive(tx, lock);
        String id = lock.instance().id();
        tx.update(
                "UPDATE workflow_messages SET visible_at = ?, lock_token = NULL WHERE instance = ? AND lock_token = ?",
                tx.now().plus(delay),
                id,
                lock.token());
        tx.update(UNLOCK + ", last_error = ? WHERE id = ?", error, id);
    }

    public void renew(Transaction tx, Lock lock) {
        requireLive(tx, lock);
        tx.update(
                "UPDATE workflow_instances SET locked_until = ? WHERE id = ?",
                tx.now().plus(LOCK),
                lock.instance().id());
    }

    /** Gives a parked instance its attempts back. */
    public Once<?> retry(Call call, String id) {
        return Once.creatingNothing(call, "workflow.retry", id, tx -> {
            if (InstanceTable.get(tx, id).parkedAt() == null) {
                throw Refusal.invalidState("The workflow " + id + " is not parked, so there is nothing to retry.");
            }
            tx.update("UPDATE workflow_instances SET parked_at = NULL, attempts = 0 WHERE id = ?", id);
            tx.afterCommit(doorbell);
        });
    }

    public Instance get(View view, String id) {
        return InstanceTable.get(view, id);
    }

    public Page<Instance> list(View view, @Nullable String name, boolean onlyParked, Paging paging) {
        return InstanceTable.page(view, name, onlyParked, paging);
    }

    /** The history of every execution, oldest first. */
    public List<HistoryEvent> history(View view, String id) {
        return InstanceTable.history(view, id, 1, get(view, id).execution());
    }

    public long countParked(View view) {
        return view.one(
                        "SELECT COUNT(*) AS parked FROM workflow_instances WHERE parked_at IS NOT NULL",
                        row -> row.number("parked"))
                .orElseThrow();
    }

    boolean hasExpiredLocks(View view) {
        return view.exists("SELECT 1 FROM workflow_instances WHERE locked_until <= ?", view.now());
    }

    void sweep(Transaction tx) {
        tx.update(UNLOCK + " WHERE locked_until <= ?", tx.now());
    }

    Doorbell doorbell() {
        return doorbell;
    }

    private Optional<Lock> lockOrPark(Transaction tx, String id) {
        Instance instance;
        try {
            instance = InstanceTable.get(tx, id);
        } catch (Refusal | IllegalArgumentException | ArithmeticException undecodable) {
            return park(tx, id, "Its row cannot be read: " + undecodable.getMessage());
        }
        if (instance.attempts() >= MAX_ATTEMPTS) {
            return park(tx, id, requireNonNullElse(instance.lastError(), "Its workers stopped before they finished."));
        }
        return Optional.of(lock(tx, instance));
    }

    private static Optional<Lock> park(Transaction tx, String id, String error) {
        tx.update(UNLOCK + ", parked_at = ?, last_error = ? WHERE id = ?", tx.now(), error, id);
        return Optional.empty();
    }

    private static Lock lock(Transaction tx, Instance instance) {
        String token = Secrets.token();
        tx.update(
                "UPDATE workflow_instances SET lock_token = ?, locked_until = ?, attempts = attempts + 1 WHERE id = ?",
                token,
                tx.now().plus(LOCK),
                instance.id());
        tx.update("""
                UPDATE workflow_messages SET lock_token = ? WHERE id IN (
                    SELECT id FROM workflow_messages WHERE instance = ? AND visible_at <= ? ORDER BY visible_at, id LIMIT ?)""", token, instance.id(), tx.now(), MESSAGES_PER_FETCH);
        List<Message> messages = tx.list(
                "SELECT type, data FROM workflow_messages WHERE instance = ? AND lock_token = ? ORDER BY visible_at, id",
                row -> new Message(row.text("type"), row.textOrNull("data")),
                instance.id(),
                token);
        return new Lock(token, instance, messages, currentHistory(tx, instance));
    }

    private static List<HistoryEvent> currentHistory(View view, Instance instance) {
        return InstanceTable.history(view, instance.id(), instance.execution(), instance.execution());
    }

    private static void requireLive(Transaction tx, Lock lock) {
        if (!tx.exists(
                "SELECT 1 FROM workflow_instances WHERE id = ? AND lock_token = ? AND locked_until > ?",
                lock.instance().id(),
                lock.token(),
                tx.now())) {
            throw new Refusal(
                    Code.LEASE_EXPIRED, "The lock on " + lock.instance().id() + " has ended.");
        }
    }
}
