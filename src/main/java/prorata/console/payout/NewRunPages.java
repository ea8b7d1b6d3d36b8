package prorata.console.payout;

import static java.util.Objects.requireNonNullElse;
import static prorata.console.page.Formats.SHOW;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.books.period.Period;
import prorata.books.period.Periods;
import prorata.console.page.AssetChoice;
import prorata.console.page.Destinations;
import prorata.console.page.Form;
import prorata.console.page.Preview;
import prorata.console.page.Screen;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entries;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Rail;
import prorata.ledger.payee.RailUse;
import prorata.ledger.payout.PayoutPause;
import prorata.ledger.payoutrun.PayoutRun;
import prorata.ledger.payoutrun.PayoutRunRequest;
import prorata.ledger.payoutrun.PayoutRuns;
import prorata.money.Asset;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.bank.BankDetails;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Words;

/** The list of runs, with the form that previews and starts one. */
@Controller
@RequestMapping("/payout-runs")
class NewRunPages {
    private static final Paging LATEST_PERIODS = Paging.first(20).newestFirst();

    /**
     * @param periods the latest that have closed
     * @param rail the one that the form shows
     */
    record RunList(
            Page<ShownRun> runs,
            AssetChoice assets,
            List<Period> periods,
            List<RailUse> rails,
            String rail,
            @Nullable Preview<PayoutRun> preview,
            boolean lacksSetup,
            PayoutPause.PauseStatus pause) {}

    private final Store store;
    private final Assets assets;
    private final Entries entries;
    private final PayoutRuns runs;
    private final Payees payees;
    private final PayoutPause pause;
    private final Periods periods;
    private final RunSetup setup;

    NewRunPages(
            Store store,
            Assets assets,
            Entries entries,
            PayoutRuns runs,
            Payees payees,
            PayoutPause pause,
            Periods periods,
            RunSetup setup) {
        this.store = store;
        this.assets = assets;
        this.entries = entries;
        this.runs = runs;
        this.payees = payees;
        this.pause = pause;
        this.periods = periods;
        this.setup = setup;
    }

    @GetMapping
    @Requires(Scope.READ)
    ModelAndView runsPage(Form form, Paging paging) {
        return list(form, paging, null);
    }

    @PostMapping
    @Requires(Scope.PAYOUT)
    ModelAndView startRun(Form form, Paging paging) {
        return form.submit(
                () -> {
                    PayoutRunRequest request = PayoutRunRequest.of(
                                    form.required("asset"), form.read("period", Id::parse))
                            .onRail(railOf(form))
                            .withMinimum(form.amount("minimum"))
                            .withFee(form.amount("fee"))
                            .withReference(form.text("reference"));
                    if (!Preview.isConfirmed(form, request)) {
                        return list(
                                form,
                                paging,
                                Preview.of(
                                        request,
                                        runs.start(form.dryRun(), request).value()));
                    }
                    PayoutRun run = runs.start(form.call(), request).value();
                    return form.done("/payout-runs/" + run.id(), started(form, run));
                },
                () -> list(form, paging, null));
    }

    private @Nullable Rail railOf(Form form) {
        Asset asset = store.read(view -> assets.get(view, form.required("asset")));
        Rail rail = store.read(view -> RailChoice.of(payees.railUses(view, asset), asset))
                .in(form);
        if (rail != null && !rail.carries(asset)) {
            throw BankDetails.invalid(Destinations.nameOf(rail) + " cannot pay " + asset.code()
                    + ". Choose another asset, or another way to pay.");
        }
        return rail;
    }

    private ModelAndView list(Form form, Paging paging, @Nullable Preview<PayoutRun> preview) {
        return Screen.of("payouts/runs", store.read(view -> {
            AssetChoice offered = AssetChoice.of(view, assets, entries, null);
            RailChoice rails = Optional.ofNullable(offered.chosen())
                    .map(code -> assets.get(view, code))
                    .map(asset -> RailChoice.of(payees.railUses(view, asset), asset))
                    .orElse(RailChoice.NONE);
            Rail rail = preview == null ? rails.obvious() : preview.outcome().rail();
            return new RunList(
                    runs.list(view, ListFilter.NONE, paging.newestFirst()).map(ShownRun::of),
                    offered,
                    periods.list(view, LATEST_PERIODS).data().stream()
                            .filter(period -> period.state() == Period.State.CLOSED)
                            .toList(),
                    rails.offered(),
                    requireNonNullElse(form.text("rail"), rail == null ? RailChoice.PLAIN : Words.of(rail)),
                    preview,
                    preview != null && setup.isMissing(view, rail),
                    pause.status(view));
        }));
    }

    private static String started(Form form, PayoutRun run) {
        return run.state() == PayoutRun.State.HOLDING
                ? "The run has started."
                : "Held " + form.money(run.amount(), run.asset()) + " in " + SHOW.count(run.payouts(), "payout") + ".";
    }
}
