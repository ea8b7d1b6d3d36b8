package prorata.console.stripe;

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
import prorata.intake.stripe.SkippedCharge;
import prorata.intake.stripe.StripeEvent;
import prorata.intake.stripe.StripeEvent.StripeEventState;
import prorata.intake.stripe.StripeEvents;
import prorata.ledger.payout.PayoutWork;
import prorata.ledger.payout.WorkQueue;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.mail.Mailer;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.stripe.StripeSettings;
import prorata.platform.value.Id;
import prorata.platform.web.Api;
import prorata.rails.stripe.StripeTransfer;
import prorata.rails.stripe.StripeTransfer.StripeTransferState;
import prorata.rails.stripe.StripeTransfers;

@Controller
@RequestMapping("/stripe")
class StripePages {
    private static final Paging LATEST = Paging.first(10).newestFirst();

    /** @param endpoint what to give Stripe: all of it, or its path if the public address is not known */
    record Setup(boolean hasKey, boolean takesEvents, boolean isTest, String endpoint) {}

    record StripePage(
            Setup setup,
            boolean payoutsWait,
            @Nullable String failure,
            List<StripeTransfer> unrecorded,
            Page<StripeEvent> failed,
            Page<StripeEvent> events,
            Page<SkippedCharge> skipped,
            Page<StripeTransfer> transfers) {}

    record EventsPage(Page<StripeEvent> events, List<StripeEventState> states) {}

    record SkippedPage(Page<SkippedCharge> skipped) {}

    record TransfersPage(Page<StripeTransfer> transfers) {}

    private final Store store;
    private final StripeEvents events;
    private final StripeTransfers transfers;
    private final PayoutWork work;
    private final Setup setup;

    StripePages(
            Store store,
            StripeSettings settings,
            StripeEvents events,
            StripeTransfers transfers,
            PayoutWork work,
            Mailer mailer) {
        this.store = store;
        this.events = events;
        this.transfers = transfers;
        this.work = work;
        this.setup = new Setup(
                settings.hasKey(),
                settings.takesEvents(),
                settings.isTest(),
                mailer.link(Api.STRIPE_EVENTS).orElse(Api.STRIPE_EVENTS));
    }

    @GetMapping
    @Requires(Scope.READ)
    ModelAndView stripePage() {
        return Screen.of(
                "stripe/overview",
                store.read(view -> new StripePage(
                        setup,
                        work.hasAny(view, WorkQueue.STRIPE),
                        setup.hasKey() ? transfers.failure(view).orElse(null) : null,
                        transfers
                                .list(view, StripeTransferState.UNRECORDED, LATEST)
                                .data(),
                        events.list(view, StripeEventState.FAILED, LATEST),
                        events.list(view, null, LATEST),
                        events.skipped(view, LATEST),
                        transfers.list(view, null, LATEST))));
    }

    @GetMapping("/events")
    @Requires(Scope.READ)
    ModelAndView eventsPage(Form form, Paging paging) {
        StripeEventState state = form.word("state", StripeEventState.class);
        return Screen.of(
                "stripe/events",
                new EventsPage(
                        store.read(view -> events.list(view, state, paging.newestFirst())),
                        List.of(StripeEventState.values())));
    }

    @GetMapping("/events/{id}")
    @Requires(Scope.READ)
    ModelAndView eventPage(@PathVariable Id id) {
        return Screen.of("stripe/event", store.read(view -> events.get(view, id)));
    }

    @GetMapping("/skipped-charges")
    @Requires(Scope.READ)
    ModelAndView skippedPage(Paging paging) {
        return Screen.of(
                "stripe/skipped", new SkippedPage(store.read(view -> events.skipped(view, paging.newestFirst()))));
    }

    @GetMapping("/transfers")
    @Requires(Scope.READ)
    ModelAndView transfersPage(Paging paging) {
        return Screen.of(
                "stripe/transfers",
                new TransfersPage(store.read(view -> transfers.list(view, null, paging.newestFirst()))));
    }

    @PostMapping("/events/{id}/retry")
    @Requires(Scope.ADJUST)
    ModelAndView retryEvent(Form form, @PathVariable Id id) {
        return form.submit(
                () -> {
                    events.retry(form.call(), id).in(store);
                    return form.done("/stripe/events/" + id, "Trying it again. Reload this page in a moment.");
                },
                () -> eventPage(id));
    }

    @PostMapping("/events/{id}/dismiss")
    @Requires(Scope.ADJUST)
    ModelAndView dismissEvent(Form form, @PathVariable Id id) {
        return form.submit(
                () -> {
                    events.dismiss(form.call(), id, new StripeEvent.StripeEventDismissal(form.required("reason")))
                            .in(store);
                    return form.done("/stripe", "Dismissed. It will not be tried again.");
                },
                () -> eventPage(id));
    }

    @PostMapping("/transfers/{id}/dismiss")
    @Requires(Scope.ADJUST)
    ModelAndView dismissTransfer(Form form, @PathVariable Id id) {
        return form.submit(
                () -> {
                    transfers
                            .dismiss(
                                    form.call(),
                                    id,
                                    new StripeTransfer.StripeTransferDismissal(form.required("reason")))
                            .in(store);
                    return form.done("/stripe", "Dismissed. It no longer holds up payouts.");
                },
                this::stripePage);
    }
}
