package prorata.console.file;

import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.Form;
import prorata.console.page.Links;
import prorata.console.page.Screen;
import prorata.intake.importing.FeedChoices;
import prorata.intake.importing.Import;
import prorata.intake.importing.Imports;
import prorata.intake.salesfile.Fault;
import prorata.ledger.catalogue.Catalogue;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

@Controller
@RequestMapping("/imports")
class ImportPages {
    /** @param feeds the named ones, and then that of the files with none */
    record ImportList(Page<Import> imports, List<Name> rules, boolean hasCatalogue, List<FeedChoices> feeds) {}

    /** @param toSendAgain the later imports that lack rows because this one was undone */
    record ImportPage(Import outcome, Page<Fault> faults, List<Id> toSendAgain) {}

    private final Store store;
    private final Imports imports;
    private final ImportForms forms;
    private final Catalogue catalogue;
    private final KeptFiles files;

    ImportPages(Store store, Imports imports, ImportForms forms, Catalogue catalogue, KeptFiles files) {
        this.store = store;
        this.imports = imports;
        this.forms = forms;
        this.catalogue = catalogue;
        this.files = files;
    }

    @GetMapping
    @Requires(Scope.READ)
    ModelAndView importsPage(Caller caller, Paging paging) {
        List<Name> inForce = caller.has(Scope.IMPORT) ? forms.rulesInForce() : List.of();
        return Screen.of(
                "files/imports",
                store.read(view -> new ImportList(
                        imports.list(view, paging.newestFirst()),
                        inForce,
                        !catalogue.isEmpty(view),
                        Stream.concat(
                                        imports.feeds(view, Paging.first(Paging.MAX_LIMIT)).data().stream(),
                                        imports.choices(view, null).stream())
                                .toList())));
    }

    @PostMapping
    @Requires(Scope.IMPORT)
    ModelAndView uploadSales(Caller caller, Form form, @RequestParam MultipartFile file, Paging paging) {
        return form.submit(
                () -> {
                    String rule = Links.TO.part(
                            store.read(catalogue::isEmpty) ? form.required("rule") : form.cell("rule", 0));
                    Id like = form.read("like", Id::parse);
                    return Screen.redirect("/imports/new/" + files.keep(caller, file) + "?rule=" + rule
                            + (like == null ? "" : "&like=" + like));
                },
                () -> importsPage(caller, paging));
    }

    @GetMapping("/{id}")
    @Requires(Scope.READ)
    ModelAndView importPage(@PathVariable Id id, Paging paging, HttpServletResponse response) {
        ImportPage page = store.read(view -> {
            Import outcome = imports.get(view, id);
            return new ImportPage(
                    outcome,
                    imports.faults(view, id, paging),
                    Stream.ofNullable(outcome.undo())
                            .flatMap(undo -> undo.laterImports().stream())
                            .filter(later -> imports.get(view, later).sendAgain())
                            .toList());
        });
        if (!page.outcome().state().isFinished()) {
            response.setHeader("Refresh", "2");
        }
        return Screen.of("files/import", page).addObject("words", OptionWords.WORDS);
    }
}
