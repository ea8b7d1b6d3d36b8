package prorata.console.file;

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
import prorata.intake.importing.Import;
import prorata.intake.importing.ImportUndos;
import prorata.intake.importing.Imports;
import prorata.intake.importing.UndoRequest;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Store;
import prorata.platform.value.Id;

@Controller
@RequestMapping("/imports/{id}/undo")
class UndoPages {
    record UndoPage(Import subject, @Nullable Preview<Import> preview) {}

    private final Store store;
    private final Imports imports;
    private final ImportUndos undos;

    UndoPages(Store store, Imports imports, ImportUndos undos) {
        this.store = store;
        this.imports = imports;
        this.undos = undos;
    }

    @GetMapping
    @Requires(Scope.ADJUST)
    ModelAndView undoPage(@PathVariable Id id) {
        return page(id, null);
    }

    @PostMapping
    @Requires(Scope.ADJUST)
    ModelAndView previewOrUndo(Form form, @PathVariable Id id) {
        return form.submit(
                () -> {
                    UndoRequest request = new UndoRequest(form.required("reason"));
                    if (!Preview.isConfirmed(form, request)) {
                        return page(
                                id,
                                Preview.of(
                                        request,
                                        undos.start(form.dryRun(), id, request).value()));
                    }
                    imports.hasten(undos.start(form.call(), id, request).value());
                    return Screen.redirect("/imports/" + id);
                },
                () -> page(id, null));
    }

    private ModelAndView page(Id id, @Nullable Preview<Import> preview) {
        return Screen.of("files/undo", new UndoPage(store.read(view -> imports.get(view, id)), preview));
    }
}
