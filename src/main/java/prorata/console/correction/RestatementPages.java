package prorata.console.correction;

import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.Screen;
import prorata.ledger.clawback.Correction;
import prorata.ledger.clawback.CorrectionReader;
import prorata.ledger.journal.Entries;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.Journal;
import prorata.ledger.restatement.Restatement;
import prorata.ledger.restatement.Restatements;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;

@Controller
class RestatementPages {
    /** @param newestEntry where it would end, if nothing more were posted */
    record RestatementPage(Restatement restatement, Id newestEntry, Page<Restatement.PayeeCorrection> payees) {}

    record CorrectionList(Restatement restatement, Page<Correction> corrections) {}

    /** @param corrected the entry of the sale, or of the refund with no known sale */
    record CorrectionPage(
            Correction correction,
            Entry corrected,
            @Nullable Restatement restatement) {}

    private final Store store;
    private final Restatements restatements;
    private final CorrectionReader corrections;
    private final Journal journal;
    private final Entries entries;

    RestatementPages(
            Store store, Restatements restatements, CorrectionReader corrections, Journal journal, Entries entries) {
        this.store = store;
        this.restatements = restatements;
        this.corrections = corrections;
        this.journal = journal;
        this.entries = entries;
    }

    @GetMapping("/restatements")
    @Requires(Scope.READ)
    ModelAndView restatementsPage(Paging paging) {
        return Screen.of(
                "corrections/restatements",
                store.read(view -> restatements.list(view, null, null, paging.newestFirst())));
    }

    @GetMapping("/restatements/{id}")
    @Requires(Scope.READ)
    ModelAndView restatementPage(@PathVariable Id id, Paging paging, HttpServletResponse response) {
        RestatementPage page = store.read(view -> new RestatementPage(
                restatements.get(view, id), journal.head(view).id(), restatements.payees(view, id, paging)));
        if (page.restatement().finishedAt() == null) {
            response.setHeader("Refresh", "2");
        }
        return Screen.of("corrections/restatement", page);
    }

    @GetMapping("/restatements/{id}/corrections")
    @Requires(Scope.READ)
    ModelAndView correctionsPage(@PathVariable Id id, Paging paging) {
        return Screen.of(
                "corrections/list",
                store.browse(view ->
                        new CorrectionList(restatements.get(view, id), corrections.list(view, null, id, paging))));
    }

    @GetMapping("/corrections/{id}")
    @Requires(Scope.READ)
    ModelAndView correctionPage(@PathVariable Id id) {
        return Screen.of("corrections/correction", store.read(view -> {
            Correction correction = corrections.get(view, id);
            return new CorrectionPage(
                    correction,
                    entries.get(view, correction.corrects()),
                    correction.restatement() == null ? null : restatements.get(view, correction.restatement()));
        }));
    }
}
