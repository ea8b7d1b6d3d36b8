package prorata.books.mailing;

import io.swagger.v3.oas.annotations.Operation;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import prorata.books.period.ListedStatement;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.value.Name;
import prorata.platform.web.Api;

@RestController
@RequestMapping(Api.V1 + "/periods/{id}")
class MailController {
    private final StatementMail mail;

    MailController(StatementMail mail) {
        this.mail = mail;
    }

    @Operation(summary = "Queue an e-mail for each statement that has not been sent")
    @PostMapping("/send")
    @Requires(Scope.PAYOUT)
    Sending sendStatements(Call call, @PathVariable String id, @RequestBody(required = false) SendRequest request) {
        return mail.send(call, id, request);
    }

    @Operation(summary = "Take a statement's e-mail out of the queue, if it has not been sent")
    @DeleteMapping("/statements/{payee}/mail")
    @Requires(Scope.PAYOUT)
    ListedStatement cancelStatementMail(Caller caller, @PathVariable String id, @PathVariable Name payee) {
        return mail.cancel(caller, id, payee);
    }
}
