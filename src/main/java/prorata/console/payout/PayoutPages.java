package prorata.console.payout;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.ledger.payee.Payees;
import prorata.ledger.payout.Approvals;
import prorata.ledger.payout.Payout;
import prorata.ledger.payout.PayoutConcern;
import prorata.ledger.payout.PayoutNote;
import prorata.ledger.payout.PayoutOutcome;
import prorata.ledger.payout.PayoutPause;
import prorata.ledger.payout.Payouts;
import prorata.ledger.payoutrun.RunOutcomes;
import prorata.ledger.payoutrun.RunResults;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Batch;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Words;
import prorata.platform.workflow.HistoryEvent;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

@Controller
@RequestMapping("/payouts")
class PayoutPages {
    record PayoutList(
            Page<Payout> payouts,
            LastPayments lastPayments,
            List<String> states,
            @Nullable PayoutConcern concern,
            PayoutPause.PauseStatus pause) {}

    /** @param holder who may not approve it; null unless it waits for an approval of its own */
    record PayoutPage(
            Payout payout,
            List<HistoryEvent> history,
            boolean takesResult,
            LastPayments lastPayments,
            boolean keepsFormerDetails,
            @Nullable Name holder) {}

    private final Store store;
    private final Payouts payouts;
    private final PayoutPause pause;
    private final RunOutcomes outcomes;
    private final Payees payees;
    private final Approvals approvals;

    PayoutPages(
            Store store, Payouts payouts, PayoutPause pause, RunOutcomes outcomes, Payees payees, Approvals approvals) {
        this.store = store;
        this.payouts = payouts;
        this.pause = pause;
        this.outcomes = outcomes;
        this.payees = payees;
        this.approvals = approvals;
    }

    @GetMapping
    @Requires(value = Scope.READ, orOwnPayee = true)
    ModelAndView payoutsPage(Caller caller, Form form, Paging paging) {
        Payouts.Criteria criteria = new Payouts.Criteria(
                caller.narrow(form.read("payee", Name::new)), form.word("state", Payout.State.class), null);
        PayoutConcern concern = caller.has(Scope.READ) ? form.word("concern", PayoutConcern.class) : null;
        return Screen.of("payouts/list", store.read(view -> {
            Page<Payout> listed = concern == null
                    ? payouts.listFor(view, caller, criteria, ListFilter.NONE, paging.newestFirst())
                    : payouts.concerning(view, concern, form.read("run", Id::parse), paging.newestFirst());
            return new PayoutList(
                    listed,
                    LastPayments.of(view, payees, listed.data()),
                    Words.all(Payout.State.class),
                    concern,
                    pause.status(view));
        }));
    }

    @GetMapping("/{id}")
    @Requires(value = Scope.READ, orOwnPayee = true)
    ModelAndView payoutPage(Caller caller, @PathVariable Id id) {
        return Screen.of("payouts/payout", store.read(view -> {
            Payout payout = payouts.getFor(view, caller, id);
            return new PayoutPage(
                    payout,
                    payouts.historyFor(view, caller, id),
                    payout.canBeResolved() || BankResults.awaitsBank(payout),
                    LastPayments.of(view, payees, List.of(payout)),
                    payout.state() == Payout.State.HELD && payouts.keepsFormerDetails(view, payout),
                    payout.needsApproval() != null && payout.run() == null ? approvals.holder(view, payout) : null);
        }));
    }

    @PostMapping("/{id}/approve")
    @Requires(Scope.APPROVE)
    ModelAndView approve(Caller caller, Form form, @PathVariable Id id) {
        return change(
                caller,
                form,
                id,
                () -> payouts.approve(form.call(), id, note(form).providerKey()).in(store),
                "Approved.");
    }

    @PostMapping("/{id}/complete")
    @Requires(Scope.PAYOUT)
    ModelAndView complete(Caller caller, Form form, @PathVariable Id id) {
        return change(caller, form, id, () -> resolve(form, id, PayoutOutcome.COMPLETED), "Recorded as paid.");
    }

    @PostMapping("/{id}/fail")
    @Requires(Scope.PAYOUT)
    ModelAndView fail(Caller caller, Form form, @PathVariable Id id) {
        return change(
                caller,
                form,
                id,
                () -> resolve(form, id, PayoutOutcome.FAILED),
                "Recorded as failed. The money is back with the payee.");
    }

    @PostMapping("/{id}/cancel")
    @Requires(Scope.PAYOUT)
    ModelAndView cancel(Caller caller, Form form, @PathVariable Id id) {
        return change(
                caller,
                form,
                id,
                () -> payouts.cancel(form.call(), id, note(form)).in(store),
                "Cancelled. The money is back with the payee.");
    }

    @PostMapping("/{id}/return")
    @Requires(Scope.PAYOUT)
    ModelAndView markReturned(Caller caller, Form form, @PathVariable Id id) {
        return change(
                caller,
                form,
                id,
                () -> payouts.markReturned(form.call(), id, note(form)).in(store),
                "Recorded as returned. The money is back with the payee.");
    }

    @PostMapping("/{id}/retry")
    @Requires(Scope.PAYOUT)
    ModelAndView retry(Caller caller, Form form, @PathVariable Id id) {
        return change(caller, form, id, () -> payouts.retry(form.call(), id).in(store), "The money is held again.");
    }

    @PostMapping("/pause")
    @Requires(Scope.ADMIN)
    ModelAndView pauseAll(Caller caller, Form form, Paging paging) {
        return form.submit(
                () -> {
                    pause.pause(form.call(), new PayoutPause.PauseRequest(form.required("reason")))
                            .in(store);
                    return form.done("/payouts", "Paused.");
                },
                () -> payoutsPage(caller, form, paging));
    }

    @PostMapping("/resume")
    @Requires(Scope.ADMIN)
    ModelAndView resumeAll(Form form) {
        pause.resume(form.call()).in(store);
        return form.done("/payouts", "Payouts have resumed.");
    }

    /** It names the attempt that the page showed, so that a tab left open cannot act on a later one. */
    private static PayoutNote note(Form form) {
        if (form.text("provider_key") == null) {
            throw Refusal.malformed(
                    "The form did not say which attempt it is about. Check the payout below, and send it again.");
        }
        return new PayoutNote(form.text("reference"), form.text("reason"), form.text("provider_key"));
    }

    /** A run's payout takes its result as a line of the run's results would give it. */
    private void resolve(Form form, Id id, PayoutOutcome outcome) {
        Payout payout = store.read(view -> payouts.get(view, id));
        PayoutNote note = note(form);
        if (payout.method() != Payout.Method.RUN) {
            payouts.resolve(form.call(), id, outcome, note).in(store);
            return;
        }
        RunResults one = new RunResults(List.of(RunResults.RunResult.of(id, outcome, note)));
        Batch.Result result = outcomes.record(form.call(), requireNonNull(payout.run()), one)
                .value()
                .results()
                .get(0);
        if (result.code() != null) {
            throw new Refusal(result.code(), requireNonNull(result.detail()));
        }
    }

    private ModelAndView change(Caller caller, Form form, Id id, Runnable change, String notice) {
        return form.submit(
                () -> {
                    try {
                        change.run();
                    } catch (Refusal refusal) {
                        throw refusal.code() == Code.STALE_ATTEMPT ? stale() : refusal;
                    }
                    return form.done("/payouts/" + id, notice);
                },
                () -> payoutPage(caller, id));
    }

    private static Refusal stale() {
        return new Refusal(
                Code.STALE_ATTEMPT,
                "Nothing was changed: the payout has been retried since you opened its page. Read its history below,"
                        + " and send the form again only if it is meant for the latest attempt.");
    }
}
