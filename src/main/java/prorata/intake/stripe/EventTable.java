package prorata.intake.stripe;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import prorata.intake.importing.StripePoster;
import prorata.intake.stripe.StripeEvent.StripeEventState;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

/** stripe_events, and what they brought: stripe_transactions and stripe_skipped_charges. */
final class EventTable {
    private EventTable() {}

    static Id insert(Transaction tx, Notice notice) {
        Id id = tx.nextId("stripe_events");
        tx.defer(
                "INSERT INTO stripe_events (id, event, type, object, charge, state, note, occurred_at, received_at) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                id,
                notice.event(),
                notice.type(),
                notice.object(),
                notice.charge(),
                notice.ignored() == null ? StripeEventState.WAITING : StripeEventState.IGNORED,
                notice.ignored(),
                notice.occurredAt(),
                tx.now());
        return id;
    }

    static void setState(Transaction tx, Id id, StripeEventState state, @Nullable String note) {
        tx.update("UPDATE stripe_events SET state = ?, note = ? WHERE id = ?", state, note, id);
    }

    static StripeEvent get(View view, Id id) {
        return view.one("SELECT * FROM stripe_events WHERE id = ?", EventTable::read, id)
                .orElseThrow(() -> Refusal.notFound("event from Stripe", id));
    }

    static Optional<StripeEvent> find(View view, String event) {
        return view.one("SELECT * FROM stripe_events WHERE event = ?", EventTable::read, event);
    }

    static Page<StripeEvent> page(View view, @Nullable StripeEventState state, Paging paging) {
        return new Select("SELECT * FROM stripe_events")
                .where("state = ?", state)
                .pageById(view, paging, EventTable::read);
    }

    static Optional<StripeEvent> lastBefore(View view, Id id) {
        return view.one("SELECT * FROM stripe_events WHERE id < ? ORDER BY id DESC LIMIT 1", EventTable::read, id);
    }

    /** There must be an event. */
    static Instant earliestTime(View view) {
        return view.one("SELECT MIN(occurred_at) AS earliest FROM stripe_events", row -> row.time("earliest"))
                .orElseThrow();
    }

    static boolean isAnnounced(View view, String charge) {
        return view
                .list(
                        "SELECT DISTINCT type FROM stripe_events WHERE charge = ? AND state <> ?",
                        row -> row.text("type"),
                        charge,
                        StripeEventState.DISMISSED)
                .stream()
                .anyMatch(Notice.ANNOUNCING::contains);
    }

    static long countStuck(View view, Instant waitingSince) {
        return view.one(
                        "SELECT COUNT(*) AS stuck FROM stripe_events WHERE state = ? OR (state = ? AND received_at < ?)",
                        row -> row.number("stuck"),
                        StripeEventState.FAILED,
                        StripeEventState.WAITING,
                        waitingSince)
                .orElseThrow();
    }

    static void addTransaction(Transaction tx, Id event, StripePoster.NewRow row) {
        tx.defer(
                "INSERT INTO stripe_transactions (id, txn, event_id, import_id, file_row, asset, net) VALUES (?, ?, ?, ?, ?, ?, ?)",
                tx.nextId("stripe_transactions"),
                row.transaction().id(),
                event,
                row.importId(),
                row.number(),
                row.transaction().asset(),
                row.transaction().net().toPlainString());
    }

    static void addSkipped(Transaction tx, ChargeHistory charge, @Nullable Id sale) {
        if (!tx.exists("SELECT 1 FROM stripe_skipped_charges WHERE charge = ?", charge.id())) {
            tx.defer(
                    "INSERT INTO stripe_skipped_charges (id, charge, description, currency, amount, sale, occurred_at) VALUES (?, ?, ?, ?, ?, ?, ?)",
                    tx.nextId("stripe_skipped_charges"),
                    charge.id(),
                    charge.description(),
                    charge.currency(),
                    charge.amount().toPlainString(),
                    sale,
                    charge.createdAt());
        }
    }

    static Page<SkippedCharge> skipped(View view, Paging paging) {
        return new Select("SELECT * FROM stripe_skipped_charges")
                .pageById(
                        view,
                        paging,
                        row -> new SkippedCharge(
                                row.id("id"),
                                row.text("charge"),
                                row.textOrNull("description"),
                                row.text("currency"),
                                requireNonNull(row.decimalOrNull("amount")),
                                row.idOrNull("sale"),
                                row.time("occurred_at")));
    }

    private static StripeEvent read(Row row) {
        return new StripeEvent(
                row.id("id"),
                row.text("event"),
                row.text("type"),
                row.textOrNull("object"),
                row.textOrNull("charge"),
                row.word("state", StripeEventState.class),
                row.textOrNull("note"),
                row.time("occurred_at"),
                row.time("received_at"));
    }
}
