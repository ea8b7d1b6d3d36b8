package prorata.console.payout;

import static prorata.console.page.Formats.SHOW;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.servlet.ModelAndView;
import prorata.books.period.Period;
import prorata.books.period.Periods;
import prorata.console.page.AssetChoice;
import prorata.console.page.Form;
import prorata.console.page.Preview;
import prorata.console.page.Screen;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entries;
import prorata.ledger.payout.Payout;
import prorata.ledger.payout.PayoutConcern;
import prorata.ledger.payout.PayoutNote;
import prorata.ledger.payout.PayoutOutcome;
import prorata.ledger.payout.PayoutPause;
import prorata.ledger.payout.Payouts;
import prorata.ledger.payout.RetriedPayout;
import prorata.ledger.payoutrun.BankFiles;
import prorata.ledger.payoutrun.ExportOptions;
import prorata.ledger.payoutrun.PayoutRun;
import prorata.ledger.payoutrun.PayoutRunRequest;
import prorata.ledger.payoutrun.PayoutRuns;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Words;
import prorata.rails.results.ResultFiles;
import prorata.rails.results.ResultRemark;
import prorata.rails.results.ResultsReport;
import prorata.refusal.Refusal;

@Controller
@RequestMapping("/payout-runs")
class RunPages {
    private static final Paging A_FEW = Paging.first(20);

    /** @param periods the latest that have closed */
    record RunList(
            Page<ShownRun> runs,
            AssetChoice assets,
            List<Period> periods,
            @Nullable Preview<PayoutRun> preview,
            PayoutPause.PauseStatus pause) {}

    /** @param toCheck what someone should look at before the export */
    record RunPage(
            ShownRun shown,
            Page<Payout> payouts,
            List<Check> toCheck,
            PayoutPause.PauseStatus pause,
            Page<RetriedPayout> retried) {}

    record Check(PayoutConcern concern, Page<Payout> payouts) {}

    record RetriedList(PayoutRun run, Page<RetriedPayout> retried) {}

    private final Store store;
    private final Assets assets;
    private final Entries entries;
    private final PayoutRuns runs;
    private final Payouts payouts;
    private final PayoutPause pause;
    private final BankFiles files;
    private final BankResults results;
    private final ResultFiles resultFiles;
    private final Periods periods;

    RunPages(
            Store store,
            Assets assets,
            Entries entries,
            PayoutRuns runs,
            Payouts payouts,
            PayoutPause pause,
            BankFiles files,
            BankResults results,
            ResultFiles resultFiles,
            Periods periods) {
        this.store = store;
        this.assets = assets;
        this.entries = entries;
        this.runs = runs;
        this.payouts = payouts;
        this.pause = pause;
        this.files = files;
        this.results = results;
        this.resultFiles = resultFiles;
        this.periods = periods;
    }

    @GetMapping
    @Requires(Scope.READ)
    ModelAndView runsPage(Paging paging) {
        return list(paging, null);
    }

    @PostMapping
    @Requires(Scope.PAYOUT)
    ModelAndView startRun(Form form, Paging paging) {
        return form.submit(
                () -> {
                    PayoutRunRequest request = new PayoutRunRequest(
                            form.required("asset"),
                            null,
                            form.read("period", Id::parse),
                            form.amount("minimum"),
                            form.amount("fee"),
                            form.text("reference"),
                            null,
                            null,
                            null);
                    if (!Preview.isConfirmed(form, request)) {
                        return list(
                                paging,
                                Preview.of(
                                        request,
                                        runs.start(form.dryRun(), request).value()));
                    }
                    PayoutRun run = runs.start(form.call(), request).value();
                    return form.done("/payout-runs/" + run.id(), started(form, run));
                },
                () -> list(paging, null));
    }

    @GetMapping("/{id}")
    @Requires(Scope.READ)
    ModelAndView runPage(Caller caller, @PathVariable Id id, Form form, Paging paging) {
        Payouts.Criteria criteria = new Payouts.Criteria(null, form.word("state", Payout.State.class), id);
        return Screen.of("payouts/run", store.read(view -> {
            ShownRun run = ShownRun.of(runs.get(view, id));
            return new RunPage(
                    run,
                    payouts.listFor(view, caller, criteria, ListFilter.NONE, paging),
                    run.held() == 0 ? List.of() : toCheck(view, id),
                    pause.status(view),
                    runs.retried(view, id, A_FEW));
        }));
    }

    @GetMapping("/{id}/retried")
    @Requires(Scope.READ)
    ModelAndView retriedPage(@PathVariable Id id, Paging paging) {
        return Screen.of(
                "payouts/retried",
                store.read(view -> new RetriedList(runs.get(view, id), runs.retried(view, id, paging))));
    }

    @PostMapping("/{id}/export")
    @Requires(Scope.PAYOUT)
    ModelAndView exportRun(Caller caller, Form form, @PathVariable Id id, Paging paging) {
        return form.submit(
                () -> {
                    files.export(form.call(), id, ExportOptions.NONE);
                    return form.done("/payout-runs/" + id, "The file is ready. Download it and give it to the bank.");
                },
                () -> runPage(caller, id, form, paging));
    }

    /** A POST like the API's, because it makes the same checks, and finishes an export that was cut short. */
    @PostMapping("/{id}/file")
    @Requires(Scope.PAYOUT)
    void downloadRun(Form form, @PathVariable Id id, HttpServletResponse response) throws IOException {
        files.export(form.call(), id, ExportOptions.NONE);
        files.send(id, response);
    }

    @PostMapping("/{id}/results")
    @Requires(Scope.PAYOUT)
    ModelAndView recordAll(Caller caller, Form form, @PathVariable Id id, Paging paging) {
        return form.submit(
                () -> report(
                        form,
                        id,
                        results.recordAll(
                                form.call(),
                                id,
                                Words.parse(PayoutOutcome.class, form.required("outcome")),
                                new PayoutNote(form.text("reference"), form.text("reason"), null))),
                () -> runPage(caller, id, form, paging));
    }

    @PostMapping("/{id}/results-file")
    @Requires(Scope.PAYOUT)
    ModelAndView recordFile(
            Caller caller, Form form, @PathVariable Id id, @RequestParam MultipartFile file, Paging paging) {
        return form.submit(
                () -> report(
                        form,
                        id,
                        resultFiles
                                .record(Call.by(caller), id, file::getInputStream)
                                .value()),
                () -> runPage(caller, id, form, paging));
    }

    private ModelAndView list(Paging paging, @Nullable Preview<PayoutRun> preview) {
        return Screen.of(
                "payouts/runs",
                store.read(view -> new RunList(
                        runs.list(view, ListFilter.NONE, paging.newestFirst()).map(ShownRun::of),
                        AssetChoice.of(view, assets, entries, null),
                        periods.list(view, A_FEW.newestFirst()).data().stream()
                                .filter(period -> period.state() == Period.State.CLOSED)
                                .toList(),
                        preview,
                        pause.status(view))));
    }

    private static ModelAndView report(Form form, Id run, ResultsReport report) {
        List<String> refusals = report.remarks().stream()
                .filter(remark -> remark.cause() != ResultRemark.Cause.REPEATED)
                .map(remark -> remark.detail() + " (" + remark.place() + ")")
                .toList();
        return report(
                form, run, new BankResults.Tally(report.recorded(), report.repeated(), report.notApplied(), refusals));
    }

    private static ModelAndView report(Form form, Id run, BankResults.Tally tally) {
        String done = "Recorded " + SHOW.count(tally.recorded(), "result")
                + (tally.known() == 0 ? "." : "; " + SHOW.number(tally.known()) + " had been recorded before.");
        if (!tally.refusals().isEmpty()) {
            throw Refusal.invalidState(done + " Refused " + SHOW.number(tally.refused()) + ": "
                    + tally.refusals().stream().limit(10).collect(Collectors.joining(" ")));
        }
        return form.done("/payout-runs/" + run, done);
    }

    private List<Check> toCheck(View view, Id run) {
        return Stream.of(PayoutConcern.REDIRECTED, PayoutConcern.IN_DEBT)
                .map(concern -> new Check(concern, payouts.concerning(view, concern, run, A_FEW)))
                .filter(check -> !check.payouts().data().isEmpty())
                .toList();
    }

    private static String started(Form form, PayoutRun run) {
        return run.state() == PayoutRun.State.HOLDING
                ? "The run has started."
                : "Held " + form.money(run.amount(), run.asset()) + " in " + SHOW.count(run.payouts(), "payout") + ".";
    }
}
