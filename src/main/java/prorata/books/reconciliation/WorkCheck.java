package prorata.books.reconciliation;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Times;
import prorata.refusal.Refusal;

/**
 * Work that will never go on by itself is a finding. Work that is only late, as it is while no server runs, or that
 * waits for a person, is a warning.
 */
final class WorkCheck {
    private static final Duration LATE_TIMER = Duration.ofHours(1);
    private static final Duration LATE_SETTLEMENT = Duration.ofDays(1);

    /** Rows that need a message, now or later, to move them on. */
    private record Waiting(String table, String workflow, String condition) {}

    private static final List<Waiting> WAITING = List.of(
            new Waiting("payouts", "payout", "state || '' = 'processing'"),
            new Waiting("escrows", "escrow", "state || '' = 'held' AND expires_at IS NOT NULL"),
            new Waiting("credit_lots", "credit", "remaining + 0 > 0 AND expires_at < " + Times.micros(Times.LATEST)),
            new Waiting("rewards", "reward", "paid < amount"),
            new Waiting("payout_runs", "payout_run", "state = 'holding'"),
            new Waiting("catalogue_changes", "catalogue_change", "state || '' = 'applying' AND activates_at IS NULL"),
            new Waiting(
                    "catalogue_changes", "catalogue_cooldown", "state || '' = 'applying' AND activates_at IS NOT NULL"),
            new Waiting("rules", "rule", "state = 'approved'"));

    private final Run run;
    private final List<String> warnings;

    WorkCheck(Run run, List<String> warnings) {
        this.run = run;
        this.warnings = warnings;
    }

    void examine() {
        for (Waiting waiting : WAITING) {
            sweep(
                    waiting.table(),
                    waiting.condition() + " AND NOT EXISTS (SELECT 1 FROM workflow_messages m WHERE m.instance = '"
                            + waiting.workflow() + ":' || t.id)",
                    id -> "The workflow " + waiting.workflow() + ":" + id
                            + " is unfinished, and has no timer to move it on.");
        }
        sweep(
                "payouts",
                "state || '' = 'held' AND method = 'worker' AND NOT EXISTS (SELECT 1 FROM work_items w WHERE w.queue IN ('payouts', 'stripe_payouts') AND w.subject = t.id)",
                id -> "Payout " + id
                        + " waits for a worker, but is not in the workers' queue. Cancel it, and pay again.");
        sweep(
                "statement_mail",
                "sent_at IS NULL AND NOT EXISTS (SELECT 1 FROM work_items w WHERE w.queue = 'statements' AND w.subject = t.id)",
                id -> "Statement " + id + " waits to be sent, but is not in the mail's queue. Send its period again.");
        sweep(
                "stripe_events",
                "state || '' IN ('waiting', 'failed') AND NOT EXISTS (SELECT 1 FROM work_items w WHERE w.queue = 'stripe-events' AND w.subject = t.id)",
                id -> "Stripe's event " + id + " has not been dealt with, and is not in the queue. Retry it.");
        run.examine(view -> {
            view.each(
                    "SELECT id, parked_at, last_error FROM workflow_instances WHERE parked_at IS NOT NULL ORDER BY created_at, id LIMIT 1000",
                    parked -> run.found(
                            Check.STALLED_WORK,
                            "The workflow " + parked.text("id") + " has been parked since " + parked.time("parked_at")
                                    + ", after " + Refusal.quote(String.valueOf(parked.textOrNull("last_error")))
                                    + ". Remove the cause, and retry it."));
            warnings.addAll(warningsIn(view));
        });
    }

    /** The conditions spoil their columns with a concatenation or a sum, to keep the planner on the range of ids. */
    private void sweep(String table, String condition, Function<Id, String> finding) {
        run.sweep(
                table,
                5000,
                (view, range) -> range.each(
                        view,
                        "SELECT id FROM " + table + " t WHERE id > ? AND id <= ? AND " + condition,
                        row -> run.found(Check.STALLED_WORK, finding.apply(row.id("id")))));
    }

    private static List<String> warningsIn(View view) {
        Instant dayAgo = view.now().minus(LATE_SETTLEMENT);
        return Stream.of(
                        view.one(
                                "SELECT instance, visible_at FROM workflow_messages WHERE visible_at < ? ORDER BY visible_at, id LIMIT 1",
                                row -> "Timers are late: " + row.text("instance") + " was due at "
                                        + row.time("visible_at") + ". A server with workers runs them.",
                                view.now().minus(LATE_TIMER)),
                        view.one(
                                """
                                SELECT g.due_at FROM (SELECT entry_id, due_at FROM earnings WHERE due_at < ? ORDER BY due_at LIMIT 1) g
                                JOIN entries e ON e.id = g.entry_id WHERE e.recorded_at < ?""",
                                row -> "Settlement is late: earnings have been due since " + row.time("due_at") + ".",
                                dayAgo,
                                dayAgo),
                        view.one(
                                "SELECT id FROM payouts WHERE state = 'needs_review' ORDER BY id LIMIT 1",
                                row -> "Payouts need review; the oldest is " + row.id("id") + "."),
                        view.one(
                                "SELECT last_error FROM work_items WHERE queue = 'statements' AND parked_at IS NOT NULL LIMIT 1",
                                row -> "Statements could not be sent. " + row.text("last_error")),
                        view.one(
                                "SELECT visible_at FROM work_items WHERE queue = 'statements' AND parked_at IS NULL AND visible_at < ? ORDER BY visible_at, id LIMIT 1",
                                row -> "Mail is late: a statement has been due since " + row.time("visible_at")
                                        + ". A server with workers and mail set up sends it.",
                                dayAgo),
                        view.one(
                                "SELECT queue FROM work_items WHERE parked_at IS NOT NULL AND queue NOT IN ('payouts', 'statements') LIMIT 1",
                                row -> "Webhook deliveries are parked in the queue " + row.text("queue")
                                        + "; replay them."))
                .flatMap(Optional::stream)
                .toList();
    }
}
