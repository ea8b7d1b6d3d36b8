package prorata.intake.sheet;

import io.swagger.v3.oas.annotations.Operation;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import prorata.intake.salesfile.FileRequest;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Reply;
import prorata.platform.table.Upload;
import prorata.platform.web.Api;
import prorata.platform.web.Download;
import prorata.platform.web.ReadsQuery;

@RestController
@RequestMapping(Api.V1)
class SplitSheetController {
    private final SplitSheets sheets;
    private final SplitSheetWriter writer;

    SplitSheetController(SplitSheets sheets, SplitSheetWriter writer) {
        this.sheets = sheets;
        this.writer = writer;
    }

    @Operation(summary = "Propose what the split sheet in the body says, in any format that imports read")
    @PostMapping("/catalogue-changes/sheet")
    @Requires(Scope.PROPOSE)
    @ResponseStatus(HttpStatus.CREATED)
    @ReadsQuery
    Reply<SheetChange> proposeSplitSheet(
            Call call,
            @RequestParam(name = "dry_run", defaultValue = "false") boolean dryRun,
            HttpServletRequest request) {
        SplitSheetOptions options = SplitSheetOptions.take(FileRequest.options(request));
        try (Upload upload = FileRequest.body(request)) {
            return sheets.propose(new Call(call.caller(), call.key(), dryRun), upload, options);
        }
    }

    @Operation(summary = "Get the catalogue as a split sheet")
    @GetMapping("/items/sheet")
    @Requires(Scope.READ)
    @Download("text/csv")
    void getSplitSheet(
            @RequestParam @Nullable String search, @RequestParam @Nullable String group, HttpServletResponse response)
            throws IOException {
        writer.send(search, group, response);
    }

    @ExceptionHandler
    void reject(BadSheet sheet, HttpServletResponse response) throws IOException {
        sheet.send(response);
    }
}
