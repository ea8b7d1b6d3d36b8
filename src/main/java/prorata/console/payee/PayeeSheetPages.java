package prorata.console.payee;

import static prorata.console.page.Formats.SHOW;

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
import prorata.console.page.Screen;
import prorata.intake.salesfile.Fault;
import prorata.intake.sheet.BadSheet;
import prorata.intake.sheet.PayeeSheet;
import prorata.intake.sheet.PayeeSheetOptions;
import prorata.intake.sheet.PayeeSheets;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Reply;
import prorata.platform.table.Upload;
import prorata.refusal.Refusal;

@Controller
@RequestMapping(PayeeSheetPages.PATH)
class PayeeSheetPages {
    /** Not under /payees, where any word is a payee's. */
    static final String PATH = "/payee-sheets";

    private static final Map<String, String> LABELS =
            Map.of("unknown", "Payees who are not listed", "sheet", "Sheet of the workbook", "encoding", "Encoding");

    record UploadPage(int mostPayees) {}

    /** What the sheet would do, or else the {@code problem} with it and any bad rows. */
    record PayeeSheetPage(
            KeptFiles.KeptFile file,
            Form form,
            @Nullable PayeeSheet outcome,
            @Nullable String problem,
            List<Fault> faults) {
        public String plain(String message) {
            return KeptFiles.inPageWords(
                    message.replace("give the option unknown", "choose below under the option unknown"), LABELS);
        }
    }

    private final KeptFiles files;
    private final PayeeSheets sheets;

    PayeeSheetPages(KeptFiles files, PayeeSheets sheets) {
        this.files = files;
        this.sheets = sheets;
    }

    @GetMapping
    @Requires(Scope.PAYEES)
    ModelAndView payeeUploadPage() {
        return Screen.of("payees/upload", new UploadPage(PayeeSheets.MAX_PAYEES));
    }

    @PostMapping
    @Requires(Scope.PAYEES)
    ModelAndView uploadPayees(Caller caller, Form form, @RequestParam MultipartFile file) {
        return form.submit(() -> Screen.redirect(PATH + "/" + files.keep(caller, file)), this::payeeUploadPage);
    }

    @GetMapping("/{id}")
    @Requires(Scope.PAYEES)
    ModelAndView payeeSheetPage(Caller caller, Form form, @PathVariable String id) {
        return Screen.of("payees/sheet", files.<PayeeSheetPage>with(caller, id, (file, upload) -> {
            try {
                return new PayeeSheetPage(
                        file, form, send(form.dryRun(), form, upload).value(), null, List.of());
            } catch (BadSheet bad) {
                return new PayeeSheetPage(file, form, null, bad.getMessage(), bad.faults());
            } catch (Refusal refusal) {
                return new PayeeSheetPage(file, form, null, refusal.detail(), List.of());
            }
        }));
    }

    @PostMapping("/{id}")
    @Requires(Scope.PAYEES)
    ModelAndView savePayees(Caller caller, Form form, @PathVariable String id) {
        try {
            return form.submit(
                    () -> form.done(
                            "/payees",
                            saved(files.with(caller, id, (file, upload) -> send(form.call(), form, upload)))),
                    () -> payeeSheetPage(caller, form, id));
        } catch (BadSheet ledgerHasMovedOn) {
            return payeeSheetPage(caller, form, id);
        }
    }

    private Reply<PayeeSheet> send(Call call, Form form, Upload upload) {
        return sheets.save(call, upload, PayeeSheetOptions.take(KeptFiles.optionsIn(form, LABELS.keySet())));
    }

    private static String saved(Reply<PayeeSheet> reply) {
        return reply.kind() == Reply.Kind.REPLAYED
                ? "The sheet is saved."
                : "Saved the details of "
                        + SHOW.count(reply.value().added() + reply.value().changed(), "payee") + ".";
    }
}
