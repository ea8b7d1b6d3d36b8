package prorata.ledger.restatement;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import prorata.ledger.catalogue.Catalogue;
import prorata.ledger.catalogue.Splits;
import prorata.ledger.clawback.Basis;
import prorata.ledger.clawback.Corrections;
import prorata.ledger.distribution.RuleTotal;
import prorata.ledger.distribution.RuleTotals;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.governance.Rules;
import prorata.money.Asset;
import prorata.platform.access.Caller;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Outcome;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.workflow.Instance;
import prorata.platform.workflow.Message;
import prorata.platform.workflow.Step;
import prorata.platform.workflow.Workflow;
import prorata.platform.workflow.WorkflowQueue;
import prorata.refusal.Refusal;

/** Carries restatements out, a batch to a transaction. One that must wait for an earlier one helps that. */
@Component
final class RestatementWorkflow implements Workflow {
    private static final Message CONTINUE = Message.of("continue");
    private static final int PAGES_A_BATCH = 20;

    private final WorkflowQueue workflows;
    private final JournalReplay replay;
    private final Rules rules;
    private final Catalogue catalogue;
    private final RuleTotals totals;
    private final Corrections corrections;
    private final Events events;

    RestatementWorkflow(
            WorkflowQueue workflows,
            JournalReplay replay,
            Rules rules,
            Catalogue catalogue,
            RuleTotals totals,
            Corrections corrections,
            Events events) {
        this.workflows = workflows;
        this.replay = replay;
        this.rules = rules;
        this.catalogue = catalogue;
        this.totals = totals;
        this.corrections = corrections;
        this.events = events;
    }

    @Override
    public String name() {
        return "restatement";
    }

    @Override
    public OperationClass operationClass() {
        return OperationClass.BATCH;
    }

    void begin(Transaction tx, Id id) {
        workflows
                .start(tx, this, id)
                .record("started", Caller.SYSTEM.principal(), null)
                .schedule(CONTINUE, tx.now());
        events.publish(tx, EventType.RESTATEMENT_STARTED, id);
    }

    @Override
    public void handle(Transaction tx, Step step, Message message) {
        if (!message.equals(CONTINUE)) {
            throw message.unexpected();
        }
        if (RestatementTable.get(tx, step.subject()).finishedAt() == null) {
            advance(tx);
        }
        if (RestatementTable.get(tx, step.subject()).finishedAt() == null) {
            step.schedule(CONTINUE, tx.now());
        } else {
            step.record("finished", Caller.SYSTEM.principal(), null).finish(Instance.Status.COMPLETED, "completed");
        }
    }

    /** Does a batch of the earliest that is running, and says whether there was one. */
    boolean advance(Transaction tx) {
        Restatement subject = RestatementTable.firstRunning(tx).orElse(null);
        if (subject == null) {
            return false;
        }
        Booking booking = new Booking(tx, subject);
        Id last = subject.lastEntry();
        boolean finished = false;
        for (int pages = 0; pages < PAGES_A_BATCH && !finished && !booking.isFull(); pages++) {
            Optional<Id> reached = replay.next(tx, last, booking);
            last = reached.orElse(last);
            finished = reached.isEmpty();
        }
        RestatementTable.advance(tx, subject.id(), last, booking.progress, finished);
        if (finished) {
            totals.discard(tx, subject.id());
            events.publish(tx, EventType.RESTATEMENT_COMPLETED, subject.id());
        }
        return true;
    }

    private final class Booking implements JournalReplay.Restater {
        private final Transaction tx;
        private final Restatement subject;
        private final RestatementTable.Progress progress = new RestatementTable.Progress();

        Booking(Transaction tx, Restatement subject) {
            this.tx = tx;
            this.subject = subject;
        }

        @Override
        public @Nullable Splits ofItem(View view, Name item, Instant time) {
            Id change = subject.change();
            return change == null || !reachesBackTo(time) ? null : catalogue.givenBy(view, change, item, time);
        }

        @Override
        public @Nullable RuleVersion ofRule(View view, Name rule, Instant time) {
            Id id = subject.ruleId();
            if (id == null
                    || !reachesBackTo(time)
                    || !rules.version(view, id).name().equals(rule)) {
                return null;
            }
            RuleVersion version = rules.inForce(view, rule, time);
            return version.id().equals(id) ? version : null;
        }

        @Override
        public RuleTotal total(View view, Name rule) {
            return totals.get(view, subject.id(), rule);
        }

        @Override
        public void count(View view, Name rule, Asset asset, RuleTotal.Count count) {
            totals.add(tx, subject.id(), rule, asset, count);
        }

        @Override
        public Name ruleOf(Basis basis) {
            return basis.version().name();
        }

        @Override
        public boolean restate(View view, Basis now, Basis right) {
            Outcome<Boolean> moved = tx.attempt(() -> corrections.restate(tx, now, stored(right), subject.id()));
            Refusal refusal = moved.refusal();
            if (refusal != null) {
                refused(now, refusal);
                return false;
            }
            progress.restated++;
            progress.corrections += moved.orThrow() ? 1 : 0;
            return true;
        }

        @Override
        public void refused(Basis basis, Refusal refusal) {
            progress.refused++;
            progress.refusal = requireNonNullElse(progress.refusal, "Entry " + basis.id() + ": " + refusal.detail());
        }

        @Override
        public boolean isFull() {
            return progress.restated + progress.refused >= OperationClass.BATCH_SIZE;
        }

        private boolean reachesBackTo(Instant time) {
            return !time.isBefore(requireNonNull(subject.restateFrom()));
        }

        /** An item's own version is stored when a sale first needs it. */
        private Basis stored(Basis right) {
            if (right.version().id().value() != 0) {
                return right;
            }
            RuleVersion version = catalogue
                    .place(tx, requireNonNull(right.item()), right.splitAsOf(), Roles.NONE)
                    .version();
            return right.under(
                    totals.at(tx, version, right.tierTotal(), right.asset(), right.count()),
                    right.roles(),
                    right.tierTotal(),
                    null);
        }
    }
}
