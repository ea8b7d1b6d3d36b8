package prorata.console.catalogue;

import static prorata.console.page.Formats.SHOW;

import java.time.Duration;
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
import prorata.console.rule.ShownImpact;
import prorata.ledger.catalogue.CatalogueChange;
import prorata.ledger.catalogue.CatalogueChange.ChangeState;
import prorata.ledger.catalogue.CatalogueChanges;
import prorata.ledger.catalogue.ChangeReader;
import prorata.ledger.governance.Decision;
import prorata.ledger.governance.Governance;
import prorata.ledger.governance.Rule;
import prorata.ledger.restatement.Restatement;
import prorata.ledger.restatement.RestatementPreviews;
import prorata.ledger.restatement.Restatements;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Words;

@Controller
@RequestMapping("/catalogue/changes")
class ChangePages {
    record ChangeList(Page<CatalogueChange> changes, List<String> states) {}

    /**
     * @param correction what it would book, while it is open and reaches back to past sales
     * @param restatements the one that it began, once it has
     * @param mayDecide false for the proposer, unless the ledger needs no second person
     */
    record ChangePage(
            CatalogueChange change,
            Page<ShownDifference> differences,
            @Nullable ShownImpact correction,
            List<Restatement> restatements,
            int approvalsNeeded,
            Duration cooldown,
            boolean mayDecide,
            boolean mayApprove) {}

    private final Store store;
    private final CatalogueChanges changes;
    private final ChangeReader reader;
    private final Governance governance;
    private final RestatementPreviews previews;
    private final Restatements restatements;

    ChangePages(
            Store store,
            CatalogueChanges changes,
            ChangeReader reader,
            Governance governance,
            RestatementPreviews previews,
            Restatements restatements) {
        this.store = store;
        this.changes = changes;
        this.reader = reader;
        this.governance = governance;
        this.previews = previews;
        this.restatements = restatements;
    }

    @GetMapping
    @Requires(Scope.READ)
    ModelAndView changesPage(Form form, Paging paging) {
        Page<CatalogueChange> found =
                store.read(view -> reader.list(view, form.word("state", ChangeState.class), paging.newestFirst()));
        return Screen.of("catalogue/changes", new ChangeList(found, Words.all(ChangeState.class)));
    }

    @GetMapping("/{id}")
    @Requires(Scope.READ)
    ModelAndView changePage(Caller caller, @PathVariable Id id, Paging paging) {
        CatalogueChange change = store.read(view -> reader.get(view, id));
        boolean mayDecide = governance.mayDecide(change.proposedBy(), caller.principal());
        boolean willCorrect = change.restateFrom() != null
                && (change.state() == ChangeState.PROPOSED || change.state() == ChangeState.APPLYING);
        return Screen.of(
                "catalogue/change",
                new ChangePage(
                        change,
                        store.read(view -> reader.differences(view, id, paging)).map(ShownDifference::of),
                        willCorrect ? ShownImpact.of(previews.ofChange(id)) : null,
                        store.read(view -> restatements.list(view, null, id, Paging.first(1)))
                                .data(),
                        governance.approvalsNeeded(),
                        governance.cooldown(),
                        mayDecide,
                        mayDecide
                                && change.state() == ChangeState.PROPOSED
                                && change.approvals().stream()
                                        .map(Rule.Approval::principal)
                                        .noneMatch(caller.principal()::equals)));
    }

    @PostMapping("/{id}/approve")
    @Requires(Scope.APPROVE)
    ModelAndView approveChange(Caller caller, Form form, @PathVariable Id id, Paging paging) {
        return form.submit(
                () -> outcome(
                        form, "Approved.", changes.approve(form.call(), id).value()),
                () -> changePage(caller, id, paging));
    }

    @PostMapping("/{id}/reject")
    @Requires(Scope.APPROVE)
    ModelAndView rejectChange(Caller caller, Form form, @PathVariable Id id, Paging paging) {
        return form.submit(
                () -> outcome(
                        form,
                        "Rejected.",
                        changes.reject(form.call(), id, new Decision(form.required("reason")))
                                .value()),
                () -> changePage(caller, id, paging));
    }

    @PostMapping("/{id}/activate")
    @Requires(Scope.APPROVE)
    ModelAndView activateChange(Caller caller, Form form, @PathVariable Id id, Paging paging) {
        return form.submit(
                () -> outcome(
                        form,
                        "Activated.",
                        changes.activate(form.call(), id, new Decision(form.required("reason")))
                                .value()),
                () -> changePage(caller, id, paging));
    }

    /** Goes to the change's page, and says what comes next. */
    static ModelAndView outcome(Form form, String deed, CatalogueChange change) {
        return form.done(
                "/catalogue/changes/" + change.id(),
                change.unchanged() == change.items()
                        ? "Nothing differs from the catalogue, so there is nothing to approve."
                        : deed
                                + switch (change.state()) {
                                    case PROPOSED -> " It now waits for someone else's approval.";
                                    case APPLYING ->
                                        change.activatesAt() == null
                                                ? " Its items are being added."
                                                : " Its new splits start on " + SHOW.time(change.activatesAt())
                                                        + " UTC; the rest is in force.";
                                    case APPLIED -> " It is now in force.";
                                    case REJECTED -> "";
                                });
    }
}
