package prorata.console.overview;

import static java.util.Objects.requireNonNull;
import static prorata.console.page.Formats.SHOW;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.stereotype.Component;
import prorata.ledger.payee.Rail;
import prorata.ledger.payout.Approvals;
import prorata.ledger.payout.Payout;
import prorata.ledger.payout.PayoutConcern;
import prorata.ledger.payout.PayoutPause;
import prorata.ledger.payout.Payouts;
import prorata.ledger.payoutrun.PayoutRun;
import prorata.ledger.payoutrun.PayoutRuns;
import prorata.operations.restore.Restorations;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Paging;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Words;

/** Finds what keeps money from reaching payees, or may send it to the wrong place. */
@Component
class PayoutAttention {
    private static final Paging LATEST = Paging.first(5).newestFirst();
    private static final int MOST_UNAPPROVED_RUNS = 20;
    private static final Pattern FAILED_RECONCILIATION = Pattern.compile("Reconciliation ([0-9]{1,18}) failed\\.");

    private final PayoutPause pause;
    private final Payouts payouts;
    private final PayoutRuns runs;
    private final Restorations restorations;
    private final Approvals approvals;

    PayoutAttention(
            PayoutPause pause, Payouts payouts, PayoutRuns runs, Restorations restorations, Approvals approvals) {
        this.pause = pause;
        this.payouts = payouts;
        this.runs = runs;
        this.restorations = restorations;
        this.approvals = approvals;
    }

    List<Concern> concerns(View view) {
        List<Concern> concerns = new ArrayList<>();
        PayoutPause.PauseStatus status = pause.status(view);
        if (status.paused()) {
            concerns.addAll(causesOfPause(view, requireNonNull(status.reason()), requireNonNull(status.since())));
        }
        counted(
                        payouts.count(view, Payout.State.NEEDS_REVIEW),
                        "needs_review",
                        "without a result",
                        "state=needs_review")
                .ifPresent(concerns::add);
        counted(
                        payouts.count(view, PayoutConcern.REDIRECTED),
                        "changed",
                        "going to a new destination",
                        "concern=redirected")
                .ifPresent(concerns::add);
        counted(payouts.count(view, PayoutConcern.UNPAID), "failed", "failed or came back", "concern=unpaid")
                .ifPresent(concerns::add);
        if (approvals.areRequired()) {
            counted(
                            payouts.count(view, PayoutConcern.UNAPPROVED),
                            "unapproved",
                            "waiting for approval",
                            "concern=unapproved")
                    .ifPresent(concerns::add);
        }
        for (Id run : approvals.waitingRuns(view, MOST_UNAPPROVED_RUNS)) {
            concerns.add(new Concern("unapproved", "Run #" + run + " is waiting for approval", "/payout-runs/" + run));
        }
        for (PayoutRun run : runs.list(view, ListFilter.NONE, LATEST).data()) {
            if (run.waiting() || (run.state() == PayoutRun.State.HELD && !run.needsApproval())) {
                concerns.add(new Concern(
                        Words.of(run.state()), "Run #" + run.id() + " " + standing(run), "/payout-runs/" + run.id()));
            }
        }
        if (payouts.hasUnsentManual(view)) {
            concerns.add(new Concern("held", "Manual payouts are waiting to be sent", "/payouts?state=held"));
        }
        return concerns;
    }

    private static String standing(PayoutRun run) {
        if (run.waiting()) {
            return "is waiting for an import or a restatement";
        }
        return run.rail() == Rail.STRIPE ? "has not all gone to Stripe" : "has not gone to the bank";
    }

    /** A pause can have several causes, and each needs dealing with before it is lifted. */
    private List<Concern> causesOfPause(View view, String reason, Instant since) {
        List<Concern> causes = new ArrayList<>();
        Matcher report = FAILED_RECONCILIATION.matcher(reason);
        if (report.find()) {
            causes.add(new Concern(
                    "paused",
                    "All payouts are paused: a reconciliation failed",
                    "/reconciliations/" + report.group(1)));
        }
        restorations
                .latest(view)
                .filter(restore -> !restore.restoredAt().isBefore(since))
                .ifPresent(restore -> causes.add(new Concern(
                        "paused", "All payouts are paused: the ledger was restored", "/restores/" + restore.id())));
        return causes.isEmpty() ? List.of(new Concern("paused", "All payouts are paused", "/payouts", reason)) : causes;
    }

    private static Optional<Concern> counted(long payouts, String state, String what, String filter) {
        return payouts == 0
                ? Optional.empty()
                : Optional.of(new Concern(state, SHOW.count(payouts, "payout") + " " + what, "/payouts?" + filter));
    }
}
