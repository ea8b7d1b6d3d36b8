package prorata.console.payout;

import static prorata.console.page.Formats.SHOW;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.LocalDate;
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
import prorata.console.page.Days;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.ledger.payee.Payees;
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
import prorata.ledger.payoutrun.PayoutRuns;
import prorata.ledger.payoutrun.RunOutcomes;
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

    private static final String FILE_IS_READY =
            "The file is ready. If it does not download by itself, use the button below.";

    /**
     * @param toCheck what someone should look at before the export
     * @param executeOn the day that its file names
     */
    record RunPage(
            ShownRun shown,
            Page<Payout> payouts,
            List<Check> toCheck,
            LastPayments lastPayments,
            boolean lacksSetup,
            @Nullable LocalDate executeOn,
            PayoutPause.PauseStatus pause,
            Page<RetriedPayout> retried) {
        /** A notice is shown once, so a reload does not download the file again. */
        public boolean followsExport(@Nullable String notice) {
            return FILE_IS_READY.equals(notice);
        }
    }

    record Check(PayoutConcern concern, Page<Payout> payouts) {}

    record RetriedList(PayoutRun run, Page<RetriedPayout> retried) {}

    private final Store store;
    private final PayoutRuns runs;
    private final Payouts payouts;
    private final Payees payees;
    private final PayoutPause pause;
    private final BankFiles files;
    private final RunSetup setup;
    private final RunOutcomes outcomes;
    private final BankResults results;
    private final ResultFiles resultFiles;

    RunPages(
            Store store,
            PayoutRuns runs,
            Payouts payouts,
            Payees payees,
            PayoutPause pause,
            BankFiles files,
            RunSetup setup,
            RunOutcomes outcomes,
            BankResults results,
            ResultFiles resultFiles) {
        this.store = store;
        this.runs = runs;
        this.payouts = payouts;
        this.payees = payees;
        this.pause = pause;
        this.files = files;
        this.setup = setup;
        this.outcomes = outcomes;
        this.results = results;
        this.resultFiles = resultFiles;
    }

    @GetMapping("/{id}")
    @Requires(Scope.READ)
    ModelAndView runPage(Caller caller, @PathVariable Id id, Form form, Paging paging) {
        Payouts.Criteria criteria = new Payouts.Criteria(null, form.word("state", Payout.State.class), id);
        return Screen.of("payouts/run", store.read(view -> {
            ShownRun run = ShownRun.of(runs.get(view, id));
            Page<Payout> listed = payouts.listFor(view, caller, criteria, ListFilter.NONE, paging);
            List<Check> toCheck = run.held() == 0 ? List.of() : toCheck(view, id);
            List<Payout> all = Stream.concat(Stream.of(listed), toCheck.stream().map(Check::payouts))
                    .flatMap(page -> page.data().stream())
                    .toList();
            return new RunPage(
                    run,
                    listed,
                    toCheck,
                    LastPayments.of(view, payees, all),
                    run.run().state() == PayoutRun.State.HELD
                            && setup.isMissing(view, run.run().rail()),
                    files.executeOn(view, id).orElse(null),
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

    @PostMapping("/{id}/approve")
    @Requires(Scope.APPROVE)
    ModelAndView approveRun(Caller caller, Form form, @PathVariable Id id, Paging paging) {
        return form.submit(
                () -> {
                    runs.approve(form.call(), id).in(store);
                    return form.done("/payout-runs/" + id, "Approved.");
                },
                () -> runPage(caller, id, form, paging));
    }

    @PostMapping("/{id}/export")
    @Requires(Scope.PAYOUT)
    ModelAndView exportRun(Caller caller, Form form, @PathVariable Id id, Paging paging) {
        return form.submit(
                () -> {
                    ExportOptions options = new ExportOptions(
                            form.read("execute_on", "Day of payment", Days::parse), form.text("version"));
                    Form.calling("execute_on", "The day of payment", () -> files.export(form.call(), id, options));
                    return form.done("/payout-runs/" + id, FILE_IS_READY);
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
                () -> {
                    PayoutNote note = new PayoutNote(form.text("reference"), form.text("reason"), null);
                    if (Words.parse(PayoutOutcome.class, form.required("outcome")) == PayoutOutcome.FAILED) {
                        return report(form, id, results.failAll(form.call(), id, note));
                    }
                    outcomes.complete(form.call(), id, note);
                    return form.done("/payout-runs/" + id, "The rest are recorded as paid.");
                },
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
}
