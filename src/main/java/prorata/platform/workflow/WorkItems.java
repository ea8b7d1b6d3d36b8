package prorata.platform.workflow;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Secrets;
import prorata.platform.value.Times;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Claim, ack, abandon and renew for {@link WorkItem}s. Each method is part of its caller's transaction. */
@Service
public class WorkItems {
    private static final String VISIBLE =
            "SELECT * FROM work_items WHERE queue = ? AND parked_at IS NULL AND visible_at <= ? ORDER BY visible_at, id";
    private static final String EXPIRED = "SELECT * FROM work_items WHERE token IS NOT NULL AND visible_at <= ?";
    private static final String LEASE_RAN_OUT = "The lease ran out without an answer.";

    private final WorkflowQueue workflows;

    WorkItems(WorkflowQueue workflows) {
        this.workflows = workflows;
    }

    /** Adds an item, unless the queue has one for that subject. An instance, if named, is told how it ends. */
    public void add(
            Transaction tx, String queue, Id subject, @Nullable String instance, String providerKey, int maxAttempts) {
        tx.defer("""
                INSERT INTO work_items (id, queue, subject, instance, provider_key, visible_at, max_attempts)
                VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT (queue, subject) DO NOTHING""", tx.nextId("work_items"), queue, subject, instance, providerKey, tx.now(), maxAttempts);
    }

    public boolean hasVisible(View view, String queue) {
        return view.exists(VISIBLE, queue, view.now());
    }

    /** The oldest item that can be claimed. Any before it that are out of attempts are parked. */
    public Optional<WorkItem> next(Transaction tx, String queue) {
        for (int parked = 0; parked < OperationClass.BATCH_SIZE; parked++) {
            Optional<WorkItem> next = tx.one(VISIBLE + " LIMIT 1", WorkItems::read, queue, tx.now());
            if (next.isEmpty() || !next.get().isOutOfAttempts()) {
                return next;
            }
            release(tx, next.get(), tx.now(), LEASE_RAN_OUT);
        }
        return Optional.empty();
    }

    /** Leases what {@link #next} gave, and counts an attempt. */
    public WorkItem claim(Transaction tx, WorkItem item, Duration lease) {
        String token = Secrets.token();
        tx.update(
                "UPDATE work_items SET token = ?, visible_at = ?, attempts = attempts + 1 WHERE id = ?",
                token,
                tx.now().plus(lease),
                item.id());
        return leased(tx, token);
    }

    /** Puts off what {@link #next} gave, without counting an attempt. */
    public void postpone(Transaction tx, WorkItem item, Duration delay) {
        tx.update(
                "UPDATE work_items SET token = NULL, visible_at = ? WHERE id = ?",
                tx.now().plus(delay),
                item.id());
    }

    /** Ends the wait of items that were put off before their first attempt: one subject's, or with none, all the queue's. */
    public void hurry(Transaction tx, String queue, @Nullable Id subject) {
        tx.update(
                "UPDATE work_items SET visible_at = ? WHERE queue = ? AND subject >= ? AND subject <= ? AND attempts = 0 AND visible_at > ?",
                tx.now(),
                queue,
                subject == null ? 0 : subject.value(),
                subject == null ? Long.MAX_VALUE : subject.value(),
                tx.now());
    }

    /** Removes the item, and sends the result to its instance. */
    public WorkItem ack(Transaction tx, String token, Message result) {
        WorkItem item = leased(tx, token);
        remove(tx, item.queue(), item.subject());
        tell(tx, item, result);
        return item;
    }

    public WorkItem abandon(Transaction tx, String token, Duration delay, String error) {
        WorkItem item = leased(tx, token);
        release(tx, item, tx.now().plus(delay), error);
        return item;
    }

    /** Gives it up at once, whatever attempts it has left. */
    public WorkItem park(Transaction tx, String token, String error) {
        tx.update(
                "UPDATE work_items SET attempts = max_attempts WHERE id = ?",
                leased(tx, token).id());
        return abandon(tx, token, Duration.ZERO, error);
    }

    public WorkItem renew(Transaction tx, String token, Duration lease) {
        WorkItem item = leased(tx, token);
        tx.update(
                "UPDATE work_items SET visible_at = ? WHERE id = ?",
                Times.later(item.visibleAt(), tx.now().plus(lease)),
                item.id());
        return leased(tx, token);
    }

    /** The item under a lease that is still live. */
    public WorkItem leased(View view, String token) {
        return view.one(
                        "SELECT * FROM work_items WHERE token = ? AND visible_at > ?",
                        WorkItems::read,
                        token,
                        view.now())
                .orElseThrow(WorkItems::leaseExpired);
    }

    /** As {@link #leased}, by the first hex digits of the token. */
    public WorkItem leasedByPrefix(View view, String prefix) {
        return view.one(
                        "SELECT * FROM work_items WHERE token >= ? AND token < ? AND visible_at > ?",
                        WorkItems::read,
                        prefix,
                        prefix + "g",
                        view.now())
                .orElseThrow(WorkItems::leaseExpired);
    }

    public void remove(Transaction tx, String queue, Id subject) {
        tx.update("DELETE FROM work_items WHERE queue = ? AND subject = ?", queue, subject);
    }

    /** Removes a batch of a queue's items, and says how many. */
    public int removeSome(Transaction tx, String queue) {
        return tx.update(
                "DELETE FROM work_items WHERE id IN (SELECT id FROM work_items WHERE queue = ? LIMIT ?)",
                queue,
                OperationClass.BATCH_SIZE);
    }

    /** Gives a batch of a queue's parked items their attempts back, and says how many. */
    public int retrySome(Transaction tx, String queue) {
        return tx.update("""
                UPDATE work_items SET parked_at = NULL, attempts = 0, visible_at = ?
                WHERE id IN (SELECT id FROM work_items WHERE queue = ? AND parked_at IS NOT NULL LIMIT ?)""", tx.now(), queue, OperationClass.BATCH_SIZE);
    }

    public Page<WorkItem> list(View view, String queue, boolean onlyParked, Paging paging) {
        Select select = new Select("SELECT * FROM work_items").where("queue = ?", queue);
        return (onlyParked ? select.where("parked_at IS NOT NULL") : select)
                .page(view, paging, WorkItems::read, Select.Key.number("subject"));
    }

    public Optional<WorkItem> find(View view, String queue, Id subject) {
        return view.one("SELECT * FROM work_items WHERE queue = ? AND subject = ?", WorkItems::read, queue, subject);
    }

    /** Those that have had a failed attempt, parked or not. */
    public Page<WorkItem> listFailing(View view, String queue, Paging paging) {
        return new Select("SELECT * FROM work_items")
                .where("queue = ?", queue)
                .where("last_error IS NOT NULL")
                .page(view, paging, WorkItems::read, Select.Key.number("subject"));
    }

    public long countParked(View view, String queue) {
        return view.one(
                        "SELECT COUNT(*) AS parked FROM work_items WHERE queue = ? AND parked_at IS NOT NULL",
                        row -> row.number("parked"),
                        queue)
                .orElseThrow();
    }

    public long countParked(View view) {
        return view.one(
                        "SELECT COUNT(*) AS parked FROM work_items WHERE parked_at IS NOT NULL",
                        row -> row.number("parked"))
                .orElseThrow();
    }

    boolean hasExpiredLeases(View view) {
        return view.exists(EXPIRED, view.now());
    }

    void sweep(Transaction tx) {
        tx.list(EXPIRED + " LIMIT ?", WorkItems::read, tx.now(), OperationClass.BATCH_SIZE)
                .forEach(item -> release(tx, item, item.visibleAt(), LEASE_RAN_OUT));
    }

    private void release(Transaction tx, WorkItem item, Instant visibleAt, String error) {
        tx.update(
                "UPDATE work_items SET token = NULL, visible_at = ?, last_error = ?, parked_at = ? WHERE id = ?",
                visibleAt,
                error,
                item.isOutOfAttempts() ? tx.now() : null,
                item.id());
        if (item.isOutOfAttempts()) {
            tell(tx, item, Message.EXHAUSTED);
        }
    }

    private void tell(Transaction tx, WorkItem item, Message message) {
        if (item.instance() != null) {
            workflows.enqueue(tx, item.instance(), message, tx.now());
        }
    }

    public static Refusal leaseExpired() {
        return new Refusal(
                Code.LEASE_EXPIRED, "This lease has ended or never existed. Stop work on it, and claim again.");
    }

    private static WorkItem read(Row row) {
        return new WorkItem(
                row.id("id"),
                row.text("queue"),
                row.id("subject"),
                row.textOrNull("instance"),
                row.text("provider_key"),
                row.time("visible_at"),
                row.textOrNull("token"),
                row.integer("attempts"),
                row.integer("max_attempts"),
                row.textOrNull("last_error"),
                row.timeOrNull("parked_at"));
    }

    /** When the live lease on a subject's item ends, if it has one. */
    public Optional<Instant> leasedUntil(View view, String queue, Id subject) {
        return view.one(
                "SELECT visible_at FROM work_items WHERE queue = ? AND subject = ? AND token IS NOT NULL AND visible_at > ?",
                row -> row.time("visible_at"),
                queue,
                subject,
                view.now());
    }
}
