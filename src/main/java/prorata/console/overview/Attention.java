package prorata.console.overview;

import static prorata.console.page.Formats.SHOW;

import java.util.ArrayList;
import java.util.List;
import org.springframework.stereotype.Component;
import prorata.books.reconciliation.Reconciliations;
import prorata.intake.importing.Import;
import prorata.intake.importing.Imports;
import prorata.ledger.governance.Rule;
import prorata.ledger.governance.Rules;
import prorata.ledger.payout.Payout;
import prorata.ledger.payout.PayoutPause;
import prorata.ledger.payout.Payouts;
import prorata.ledger.payoutrun.PayoutRun;
import prorata.ledger.payoutrun.PayoutRuns;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Paging;
import prorata.platform.store.View;
import prorata.platform.workflow.WorkItems;
import prorata.platform.workflow.WorkflowQueue;

/** Finds what is waiting for a person, the gravest first. */
@Component
class Attention {
    private static final Paging LATEST = Paging.first(5).newestFirst();

    /** @param state the word on its badge */
    record Concern(String state, String text, String link) {}

    private final Reconciliations reconciliations;
    private final PayoutPause pause;
    private final Payouts payouts;
    private final PayoutRuns runs;
    private final Rules rules;
    private final Imports imports;
    private final WorkflowQueue workflows;
    private final WorkItems workItems;

    Attention(
            Reconciliations reconciliations,
            PayoutPause pause,
            Payouts payouts,
            PayoutRuns runs,
            Rules rules,
            Imports imports,
            WorkflowQueue workflows,
            WorkItems workItems) {
        this.reconciliations = reconciliations;
        this.pause = pause;
        this.payouts = payouts;
        this.runs = runs;
        this.rules = rules;
        this.imports = imports;
        this.workflows = workflows;
        this.workItems = workItems;
    }

    List<Concern> concerns(View view) {
        List<Concern> concerns = new ArrayList<>();
        reconciliations
                .latest(view)
                .filter(last -> !last.report().passed())
                .ifPresent(last -> concerns.add(new Concern(
                        "failed", "The last reconciliation found faults", "/reconciliations/" + last.id())));
        long parked = workflows.countParked(view) + workItems.countParked(view);
        if (parked > 0) {
            concerns.add(new Concern("parked", SHOW.count(parked, "background task") + " gave up", "/parked"));
        }
        if (pause.status(view).paused()) {
            concerns.add(new Concern("paused", "All payouts are paused", "/payouts"));
        }
        long inReview = payouts.count(view, Payout.State.NEEDS_REVIEW);
        if (inReview > 0) {
            concerns.add(new Concern(
                    "needs_review",
                    SHOW.count(inReview, "payout") + " without a result",
                    "/payouts?state=needs_review"));
        }
        for (Rule rule : rules.list(view, null, Rule.State.PROPOSED, LATEST).data()) {
            concerns.add(new Concern(
                    "proposed",
                    "Version " + rule.version() + " of " + rule.name() + " awaits approval",
                    "/rules/" + rule.id()));
        }
        imports.list(view, Paging.first(1).newestFirst()).data().stream()
                .filter(last -> last.state().isFinished()
                        && last.state() != Import.ImportState.COMPLETED
                        && last.undo() == null)
                .forEach(last ->
                        concerns.add(new Concern("failed", "The last import left rows out", "/imports/" + last.id())));
        runs.list(view, ListFilter.NONE, LATEST).data().stream()
                .filter(run -> run.state() == PayoutRun.State.HELD)
                .forEach(run -> concerns.add(new Concern(
                        "held", "Run #" + run.id() + " has not gone to the bank", "/payout-runs/" + run.id())));
        if (payouts.hasUnsentManual(view)) {
            concerns.add(new Concern("held", "Manual payouts are waiting to be sent", "/payouts?state=held"));
        }
        return concerns;
    }
}
