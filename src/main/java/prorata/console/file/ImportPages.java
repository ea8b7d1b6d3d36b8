package prorata.console.file;

import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import org.jspecify.annotations.Nullable;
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
import prorata.console.page.Preview;
import prorata.console.page.Screen;
import prorata.intake.importing.Import;
import prorata.intake.importing.ImportOptions;
import prorata.intake.importing.Imports;
import prorata.intake.salesfile.Fault;
import prorata.ledger.governance.Rule;
import prorata.ledger.governance.Rules;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.table.Upload;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

@Controller
@RequestMapping("/imports")
class ImportPages {
    record ImportList(Page<Import> imports, List<Name> rules) {}

    record MappingPage(Mapping mapping, Name rule, @Nullable Preview<Import> preview) {}

    record ImportPage(Import outcome, Page<Fault> faults) {}

    private final Store store;
    private final Imports imports;
    private final Rules rules;
    private final KeptFiles files;

    ImportPages(Store store, Imports imports, Rules rules, KeptFiles files) {
        this.store = store;
        this.imports = imports;
        this.rules = rules;
        this.files = files;
    }

    @GetMapping
    @Requires(Scope.READ)
    ModelAndView importsPage(Caller caller, Paging paging) {
        List<Name> inForce = caller.has(Scope.IMPORT)
                ? store.walk((view, next) -> rules.list(view, null, Rule.State.ACTIVE, next))
                        .map(Rule::name)
                        .sorted()
                        .toList()
                : List.of();
        return Screen.of(
                "files/imports", new ImportList(store.read(view -> imports.list(view, paging.newestFirst())), inForce));
    }

    @PostMapping
    @Requires(Scope.IMPORT)
    ModelAndView uploadSales(Caller caller, Form form, @RequestParam MultipartFile file, Paging paging) {
        return form.submit(
                () -> {
                    String rule = Links.TO.part(form.required("rule"));
                    return Screen.redirect("/imports/new/" + files.keep(caller, file) + "?rule=" + rule);
                },
                () -> importsPage(caller, paging));
    }

    @GetMapping("/new/{id}")
    @Requires(Scope.IMPORT)
    ModelAndView importMappingPage(Caller caller, Form form, @PathVariable String id) {
        return files.with(caller, id, (file, upload) -> page(form, mapping(form, file, upload), null));
    }

    @PostMapping("/new/{id}")
    @Requires(Scope.IMPORT)
    ModelAndView previewOrImport(Caller caller, Form form, @PathVariable String id) {
        return files.with(caller, id, (file, upload) -> {
            Mapping mapping = mapping(form, file, upload);
            return form.submit(() -> importIfConfirmed(caller, form, mapping, upload), () -> page(form, mapping, null));
        });
    }

    @GetMapping("/{id}")
    @Requires(Scope.READ)
    ModelAndView importPage(@PathVariable Id id, Paging paging, HttpServletResponse response) {
        ImportPage page = store.read(view -> new ImportPage(imports.get(view, id), imports.faults(view, id, paging)));
        if (!page.outcome().state().isFinished()) {
            response.setHeader("Refresh", "2");
        }
        return Screen.of("files/import", page);
    }

    private ModelAndView importIfConfirmed(Caller caller, Form form, Mapping mapping, Upload upload) {
        ImportOptions options = ImportOptions.take(mapping.options(form));
        if (Preview.isConfirmed(form, options)) {
            return Screen.redirect("/imports/"
                    + imports.start(form.call(), upload, options).value().id());
        }
        Import outcome =
                imports.start(new Call(caller, null, true), upload, options).value();
        return page(form, mapping, Preview.of(options, outcome));
    }

    private Mapping mapping(Form form, KeptFiles.KeptFile file, Upload upload) {
        return Mapping.forImport(file, upload, form, store.read(view -> rules.everyRole(view, ruleOf(form))));
    }

    private static ModelAndView page(Form form, Mapping mapping, @Nullable Preview<Import> preview) {
        return Screen.of("files/import-mapping", new MappingPage(mapping, ruleOf(form), preview));
    }

    private static Name ruleOf(Form form) {
        return new Name(form.required("rule"));
    }
}
