package prorata.console.catalogue;

import java.time.Duration;
import java.util.List;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.ledger.catalogue.Catalogue;
import prorata.ledger.catalogue.CatalogueChanges;
import prorata.ledger.catalogue.ChangePlan;
import prorata.ledger.catalogue.ChangeRequest;
import prorata.ledger.catalogue.Item;
import prorata.ledger.catalogue.ItemKey;
import prorata.ledger.governance.Governance;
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
    record ItemForm(ItemDraft draft, boolean adding, int approvalsNeeded, Duration cooldown) {}

    private final Store store;
    private final Catalogue catalogue;
    private final CatalogueChanges changes;
    private final Governance governance;

    ItemFormPages(Store store, Catalogue catalogue, CatalogueChanges changes, Governance governance) {
        this.store = store;
        this.catalogue = catalogue;
        this.changes = changes;
        this.governance = governance;
    }

    @GetMapping("/new")
    @Requires(Scope.PROPOSE)
    ModelAndView newItemPage(Form form) {
        return page(ItemDraft.of(form), true);
    }

    @PostMapping("/new")
    @Requires(Scope.PROPOSE)
    ModelAndView addItem(Form form) {
        return submit(form, true);
    }

    @GetMapping("/items/{id}/edit")
    @Requires(Scope.PROPOSE)
    ModelAndView editItemPage(@PathVariable Name id) {
        return page(ItemDraft.of(store.<Item>read(view -> catalogue.get(view, id))), false);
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
                    if (form.text("add") != null || form.text("paid_by") != null) {
                        return page(draft.withAnother(form.text("add")), adding);
                    }
                    ChangeRequest request = new ChangeRequest(List.of(draft.toItem()));
                    return ChangePages.outcome(
                            form,
                            "Proposed.",
                            changes.propose(form.call(), request, () -> plan(request, adding))
                                    .value());
                },
                () -> page(draft, adding));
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

    private ModelAndView page(ItemDraft draft, boolean adding) {
        return Screen.of(
                "catalogue/form", new ItemForm(draft, adding, governance.approvalsNeeded(), governance.cooldown()));
    }
}
