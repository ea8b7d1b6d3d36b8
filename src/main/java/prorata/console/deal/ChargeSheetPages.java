package prorata.console.deal;

import java.util.List;
import java.util.Locale;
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
import prorata.console.page.Formats;
import prorata.console.page.Links;
import prorata.console.page.Screen;
import prorata.intake.salesfile.Fault;
import prorata.intake.salesfile.GivenOptions;
import prorata.intake.sheet.BadSheet;
import prorata.intake.sheet.ChargeSheet;
import prorata.intake.sheet.ChargeSheetOptions;
import prorata.intake.sheet.ChargeSheets;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.table.Upload;
import prorata.refusal.Refusal;

@Controller
@RequestMapping("/deals/sheets")
class ChargeSheetPages {
    private static final Map<String, String> LABELS = Map.of(
            "to", "Who is repaid",
            "asset", "Currency",
            "decimal", "Decimal mark",
            "repeats", "Rows entered before",
            "sheet", "Sheet of the workbook",
            "encoding", "Encoding");

    /** What the sheet would do, or else the {@code problem} with it and any bad rows. */
    record ChargeSheetPage(
            KeptFiles.KeptFile file,
            Form form,
            Choices choices,
            @Nullable ChargeSheet outcome,
            @Nullable String problem,
            List<Fault> faults) {
        public String asked(String option) {
            return form.cell(option, 0);
        }

        public List<String> options() {
            return LABELS.keySet().stream().sorted().toList();
        }

        /** A message that was written for the API, in the page's words. */
        public String plain(String message) {
            return KeptFiles.inPageWords(message, LABELS);
        }
    }

    private final KeptFiles files;
    private final ChargeSheets sheets;
    private final Choices.Finder choices;

    ChargeSheetPages(KeptFiles files, ChargeSheets sheets, Choices.Finder choices) {
        this.files = files;
        this.sheets = sheets;
        this.choices = choices;
    }

    @GetMapping
    @Requires(Scope.ADJUST)
    ModelAndView chargeUploadPage() {
        return Screen.of("deals/upload", choices.find());
    }

    @PostMapping
    @Requires(Scope.ADJUST)
    ModelAndView uploadCharges(Caller caller, Form form, @RequestParam MultipartFile file) {
        return form.submit(
                () -> Screen.redirect("/deals/sheets/" + files.keep(caller, file) + "?to="
                        + Links.TO.part(form.cell("to", 0)) + "&asset="
                        + Links.TO.part(form.cell("asset", 0).toUpperCase(Locale.ROOT))),
                this::chargeUploadPage);
    }

    @GetMapping("/{id}")
    @Requires(Scope.ADJUST)
    ModelAndView chargeSheetPage(Caller caller, Form form, @PathVariable String id) {
        Choices offered = choices.find();
        return Screen.of("deals/sheet", files.<ChargeSheetPage>with(caller, id, (file, upload) -> {
            try {
                return new ChargeSheetPage(file, form, offered, send(form.dryRun(), form, upload), null, List.of());
            } catch (BadSheet bad) {
                return new ChargeSheetPage(file, form, offered, null, bad.getMessage(), bad.faults());
            } catch (Refusal refusal) {
                return new ChargeSheetPage(file, form, offered, null, refusal.detail(), List.of());
            }
        }));
    }

    @PostMapping("/{id}")
    @Requires(Scope.ADJUST)
    ModelAndView enterCharges(Caller caller, Form form, @PathVariable String id) {
        try {
            return form.submit(
                    () -> {
                        ChargeSheet sheet = files.with(caller, id, (file, upload) -> send(form.call(), form, upload));
                        return form.done(
                                "/deals",
                                "Entered " + Formats.SHOW.count(sheet.charges().size(), "charge") + ".");
                    },
                    () -> chargeSheetPage(caller, form, id));
        } catch (BadSheet ledgerHasMovedOn) {
            return chargeSheetPage(caller, form, id);
        }
    }

    private ChargeSheet send(Call call, Form form, Upload upload) {
        GivenOptions given = KeptFiles.optionsIn(form, LABELS.keySet());
        return sheets.enter(call, upload, ChargeSheetOptions.take(given)).value();
    }
}
