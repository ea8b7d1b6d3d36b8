package prorata.books.period;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Profile;
import prorata.ledger.payout.IncomeUnderWay;
import prorata.ledger.settlement.Settlements;
import prorata.platform.access.Caller;
import prorata.platform.access.Scope;
import prorata.platform.audit.AuditLog;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.jobs.Job;
import prorata.platform.organisation.Organisations;
import prorata.platform.settings.Settings;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;
import prorata.platform.value.Pause;
import prorata.platform.value.Times;
import prorata.platform.workflow.WorkflowWorkers;
import prorata.refusal.Refusal;

/**
 * Takes a period from closing to closed: waits for imports, settles what is due, fixes the cutoff, and stores the
 * statements. Each step is a transaction that starts from what the last one stored, so it survives a crash. It is a job
 * and not a workflow, because one statement may take more reading than the writer can wait for.
 */
@Service
public class Closing {
    private static final Logger LOG = LoggerFactory.getLogger(Closing.class);
    private static final int CHARACTERS_A_WRITE = 1 << 20;
    private static final Duration AFTER_A_FAILURE = Duration.ofMinutes(1);

    /** Only saves work: a statement that another server has stored meanwhile is dropped. */
    private final ReentrantLock working = new ReentrantLock();

    private final Store store;
    private final Payees payees;
    private final Settlements settlements;
    private final Organisations organisations;
    private final Standings standings;
    private final StatementMaker maker;
    private final AuditLog audit;
    private final Events events;
    private final List<IncomeUnderWay> income;

    Closing(
            Store store,
            Payees payees,
            Settlements settlements,
            Organisations organisations,
            Standings standings,
            StatementMaker maker,
            AuditLog audit,
            Events events,
            List<IncomeUnderWay> income) {
        this.store = store;
        this.payees = payees;
        this.settlements = settlements;
        this.organisations = organisations;
        this.standings = standings;
        this.maker = maker;
        this.audit = audit;
        this.events = events;
        this.income = income;
    }

    /**
     * Goes on with the period that is closing, if any, until it has closed, must wait or is out of time.
     *
     * @return false if it failed; the period then says why
     */
    public boolean proceed(Duration limit) {
        long deadline = System.nanoTime() + limit.toNanos();
        try {
            if (!working.tryLock(limit.toNanos(), TimeUnit.NANOSECONDS)) {
                return true;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return true;
        }

        try {
            boolean more = true;
            while (more
                    && deadline - System.nanoTime() > 0
                    && !Thread.currentThread().isInterrupted()) {
                more = store.read(PeriodTable::closing).map(this::step).orElse(false);
            }
            return true;
        } catch (IllegalStateException | NoSuchElementException | ArithmeticException broken) {
            LOG.error("A period could not go on closing", broken);
            store.change(OperationClass.GOVERNANCE, tx -> PeriodTable.noteFailure(tx, Refusal.quote(broken)));
            return false;
        } finally {
            working.unlock();
        }
    }

    boolean mustWait(View view) {
        return IncomeUnderWay.any(income, view);
    }

    /** Says whether there is more to do at once. */
    private boolean step(StoredPeriod period) {
        if (period.cutoff() == null) {
            return !store.read(this::mustWait)
                    && store.write(OperationClass.BATCH, tx -> settleOrCutOff(tx, period.id()));
        }

        List<Profile> next = store.read(view -> payees.profiles(
                        view, Paging.first(OperationClass.BATCH_SIZE).resume(period.lastPayee()))
                .data());
        if (next.isEmpty()) {
            store.change(OperationClass.GOVERNANCE, tx -> finish(tx, period.id()));
            return false;
        }
        addStatements(period, next);
        return true;
    }

    /** The transaction that settles the last of what is due also fixes the cutoff, so that nothing comes between. */
    private boolean settleOrCutOff(Transaction tx, Id id) {
        StoredPeriod period = PeriodTable.get(tx, id);
        if (mustWait(tx)) {
            return false;
        }

        Caller closer = new Caller(period.principal(), Set.of(Scope.PAYOUT), Set.of());
        if (period.cutoff() == null && settlements.settleBatch(tx, closer) < OperationClass.BATCH_SIZE) {
            PeriodTable.cutOff(tx, id, Cutoff.now(tx), organisations.find(tx).orElse(null));
            standings.copy(tx, id);
        }
        return true;
    }

    private void addStatements(StoredPeriod period, List<Profile> next) {
        List<StatementTable.Written> made = new ArrayList<>();
        int done = 0;
        for (long characters = 0; done < next.size() && characters < CHARACTERS_A_WRITE; done++) {
            Optional<StatementTable.Written> written =
                    maker.make(period, next.get(done).id()).map(each -> StatementTable.Written.of(each.statement()));
            written.ifPresent(made::add);
            characters += written.map(each -> each.content().length()).orElse(0);
        }

        String lastPayee = next.get(done - 1).id().value();
        store.change(OperationClass.BATCH, tx -> {
            StoredPeriod now = PeriodTable.get(tx, period.id());
            if (!now.closed() && Objects.equals(now.lastPayee(), period.lastPayee())) {
                keep(tx, now, made, lastPayee);
            }
        });
    }

    private static void keep(Transaction tx, StoredPeriod period, List<StatementTable.Written> made, String lastPayee) {
        StoredPeriod.Totals totals = period.totals();
        Hash digest = period.digest();
        for (StatementTable.Written written : made) {
            StatementTable.insert(tx, period.id(), written);
            totals = totals.plus(written.statement());
            digest = written.chainedTo(digest);
        }
        PeriodTable.addStatements(tx, period.id(), lastPayee, made.size(), totals, digest);
    }

    private void finish(Transaction tx, Id id) {
        StoredPeriod period = PeriodTable.get(tx, id);
        if (!period.closed()) {
            PeriodTable.markClosed(tx, id);
            audit.record(
                    tx,
                    period.principal(),
                    "period.closed",
                    "period:" + id,
                    "Closed " + period.name() + " at entry "
                            + period.fixedCutoff().lastEntry() + ". Its " + period.statements()
                            + " statements have the hash " + period.digest());
            events.publish(tx, EventType.PERIOD_CLOSED, id);
        }
    }

    @Bean
    Job closingJob(Settings settings) {
        return new Job("closing", Duration.ofSeconds(1), Math.min(1, WorkflowWorkers.count(settings)), () -> {
            if (!proceed(Times.LONGEST)) {
                Pause.of(AFTER_A_FAILURE);
            }
        });
    }
}
