package prorata.intake.sheet;

import io.swagger.v3.oas.annotations.Operation;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import prorata.intake.salesfile.FileRequest;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Reply;
import prorata.platform.table.Upload;
import prorata.platform.web.Api;
import prorata.platform.web.ReadsQuery;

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
