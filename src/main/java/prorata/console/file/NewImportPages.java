package prorata.console.file;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
import prorata.intake.importing.FeedChoices;
import prorata.intake.importing.Import;
import prorata.intake.importing.ImportOptions;
import prorata.intake.importing.Imports;
import prorata.intake.salesfile.Fault;
import prorata.intake.salesfile.Warning;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.table.Upload;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** From an uploaded file, through its options and their preview, to an import. */
@Controller
@RequestMapping("/imports/new/{id}")
class NewImportPages {
    /** @param digest what its box sends when it is ticked, so that a warning that has changed needs deciding again */
    record Decision(Warning warning, String digest) {}

    /**
     * @param rule absent if the file is split by the catalogue
     * @param otherSplit how the feed's last file was split, if that differs
     * @param mayBeAwaited whether some import is to be sent again, which a file with nothing new still settles
     */
    record MappingPage(
            Mapping mapping,
            @Nullable Name rule,
            @Nullable FeedChoices recalled,
            @Nullable String otherSplit,
            List<FeedChoices> feeds,
            @Nullable Preview<Import> preview,
            boolean mayBeAwaited) {
        public List<Decision> decisions() {
            return preview == null
                    ? List.of()
                    : preview.outcome().warnings().stream()
                            .map(warning -> new Decision(warning, Preview.digestOf(warning)))
                            .toList();
        }

        /** All that the preview advises. */
        public String advice() {
            return preview == null
                    ? ""
                    : Stream.concat(
                                    preview.outcome().warnings().stream().map(Warning::detail),
                                    preview.outcome().faults().stream().map(Fault::cause))
                            .map(OptionWords.WORDS::plain)
                            .collect(Collectors.joining(" "));
        }
    }

    private final Store store;
    private final Imports imports;
    private final ImportForms forms;
    private final KeptFiles files;
    private final IncompleteImports incomplete;

    NewImportPages(Store store, Imports imports, ImportForms forms, KeptFiles files, IncompleteImports incomplete) {
        this.store = store;
        this.imports = imports;
        this.forms = forms;
        this.files = files;
        this.incomplete = incomplete;
    }

    @GetMapping
    @Requires(Scope.IMPORT)
    ModelAndView importMappingPage(Caller caller, Form form, @PathVariable String id) {
        return files.with(caller, id, (file, upload) -> {
            ImportForms.Draft draft = forms.first(file, upload, ruleOf(form), form.read("like", Id::parse));
            if (draft.mapping().sample().preset() == null) {
                return page(form, draft, upload, null);
            }
            // A known layout has no columns to check, so its preview need not be asked for.
            try {
                return OptionWords.plainly(() -> preview(form, draft, upload));
            } catch (Refusal lacking) {
                return page(form, draft, upload, null).addObject("refusal", lacking.detail());
            }
        });
    }

    @PostMapping
    @Requires(Scope.IMPORT)
    ModelAndView previewOrImport(Caller caller, Form form, @PathVariable String id) {
        return files.with(caller, id, (file, upload) -> {
            ImportForms.Draft draft = new ImportForms.Draft(forms.typed(file, upload, ruleOf(form), form), null);
            return form.submit(
                    () -> OptionWords.plainly(() -> importIfDecided(form, draft, upload)),
                    () -> page(form, draft, upload, null));
        });
    }

    /** The file is checked again on confirming, because the ledger may have gained a cause for a warning since. */
    private ModelAndView importIfDecided(Form form, ImportForms.Draft draft, Upload upload) {
        ImportOptions options = optionsOf(form, draft);
        if (!Preview.isConfirmed(form, options)) {
            return preview(form, draft, upload);
        }
        Call call = form.call();
        Reply<Import> checked = imports.start(new Call(call.caller(), call.key(), true), upload, options);
        if (checked.kind() == Reply.Kind.REPLAYED) {
            return Screen.redirect("/imports/" + checked.value().id());
        }
        if (!checked.value().warnings().stream().map(Preview::digestOf).allMatch(form.all("accept")::contains)) {
            return Screen.refused(
                    page(form, draft, upload, Preview.of(options, checked.value())),
                    Refusal.invalidState(
                            "Nothing was imported. Decide about each warning first: tick its box, or change the options so that it goes away."));
        }
        return Screen.redirect(
                "/imports/" + imports.start(call, upload, options).value().id());
    }

    private ModelAndView preview(Form form, ImportForms.Draft draft, Upload upload) {
        ImportOptions options = optionsOf(form, draft);
        return page(
                form,
                draft,
                upload,
                Preview.of(
                        options, imports.start(form.dryRun(), upload, options).value()));
    }

    private static ImportOptions optionsOf(Form form, ImportForms.Draft draft) {
        return ImportOptions.take(draft.mapping().options(ruleOf(form)));
    }

    private ModelAndView page(Form form, ImportForms.Draft draft, Upload upload, @Nullable Preview<Import> preview) {
        Name rule = ruleOf(form);
        FeedChoices recalled = draft.recalled();
        Name feed = preview != null ? preview.outcome().feed() : recalled == null ? null : recalled.feed();
        return Screen.of(
                        "files/import-mapping",
                        new MappingPage(
                                forms.withCurrencies(draft.mapping(), upload, rule),
                                rule,
                                recalled,
                                forms.otherSplit(feed, rule).orElse(null),
                                store.read(view -> imports.feeds(view, Paging.first(Paging.MAX_LIMIT)))
                                        .data(),
                                preview,
                                preview != null
                                        && !store.read(incomplete::toSendAgain).isEmpty()))
                .addObject("words", OptionWords.WORDS);
    }

    private static @Nullable Name ruleOf(Form form) {
        return form.read("rule", Name::new);
    }
}
