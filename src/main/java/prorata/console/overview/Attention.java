package prorata.console.overview;

import static prorata.console.page.Formats.SHOW;

import java.util.ArrayList;
import java.util.List;
import org.springframework.stereotype.Component;
import prorata.books.mailing.Outbox;
import prorata.books.period.Periods;
import prorata.books.reconciliation.Reconciliations;
import prorata.console.file.IncompleteImports;
import prorata.intake.importing.Import;
import prorata.intake.importing.Imports;
import prorata.intake.importing.UnmatchedQueue;
import prorata.ledger.catalogue.CatalogueChange;
import prorata.ledger.catalogue.ChangeReader;
import prorata.ledger.governance.Rule;
import prorata.ledger.governance.Rules;
import prorata.ledger.restatement.Restatements;
import prorata.operations.monitoring.ClockWatch;
import prorata.platform.store.Paging;
import prorata.platform.store.View;
import prorata.platform.workflow.WorkItems;
import prorata.platform.workflow.WorkflowQueue;

/** Finds what is waiting for a person, the gravest first. */
@Component
public class Attention {
    private static final Paging LATEST = Paging.first(5).newestFirst();

    private final Reconciliations reconciliations;
    private final ClockWatch clock;
    private final PayoutAttention payouts;
    private final StripeAttention stripe;
    private final MailAttention mail;
    private final Periods periods;
    private final Rules rules;
    private final ChangeReader changes;
    private final Imports imports;
    private final IncompleteImports incomplete;
    private final UnmatchedQueue unmatched;
    private final Restatements restatements;
    private final WorkflowQueue workflows;
    private final WorkItems workItems;

    Attention(
            Reconciliations reconciliations,
            ClockWatch clock,
            PayoutAttention payouts,
            StripeAttention stripe,
            MailAttention mail,
            Periods periods,
            Rules rules,
            ChangeReader changes,
            Imports imports,
            IncompleteImports incomplete,
            UnmatchedQueue unmatched,
            Restatements restatements,
            WorkflowQueue workflows,
            WorkItems workItems) {
        this.reconciliations = reconciliations;
        this.clock = clock;
        this.payouts = payouts;
        this.stripe = stripe;
        this.mail = mail;
        this.periods = periods;
        this.rules = rules;
        this.changes = changes;
        this.imports = imports;
        this.incomplete = incomplete;
        this.unmatched = unmatched;
        this.restatements = restatements;
        this.workflows = workflows;
        this.workItems = workItems;
    }

    public List<Concern> concerns(View view) {
        List<Concern> concerns = new ArrayList<>();
        reconciliations
                .latest(view)
                .filter(last -> !last.report().passed())
                .ifPresent(last -> concerns.add(new Concern(
                        "failed", "The last reconciliation found faults", "/reconciliations/" + last.id())));
        long parked =
                workflows.countParked(view) + workItems.countParked(view) - workItems.countParked(view, Outbox.QUEUE);
        if (parked > 0) {
            concerns.add(new Concern("parked", SHOW.count(parked, "background task") + " gave up", "/parked"));
        }
        clock.recordingAhead(view)
                .ifPresent(ahead -> concerns.add(new Concern(
                        "ahead",
                        "The journal is ahead of the clock",
                        "/journal",
                        "Check the server's clock. If it is right, it was once ahead: entries say that they were recorded on "
                                + SHOW.time(ahead) + " until that time comes. Sales and holds go by the clock.")));
        periods.closing(view)
                .filter(period -> period.failure() != null)
                .ifPresent(period -> concerns.add(new Concern(
                        "failed",
                        period.name() + " could not be closed",
                        "/periods/" + period.id(),
                        period.failure())));
        concerns.addAll(payouts.concerns(view));
        concerns.addAll(stripe.concerns(view));
        mail.concern(view).ifPresent(concerns::add);
        for (Rule rule : rules.list(view, null, Rule.State.PROPOSED, LATEST).data()) {
            concerns.add(new Concern(
                    "proposed",
                    "Version " + rule.version() + " of " + rule.name() + " awaits approval",
                    "/rules/" + rule.id()));
        }
        for (CatalogueChange change :
                changes.list(view, CatalogueChange.ChangeState.PROPOSED, LATEST).data()) {
            concerns.add(new Concern(
                    "proposed",
                    "A catalogue change of " + SHOW.count(change.added() + change.changed(), "item")
                            + " awaits approval",
                    "/catalogue/changes/" + change.id()));
        }
        imports.list(view, Paging.first(1).newestFirst()).data().stream()
                .filter(last -> last.state().isFinished()
                        && last.state() != Import.ImportState.COMPLETED
                        && last.undo() == null)
                .forEach(last ->
                        concerns.add(new Concern("failed", "The last import left rows out", "/imports/" + last.id())));
        for (Import lacking : incomplete.toSendAgain(view)) {
            concerns.add(new Concern(
                    "incomplete",
                    "Send the file of import #" + lacking.id() + " again",
                    "/imports/" + lacking.id(),
                    "It left out rows that an undo has since taken back."));
        }
        restatements.list(view, null, null, Paging.first(1).newestFirst()).data().stream()
                .filter(last -> last.finishedAt() == null || last.refused() > 0)
                .forEach(last -> concerns.add(
                        last.finishedAt() == null
                                ? new Concern("running", "Past sales are being corrected", "/restatements/" + last.id())
                                : new Concern(
                                        "incomplete",
                                        "The last restatement left out " + SHOW.count(last.refused(), "sale"),
                                        "/restatements/" + last.id())));
        long waiting = unmatched.count(view).rows();
        if (waiting > 0) {
            concerns.add(new Concern(
                    "unmatched",
                    SHOW.count(waiting, "imported row") + " without an item",
                    "/unmatched",
                    "Nobody is paid for them until they have one."));
        }
        return concerns;
    }
}
