package prorata.intake.sheet;

import prorata.platform.access.Scope;
import jakarta.servlet.http.HttpServletResponse;
import prorata.platform.access.Requires;
import org.springframework.web.bind.annotation.RequestParam;
import jakarta.servlet.http.HttpServletRequest;
import org.springframework.web.bind.annotation.RestController;
import prorata.platform.web.Api;
import org.springframework.web.bind.annotation.ExceptionHandler;
import prorata.platform.idempotency.Call;
import java.io.IOException;
import prorata.platform.web.ReadsQuery;
import prorata.intake.salesfile.FileRequest;
import org.springframework.web.bind.annotation.PostMapping;
import prorata.platform.table.Upload;
import org.springframework.web.bind.annotation.RequestMapping;
import prorata.platform.idempotency.Reply;
import io.swagger.v3.oas.annotations.Operation;

@RestController
@RequestMapping(Api.V1)
class PayeeSheetController {
    private final PayeeSheets sheets;

    PayeeSheetController(PayeeSheets sheets) {
        this.sheets = sheets;
    }

    @Operation(summary = "Set the details of the payees whom the sheet in the body lists")
    @PostMapping("/payees/sheet")
    @Requires(Scope.PAYEES)
    @ReadsQuery
    Reply<PayeeSheet> savePayeeSheet(
            Call call,
            @RequestParam(name = "dry_run", defaultValue = "false") boolean dryRun,
            HttpServletRequest request) {
        PayeeSheetOptions options = PayeeSheetOptions.take(FileRequest.options(request));
        try (Upload upload = FileRequest.body(request)) {
            return sheets.save(new Call(call.caller(), call.key(), dryRun), upload, options);
        }
    }

    @ExceptionHandler
    void reject(BadSheet sheet, HttpServletResponse response) throws IOException {
        sheet.send(response);
    }
}
