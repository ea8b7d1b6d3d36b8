package prorata.console.catalogue;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.Form;
import prorata.console.page.Preview;
import prorata.console.page.Screen;
import prorata.console.rule.ShownImpact;
import prorata.console.rule.TermsDraft;
import prorata.ledger.catalogue.Catalogue;
import prorata.ledger.catalogue.CatalogueChanges;
import prorata.ledger.catalogue.ChangePlan;
import prorata.ledger.catalogue.ChangeRequest;
import prorata.ledger.catalogue.Item;
import prorata.ledger.catalogue.ItemKey;
import prorata.ledger.governance.Governance;
import prorata.ledger.restatement.RestatementPreviews;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Store;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Adding or editing one item, which is a catalogue change like any other. */
@Controller
@RequestMapping("/catalogue")
class ItemFormPages {
    record ItemForm(
            ItemDraft draft,
            boolean adding,
            @Nullable Preview<ShownImpact> preview,
            int approvalsNeeded,
            Duration cooldown) {}

    private final Store store;
    private final Catalogue catalogue;
    private final CatalogueChanges changes;
    private final Governance governance;
    private final RestatementPreviews previews;

    ItemFormPages(
            Store store,
            Catalogue catalogue,
            CatalogueChanges changes,
            Governance governance,
            RestatementPreviews previews) {
        this.store = store;
        this.catalogue = catalogue;
        this.changes = changes;
        this.governance = governance;
        this.previews = previews;
    }

    @GetMapping("/new")
    @Requires(Scope.PROPOSE)
    ModelAndView newItemPage(Form form) {
        return page(ItemDraft.of(form), true, null);
    }

    @PostMapping("/new")
    @Requires(Scope.PROPOSE)
    ModelAndView addItem(Form form) {
        return submit(form, true);
    }

    @GetMapping("/items/{id}/edit")
    @Requires(Scope.PROPOSE)
    ModelAndView editItemPage(@PathVariable Name id) {
        return page(ItemDraft.of(store.<Item>read(view -> catalogue.get(view, id))), false, null);
    }

    @PostMapping("/edit")
    @Requires(Scope.PROPOSE)
    ModelAndView editItem(Form form) {
        return submit(form, false);
    }

    private ModelAndView submit(Form form, boolean adding) {
        ItemDraft draft = ItemDraft.of(form);
        return form.submit(
                () -> {
                    if (TermsDraft.isReshaped(form) || form.text("paid_by") != null) {
                        return page(draft.withAnother(form.cell("add", 0)), adding, null);
                    }
                    ChangeRequest request = draft.toRequest();
                    if (request.restateFrom() != null && !Preview.isConfirmed(form, request)) {
                        return page(
                                draft,
                                adding,
                                Preview.of(request, ShownImpact.ofTyped(() -> previews.of(plan(request, adding)))));
                    }
                    return ChangePages.outcome(
                            form,
                            "Proposed.",
                            changes.propose(form.call(), request, () -> plan(request, adding))
                                    .value());
                },
                () -> page(draft, adding, null));
    }

    /** A new item must not replace one that happens to have its id. */
    private ChangePlan plan(ChangeRequest request, boolean adding) {
        Name id = request.items().get(0).id();
        if (adding && store.read(view -> catalogue.find(view, ItemKey.of(id))).isPresent()) {
            throw new Refusal(
                    Code.INVALID_ITEM,
                    Refusal.quote(id) + " already names an item. Find it in the catalogue, and edit it there.");
        }
        ChangePlan plan = changes.plan(request);
        if (!plan.faults().isEmpty()) {
            throw new Refusal(plan.faults().get(0).code(), plan.faults().get(0).cause());
        }
        return plan;
    }

    private ModelAndView page(ItemDraft draft, boolean adding, @Nullable Preview<ShownImpact> preview) {
        return Screen.of(
                "catalogue/form",
                new ItemForm(draft, adding, preview, governance.approvalsNeeded(), governance.cooldown()));
    }
}
