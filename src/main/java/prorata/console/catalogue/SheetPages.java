package prorata.console.catalogue;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.file.KeptFiles;
import prorata.console.page.Form;
import prorata.console.page.Links;
import prorata.console.page.Screen;
import prorata.console.rule.ShownImpact;
import prorata.intake.salesfile.Fault;
import prorata.intake.sheet.BadSheet;
import prorata.intake.sheet.SheetChange;
import prorata.intake.sheet.SplitSheetOptions;
import prorata.intake.sheet.SplitSheetWriter;
import prorata.intake.sheet.SplitSheets;
import prorata.ledger.restatement.RestatementPreviews;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.table.Upload;
import prorata.refusal.Refusal;

@Controller
@RequestMapping("/catalogue")
class SheetPages {
    /** What the sheet would do, or else the {@code problem} with it and any bad rows. */
    record SheetPage(
            KeptFiles.KeptFile file,
            Form form,
            @Nullable SheetChange outcome,
            @Nullable ShownImpact correction,
            @Nullable String problem,
            List<Fault> faults) {
        public String asked(String option) {
            return form.cell(option, 0);
        }

        public List<ShownDifference> differences() {
            return requireNonNull(requireNonNull(outcome).change().differences()).stream()
                    .map(ShownDifference::of)
                    .toList();
        }

        /** A message that was written for the API, in the page's words. */
        public String plain(String message) {
            return KeptFiles.inPageWords(
                            message,
                            Map.of(
                                    "rest",
                                    "Who gets the rest",
                                    "sheet",
                                    "Sheet of the workbook",
                                    "encoding",
                                    "Encoding"))
                    .replace("restate_from", ShownImpact.SINCE);
        }
    }

    record UploadPage() {}

    private final KeptFiles files;
    private final SplitSheets sheets;
    private final SplitSheetWriter writer;
    private final RestatementPreviews previews;

    SheetPages(KeptFiles files, SplitSheets sheets, SplitSheetWriter writer, RestatementPreviews previews) {
        this.files = files;
        this.sheets = sheets;
        this.writer = writer;
        this.previews = previews;
    }

    @GetMapping("/download")
    @Requires(Scope.READ)
    void downloadSheet(Form form, HttpServletResponse response) throws IOException {
        writer.send(form.text("search"), form.text("group"), response);
    }

    @GetMapping("/sheets")
    @Requires(Scope.PROPOSE)
    ModelAndView sheetUploadPage() {
        return Screen.of("catalogue/upload", new UploadPage());
    }

    @PostMapping("/sheets")
    @Requires(Scope.PROPOSE)
    ModelAndView uploadSheet(Caller caller, Form form, @RequestParam MultipartFile file) {
        return form.submit(
                () -> Screen.redirect("/catalogue/sheets/" + files.keep(caller, file) + "?restate_from="
                        + Links.TO.part(form.cell("restate_from", 0)) + "&rest=" + Links.TO.part(form.cell("rest", 0))),
                this::sheetUploadPage);
    }

    @GetMapping("/sheets/{id}")
    @Requires(Scope.PROPOSE)
    ModelAndView sheetPage(Caller caller, Form form, @PathVariable String id) {
        return Screen.of("catalogue/sheet", files.<SheetPage>with(caller, id, (file, upload) -> {
            try {
                SheetChange outcome = send(form.dryRun(), form, upload);
                ShownImpact correction = outcome.change().restateFrom() == null
                        ? null
                        : ShownImpact.of(previews.of(sheets.plan(upload, options(form))));
                return new SheetPage(file, form, outcome, correction, null, List.of());
            } catch (BadSheet bad) {
                return new SheetPage(file, form, null, null, bad.getMessage(), bad.faults());
            } catch (Refusal refusal) {
                return new SheetPage(file, form, null, null, refusal.detail(), List.of());
            }
        }));
    }

    @PostMapping("/sheets/{id}")
    @Requires(Scope.PROPOSE)
    ModelAndView proposeSheet(Caller caller, Form form, @PathVariable String id) {
        try {
            return form.submit(
                    () -> files.with(
                            caller,
                            id,
                            (file, upload) -> ChangePages.outcome(
                                    form,
                                    "Proposed.",
                                    send(form.call(), form, upload).change())),
                    () -> sheetPage(caller, form, id));
        } catch (BadSheet catalogueHasMovedOn) {
            return sheetPage(caller, form, id);
        }
    }

    private SheetChange send(Call call, Form form, Upload upload) {
        return sheets.propose(call, upload, options(form)).value();
    }

    private static SplitSheetOptions options(Form form) {
        return SplitSheetOptions.of(
                form.text("rest"), form.text("restate_from"), form.text("encoding"), form.text("sheet"));
    }
}
