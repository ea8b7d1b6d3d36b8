package prorata.console.payee;

import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.Form;
import prorata.console.page.Links;
import prorata.console.page.Preview;
import prorata.console.page.Screen;
import prorata.ledger.merge.Merge;
import prorata.ledger.merge.MergeRequest;
import prorata.ledger.merge.Merges;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Profile;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

@Controller
class MergePages {
    record Outcome(Merge merge, Profile into) {}

    record MergeForm(Profile payee, @Nullable Preview<Outcome> preview) {}

    private final Store store;
    private final Payees payees;
    private final Merges merges;

    MergePages(Store store, Payees payees, Merges merges) {
        this.store = store;
        this.payees = payees;
        this.merges = merges;
    }

    @GetMapping("/payees/{payee}/merge")
    @Requires(Scope.ADMIN)
    ModelAndView mergeForm(@PathVariable Name payee) {
        return page(payee, null);
    }

    @PostMapping("/payees/{payee}/merge")
    @Requires(Scope.ADMIN)
    ModelAndView previewOrMerge(Form form, @PathVariable Name payee) {
        return form.submit(
                () -> {
                    MergeRequest request = new MergeRequest(new Name(form.required("into")), form.required("reason"));
                    if (Preview.isConfirmed(form, request)) {
                        merges.merge(form.call(), payee, request);
                        return form.done(
                                Links.TO.payee(request.into()), "Merged " + payee + " into " + request.into() + ".");
                    }
                    Merge merge = merges.merge(form.dryRun(), payee, request).value();
                    return page(
                            payee,
                            Preview.of(
                                    request,
                                    new Outcome(merge, store.read(view -> payees.profile(view, merge.into())))));
                },
                () -> page(payee, null));
    }

    @GetMapping("/merges/{id}")
    @Requires(Scope.READ)
    ModelAndView mergePage(@PathVariable Id id) {
        return Screen.of("payees/merged", store.read(view -> merges.get(view, id)));
    }

    private ModelAndView page(Name payee, @Nullable Preview<Outcome> preview) {
        return Screen.of("payees/merge", new MergeForm(store.read(view -> payees.profile(view, payee)), preview));
    }
}
