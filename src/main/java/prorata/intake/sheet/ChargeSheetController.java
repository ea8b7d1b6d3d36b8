package prorata.intake.sheet;

import io.swagger.v3.oas.annotations.Operation;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import prorata.intake.salesfile.FileRequest;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Reply;
import prorata.platform.table.Upload;
import prorata.platform.web.Api;
import prorata.platform.web.MovesMoney;
import prorata.platform.web.ReadsQuery;

@RestController
@RequestMapping(Api.V1)
class ChargeSheetController {
    private final ChargeSheets sheets;

    ChargeSheetController(ChargeSheets sheets) {
        this.sheets = sheets;
    }

    @Operation(summary = "Enter the advances and costs that the sheet in the body lists, all or none")
    @PostMapping("/charges/sheet")
    @Requires(Scope.ADJUST)
    @ResponseStatus(HttpStatus.CREATED)
    @ReadsQuery
    Reply<ChargeSheet> enterChargeSheet(@MovesMoney Call call, HttpServletRequest request) {
        ChargeSheetOptions options = ChargeSheetOptions.take(FileRequest.options(request));
        try (Upload upload = FileRequest.body(request)) {
            return sheets.enter(call, upload, options);
        }
    }

    @ExceptionHandler
    void reject(BadSheet sheet, HttpServletResponse response) throws IOException {
        sheet.send(response);
    }
}
