package prorata.console.sale;

import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.intake.importing.ImportedEntries;
import prorata.ledger.clawback.Clawback;
import prorata.ledger.clawback.Clawbacks;
import prorata.ledger.clawback.Correction;
import prorata.ledger.clawback.CorrectionReader;
import prorata.ledger.clawback.Reversal;
import prorata.ledger.clawback.ReversalRequest;
import prorata.ledger.clawback.Reversals;
import prorata.ledger.journal.Entries;
import prorata.ledger.journal.EntryKind;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;

@Controller
class RefundPages {
    record RefundPage(ShownRefund refund, @Nullable Reversal reversal, Page<Correction> corrections, boolean summary) {
        public @Nullable Original original() {
            return Original.of(refund.clawback().origin());
        }
    }

    private final Store store;
    private final Clawbacks clawbacks;
    private final Reversals reversals;
    private final Entries entries;
    private final ImportedEntries imported;
    private final CorrectionReader corrections;

    RefundPages(
            Store store,
            Clawbacks clawbacks,
            Reversals reversals,
            Entries entries,
            ImportedEntries imported,
            CorrectionReader corrections) {
        this.store = store;
        this.clawbacks = clawbacks;
        this.reversals = reversals;
        this.entries = entries;
        this.imported = imported;
        this.corrections = corrections;
    }

    @GetMapping("/clawbacks")
    @Requires(Scope.READ)
    ModelAndView refundsPage(Form form, Paging paging) {
        Id importId = form.read("import", Id::parse);
        return Screen.of("sales/refunds", store.browse(view -> {
            Page<Clawback> found = importId == null
                    ? clawbacks.list(view, null, form.listFilter(), paging.newestFirst())
                    : imported.refunds(view, importId, paging);
            return found.map(clawback -> ShownRefund.of(view, reversals, entries, clawback));
        }));
    }

    @GetMapping("/clawbacks/{id}")
    @Requires(Scope.READ)
    ModelAndView refundPage(@PathVariable Id id) {
        return Screen.of("sales/refund", store.read(view -> {
            ShownRefund refund = ShownRefund.of(view, reversals, entries, clawbacks.get(view, id));
            return new RefundPage(
                    refund,
                    refund.fate() == null ? null : reversals.of(view, id),
                    corrections.list(view, id, null, SalePages.LATEST_CORRECTIONS),
                    imported.isSummary(view, id));
        }));
    }

    @PostMapping("/clawbacks/{id}/reversal")
    @Requires({Scope.WRITE, Scope.ADJUST})
    ModelAndView reverse(Form form, @PathVariable Id id) {
        return form.submit(
                () -> {
                    Reversal reversal = reversals
                            .reverse(form.call(), id, ReversalRequest.because(form.required("reason")))
                            .value();
                    return form.done(
                            "/clawbacks/" + id,
                            "Gave " + form.money(reversal.amount(), reversal.asset()) + " back to the payees.");
                },
                () -> refundPage(id));
    }

    /** An undo's entry does not say whether its subject is a sale or a refund. */
    @GetMapping("/undone/{id}")
    @Requires(Scope.READ)
    ModelAndView undone(@PathVariable Id id) {
        boolean isRefund = store.read(view -> entries.get(view, id)).kind() == EntryKind.CLAWBACK;
        return Screen.redirect((isRefund ? "/clawbacks/" : "/sales/") + id);
    }
}
