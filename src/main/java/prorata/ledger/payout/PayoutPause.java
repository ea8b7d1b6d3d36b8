package prorata.ledger.payout;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.util.StringUtils;
import prorata.ledger.journal.Annotated;
import prorata.platform.access.Caller;
import prorata.platform.audit.AuditLog;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.store.OperationClass;
import prorata.platform.store.RowCache;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Resource;
import prorata.refusal.Code;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/** While payouts are paused none is held, claimed or exported. Results of those already sent can still be recorded. */
@Service
public class PayoutPause {
    public record PauseStatus(
            @JsonIgnore Id id,
            boolean paused,
            @Nullable String reason,
            @Nullable Instant since) implements Resource {}

    public record PauseRequest(String reason) {
        public PauseRequest {
            Limits.text("reason", reason, Annotated.MAX_MEMO);
        }
    }

    private static final Id ONLY_ROW = new Id(1);

    private final RowCache<Id, PauseStatus> statuses =
            RowCache.readOnly((view, id) -> PayoutTable.pause(view).orElse(new PauseStatus(id, false, null, null)));
    private final AuditLog audit;

    PayoutPause(AuditLog audit) {
        this.audit = audit;
    }

    public PauseStatus status(View view) {
        return statuses.get(view, ONLY_ROW);
    }

    public void requireRunning(View view) {
        PauseStatus status = status(view);
        if (status.paused()) {
            throw new Refusal(
                    Code.PAYOUTS_PAUSED,
                    "Payouts are paused until an admin calls POST /payouts/resume. The reason: " + status.reason());
        }
    }

    public Once<PauseStatus> pause(Call call, PauseRequest request) {
        return change(call, "payouts.pause", request, tx -> {
            PayoutTable.insertPause(tx, request.reason());
            audit.record(tx, call.caller(), "payouts.paused", "payouts", request.reason());
        });
    }

    /** For a cause that the ledger has found itself. Any earlier reason still needs dealing with, so it is kept, after this one. */
    public void pauseAlso(Transaction tx, Caller caller, String reason) {
        String earlier = status(tx).reason();
        PayoutTable.insertPause(
                tx,
                earlier == null
                        ? reason
                        : StringUtils.truncate(reason + " Before that: " + earlier, Annotated.MAX_MEMO));
        audit.record(tx, caller, "payouts.paused", "payouts", reason);
        statuses.forget(tx, ONLY_ROW);
    }

    public Once<PauseStatus> resume(Call call) {
        return change(call, "payouts.resume", List.of(), tx -> {
            if (PayoutTable.deletePause(tx)) {
                audit.record(tx, call.caller(), "payouts.resumed", "payouts", "Resumed payouts.");
            }
        });
    }

    private Once<PauseStatus> change(Call call, String action, Object request, Consumer<Transaction> change) {
        return new Once<>(call, new Action<>(action, OperationClass.GOVERNANCE, statuses::get), request, tx -> {
            change.accept(tx);
            statuses.forget(tx, ONLY_ROW);
            return status(tx);
        });
    }
}
