package prorata.books.period;

import java.time.Duration;
import java.util.Optional;
import org.springframework.stereotype.Service;
import prorata.books.statement.PeriodStatement;
import prorata.platform.access.Caller;
import prorata.platform.audit.AuditLog;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

@Service
public class Periods {
    static final String NAME_OF_OPEN = "Open period";

    private static final Duration LONGEST_CALL = Duration.ofSeconds(20);

    private final Action<StoredPeriod> starting = new Action<>("period", OperationClass.GOVERNANCE, PeriodTable::get);
    private final Store store;
    private final Closing closing;
    private final AuditLog audit;

    Periods(Store store, Closing closing, AuditLog audit) {
        this.store = store;
        this.closing = closing;
        this.audit = audit;
    }

    /** Works at it for up to 20 seconds; the rest follows in the background. */
    public Reply<Period> close(Call call, PeriodRequest request) {
        Reply<StoredPeriod> reply =
                new Once<>(call, starting, request, tx -> start(tx, call.caller(), request.name())).in(store);

        closing.proceed(LONGEST_CALL);
        return reply.with(store.read(
                view -> describe(view, PeriodTable.get(view, reply.value().id()))));
    }

    /** @param id {@code open}, or a number */
    public Period get(View view, String id) {
        return find(view, id).map(period -> describe(view, period)).orElseGet(() -> open(view));
    }

    public Page<Period> list(View view, Paging paging) {
        return PeriodTable.page(view, paging).map(period -> describe(view, period));
    }

    /** The one that has been asked for and has not yet closed. */
    public Optional<Period> closing(View view) {
        return PeriodTable.closing(view).map(period -> describe(view, period));
    }

    /** Empty for the open one. */
    static Optional<StoredPeriod> find(View view, String id) {
        return id.equals(PeriodStatement.StatedPeriod.OPEN)
                ? Optional.empty()
                : Optional.of(PeriodTable.get(view, Id.parse(id)));
    }

    private StoredPeriod start(Transaction tx, Caller caller, String name) {
        PeriodTable.closing(tx).ifPresent(StoredPeriod::requireClosed);
        if (PeriodTable.hasName(tx, name)) {
            throw Refusal.invalidState(
                    "A period named " + Refusal.quote(name) + " has already been closed. Give this one another name.");
        }

        Id id = tx.nextId("periods");
        PeriodTable.insert(tx, id, name, caller.principal());
        audit.record(tx, caller, "period.closing", "period:" + id, "Asked to close " + name + ".");
        return PeriodTable.get(tx, id);
    }

    private Period open(View view) {
        Cutoff cutoff = Cutoff.now(view);
        return new Period(
                PeriodStatement.StatedPeriod.OPEN,
                NAME_OF_OPEN,
                Period.State.OPEN,
                closing.mustWait(view),
                cutoff.from(),
                null,
                cutoff.lastEntry(),
                null,
                null,
                null,
                null,
                null);
    }

    private Period describe(View view, StoredPeriod period) {
        Cutoff cutoff = period.cutoff();
        return new Period(
                period.id().toString(),
                period.name(),
                period.closed() ? Period.State.CLOSED : Period.State.CLOSING,
                cutoff == null && closing.mustWait(view),
                cutoff == null ? null : cutoff.from(),
                cutoff == null ? null : cutoff.to(),
                cutoff == null ? null : cutoff.lastEntry(),
                period.statements(),
                period.closed() ? period.totals().byAsset() : null,
                period.closed() ? period.totals().ofHouse() : null,
                period.failure(),
                period.principal());
    }
}
