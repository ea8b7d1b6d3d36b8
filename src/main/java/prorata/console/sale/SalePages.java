package prorata.console.sale;

import java.math.BigDecimal;
import java.util.ArrayList;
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
import prorata.intake.importing.ImportedEntries;
import prorata.ledger.clawback.Clawback;
import prorata.ledger.clawback.ClawbackRequest;
import prorata.ledger.clawback.Clawbacks;
import prorata.ledger.clawback.Correction;
import prorata.ledger.clawback.CorrectionReader;
import prorata.ledger.clawback.Reversals;
import prorata.ledger.distribution.Distribution;
import prorata.ledger.distribution.Distributions;
import prorata.ledger.earning.Earnings;
import prorata.ledger.earning.StoredPart;
import prorata.ledger.governance.Rule;
import prorata.ledger.governance.Rules;
import prorata.ledger.journal.Annotations;
import prorata.ledger.journal.Entries;
import prorata.ledger.journal.Entry;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

@Controller
@RequestMapping("/sales")
class SalePages {
    static final Paging LATEST_CORRECTIONS = Paging.first(10).newestFirst();

    /**
     * @param earnings what has become of each of the sale's parts, in their order
     * @param leftByPayee the form for a refund in parts names its fields by position in this, which never changes
     * @param undo the entry that took the sale back
     */
    record SalePage(
            Distribution sale,
            Rule rule,
            Page<ShownRefund> refunds,
            Page<Correction> corrections,
            List<StoredPart> earnings,
            BigDecimal left,
            List<Clawback.ClawbackPart> leftByPayee,
            @Nullable Entry undo,
            boolean summary) {
        public @Nullable Original original() {
            return Original.of(sale.origin());
        }
    }

    private final Store store;
    private final Distributions distributions;
    private final Rules rules;
    private final Clawbacks clawbacks;
    private final Reversals reversals;
    private final Entries entries;
    private final ImportedEntries imported;
    private final CorrectionReader corrections;
    private final Earnings earnings;

    SalePages(
            Store store,
            Distributions distributions,
            Rules rules,
            Clawbacks clawbacks,
            Reversals reversals,
            Entries entries,
            ImportedEntries imported,
            CorrectionReader corrections,
            Earnings earnings) {
        this.store = store;
        this.distributions = distributions;
        this.rules = rules;
        this.clawbacks = clawbacks;
        this.reversals = reversals;
        this.entries = entries;
        this.imported = imported;
        this.corrections = corrections;
        this.earnings = earnings;
    }

    @GetMapping
    @Requires(Scope.READ)
    ModelAndView salesPage(Form form, Paging paging) {
        Id importId = form.read("import", Id::parse);
        return Screen.of(
                "sales/list",
                store.browse(view -> importId == null
                        ? distributions.list(view, form.listFilter(), paging.newestFirst())
                        : imported.sales(view, importId, paging)));
    }

    @GetMapping("/{id}")
    @Requires(Scope.READ)
    ModelAndView salePage(@PathVariable Id id, Paging paging) {
        return Screen.of("sales/sale", store.read(view -> {
            Distribution sale = distributions.get(view, id);
            return new SalePage(
                    sale,
                    rules.get(view, sale.ruleId()),
                    clawbacks
                            .list(view, id, ListFilter.NONE, paging.newestFirst())
                            .map(clawback -> ShownRefund.of(view, reversals, entries, clawback)),
                    corrections.list(view, id, null, LATEST_CORRECTIONS),
                    earnings.partsOf(view, id),
                    sale.amount().subtract(sale.clawedBack()),
                    clawbacks.leftOf(view, id),
                    sale.undoneBy() == null ? null : entries.get(view, sale.undoneBy()),
                    imported.isSummary(view, id));
        }));
    }

    @PostMapping("/{id}/clawback")
    @Requires(Scope.WRITE)
    ModelAndView clawBack(Form form, @PathVariable Id id, Paging paging) {
        return form.submit(
                () -> refund(
                        form,
                        id,
                        ClawbackRequest.ofSale(id, form.amount("amount"), form.required("reason"), Annotations.NONE)),
                () -> salePage(id, paging));
    }

    @PostMapping("/{id}/clawback-parts")
    @Requires(Scope.ADJUST)
    ModelAndView clawBackParts(Form form, @PathVariable Id id, Paging paging) {
        return form.submit(
                () -> refund(
                        form,
                        id,
                        ClawbackRequest.ofParts(id, parts(form, id), form.required("reason"), Annotations.NONE)),
                () -> salePage(id, paging));
    }

    /** The clawback takes the sale's reference, by which a statement match finds it. */
    private ModelAndView refund(Form form, Id sale, ClawbackRequest request) {
        Clawback clawback = clawbacks.create(form.call(), request).in(store).value();
        return form.done("/sales/" + sale, "Clawed back " + form.money(clawback.amount(), clawback.asset()) + ".");
    }

    private List<Clawback.ClawbackPart> parts(Form form, Id sale) {
        List<Clawback.ClawbackPart> left = store.read(view -> clawbacks.leftOf(view, sale));
        List<Clawback.ClawbackPart> parts = new ArrayList<>();
        for (int i = 0; i < left.size(); i++) {
            Name payee = left.get(i).payee();
            BigDecimal amount = form.read("part" + i, "The amount of " + Refusal.quote(payee), Form::parseAmount);
            if (amount != null && amount.signum() != 0) {
                parts.add(new Clawback.ClawbackPart(payee, amount));
            }
        }
        if (parts.isEmpty()) {
            throw Refusal.malformed("Fill in an amount for at least one payee.");
        }
        return parts;
    }
}
