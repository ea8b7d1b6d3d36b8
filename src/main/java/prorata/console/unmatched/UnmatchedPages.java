package prorata.console.unmatched;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.stream.Stream;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.console.rule.TermsDraft;
import prorata.intake.importing.Unmatched;
import prorata.intake.importing.UnmatchedQueue;
import prorata.ledger.catalogue.Catalogue;
import prorata.ledger.catalogue.CatalogueChange;
import prorata.ledger.catalogue.CatalogueChanges;
import prorata.ledger.catalogue.ChangePlan;
import prorata.ledger.catalogue.ChangeReader;
import prorata.ledger.catalogue.ChangeRequest;
import prorata.ledger.catalogue.Item;
import prorata.ledger.catalogue.ItemKey;
import prorata.ledger.catalogue.Splits;
import prorata.ledger.governance.Governance;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

@Controller
@RequestMapping("/unmatched")
class UnmatchedPages {
    record Queue(Page<Unmatched> identifiers, UnmatchedQueue.Count count, OpenProposals proposals) {}

    record IdentifierPage(
            Unmatched subject, OpenProposals proposals, List<Item> likely, TermsDraft terms, int approvalsNeeded) {}

    private final Store store;
    private final UnmatchedQueue queue;
    private final Catalogue catalogue;
    private final CatalogueChanges changes;
    private final ChangeReader reader;
    private final LikelyItems likely;
    private final Governance governance;

    UnmatchedPages(
            Store store,
            UnmatchedQueue queue,
            Catalogue catalogue,
            CatalogueChanges changes,
            ChangeReader reader,
            LikelyItems likely,
            Governance governance) {
        this.store = store;
        this.queue = queue;
        this.catalogue = catalogue;
        this.changes = changes;
        this.reader = reader;
        this.likely = likely;
        this.governance = governance;
    }

    @GetMapping
    @Requires(Scope.READ)
    ModelAndView unmatchedPage(Paging paging) {
        return Screen.of(
                "unmatched/list",
                store.read(view ->
                        new Queue(queue.list(view, paging), queue.count(view), OpenProposals.read(view, reader))));
    }

    @GetMapping("/{id}")
    @Requires(Scope.READ)
    ModelAndView identifierPage(Form form, @PathVariable Id id) {
        return page(form, id, TermsDraft.BLANK);
    }

    @PostMapping("/{id}/alias")
    @Requires(Scope.PROPOSE)
    ModelAndView addAlias(Form form, @PathVariable Id id) {
        Unmatched subject = get(id);
        return form.submit(
                () -> {
                    Item item = store.read(view -> catalogue.get(view, new Name(form.required("item"))));
                    List<Name> aliases = Stream.concat(
                                    requireNonNullElse(item.aliases(), List.<Name>of()).stream(),
                                    Stream.of(new Name(subject.identifier())))
                            .distinct()
                            .toList();
                    return propose(form, subject, Item.of(item.id(), null, null, aliases, Splits.UNCHANGED));
                },
                () -> page(form, id, TermsDraft.BLANK));
    }

    @PostMapping("/{id}/item")
    @Requires(Scope.PROPOSE)
    ModelAndView makeItem(Form form, @PathVariable Id id) {
        Unmatched subject = get(id);
        TermsDraft terms = TermsDraft.of(form);
        if (TermsDraft.isReshaped(form)) {
            return page(form, id, terms.withAnother(form.cell("add", 0)));
        }
        return form.submit(
                () -> propose(
                        form,
                        subject,
                        Item.of(
                                new Name(subject.identifier()),
                                form.text("title"),
                                form.text("group"),
                                null,
                                terms.toSplits())),
                () -> page(form, id, terms));
    }

    @PostMapping("/{id}/dismiss")
    @Requires(Scope.ADJUST)
    ModelAndView dismiss(Form form, @PathVariable Id id) {
        return form.submit(
                () -> {
                    Unmatched dismissed = queue.dismiss(
                                    form.call(), id, new Unmatched.Dismissal(form.required("reason")))
                            .in(store)
                            .value();
                    return form.done(
                            "/unmatched", "Dismissed. The rows of " + dismissed.identifier() + " will not be posted.");
                },
                () -> page(form, id, TermsDraft.BLANK));
    }

    private ModelAndView propose(Form form, Unmatched subject, Item item) {
        ChangeRequest request = new ChangeRequest(List.of(item));
        CatalogueChange change = changes.propose(form.call(), request, () -> plan(subject, request))
                .value();
        return form.done(
                "/unmatched",
                change.state() == CatalogueChange.ChangeState.PROPOSED
                        ? "Proposed. The rows of " + subject.identifier() + " wait until someone else approves that."
                        : subject.identifier() + " is now in the catalogue, and its rows post by themselves.");
    }

    /** A page that was left open must not replace the splits of an item that has come since. */
    private ChangePlan plan(Unmatched subject, ChangeRequest request) {
        store.read(view -> catalogue.find(view, ItemKey.of(subject.identifier())))
                .ifPresent(item -> {
                    throw Refusal.invalidState(Refusal.quote(subject.identifier()) + " already names the item "
                            + Refusal.quote(item) + ", so nothing was proposed.");
                });
        ChangePlan plan = changes.plan(request);
        if (!plan.faults().isEmpty()) {
            throw new Refusal(plan.faults().get(0).code(), plan.faults().get(0).cause());
        }
        return plan;
    }

    private ModelAndView page(Form form, Id id, TermsDraft terms) {
        Unmatched subject = get(id);
        return Screen.of(
                "unmatched/identifier",
                new IdentifierPage(
                        subject,
                        store.read(view -> OpenProposals.read(view, reader)),
                        likely.of(subject, form.text("search")),
                        terms,
                        governance.approvalsNeeded()));
    }

    private Unmatched get(Id id) {
        return store.read(view -> queue.get(view, id));
    }
}
