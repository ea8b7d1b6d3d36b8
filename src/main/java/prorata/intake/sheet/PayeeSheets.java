package prorata.intake.sheet;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.payee.Payees;
import prorata.platform.access.Caller;
import prorata.platform.bank.BankDetails;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.table.Upload;
import prorata.platform.value.Id;
import prorata.platform.value.Resource;
import prorata.refusal.Refusal;

/** Checks a whole sheet of payees' details, and then saves it in chunks. Sending it again finishes what a crash cut short. */
@Service
public class PayeeSheets {
    public static final int MAX_PAYEES = 20_000;

    private static final Resource NOTHING = () -> new Id(0);
    private static final Action<Resource> SAVING =
            new Action<>("payee_sheet", OperationClass.GOVERNANCE, (view, id) -> NOTHING);

    private record Sent(
            String file,
            PayeeSheetOptions.UnknownPayees unknown,
            @Nullable String encoding,
            @Nullable String sheet) {}

    private final Store store;
    private final Sheets sheets;
    private final Payees payees;

    PayeeSheets(Store store, Sheets sheets, Payees payees) {
        this.store = store;
        this.sheets = sheets;
        this.payees = payees;
    }

    /** @throws BadSheet if any row is bad */
    public Reply<PayeeSheet> save(Call call, Upload upload, PayeeSheetOptions options) {
        SheetOptions file = options.file();
        Sent sent = new Sent(
                upload.hash().toString(),
                options.unknown(),
                file.encoding() == null ? null : file.encoding().name(),
                file.sheet());
        // A late repeat must not bring back details that have been changed since.
        if (Once.replay(store, call, SAVING, sent).isPresent()) {
            return new Reply<>(PayeeSheet.NOTHING, Reply.Kind.REPLAYED);
        }
        try {
            return sheets.with(upload, file, PayeeRows::isHeader, sheet -> {
                PayeePlan plan = new PayeePlan(store, payees, sheet, options.unknown());
                PayeeSheet outcome = plan.make();
                if (call.dryRun()) {
                    return new Reply<>(outcome, Reply.Kind.DRY_RUN);
                }
                OperationClass.inBatches(plan.updates()).forEach(chunk -> saveChunk(call.caller(), chunk));
                return new Once<>(call, SAVING, sent, tx -> NOTHING).in(store).with(outcome);
            });
        } catch (BadSheet bad) {
            throw bad.reworded(PayeeSheets::masked);
        } catch (Refusal refusal) {
            throw new Refusal(refusal.code(), masked(refusal.detail()));
        }
    }

    private void saveChunk(Caller caller, List<PayeePlan.Update> chunk) {
        try {
            store.change(
                    OperationClass.BATCH,
                    tx -> chunk.forEach(update -> payees.update(tx, caller, update.payee(), update.changes())));
        } catch (Refusal ledgerHasMovedOn) {
            throw new Refusal(
                    ledgerHasMovedOn.code(),
                    ledgerHasMovedOn.detail() + " The rows before row "
                            + chunk.get(0).row() + " are saved; send the sheet again for the rest.");
        }
    }

    /** Any cell that a message quotes may be an account number, as when the header is missing or a row has slipped. */
    private static String masked(String message) {
        int start = Math.max(0, message.indexOf('\''));
        int end = Math.max(0, message.lastIndexOf('\''));
        return message.substring(0, start)
                + BankDetails.maskNumbersIn(message.substring(start, end))
                + message.substring(end);
    }
}
