package prorata.intake.importing;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.intake.importing.Import.ImportState;
import prorata.intake.salesfile.Fault;
import prorata.intake.salesfile.SalesFiles;
import prorata.ledger.governance.Rules;
import prorata.ledger.journal.Assets;
import prorata.platform.access.Scope;
import prorata.platform.audit.AuditLog;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Outcome;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.table.Chunker;
import prorata.platform.table.Scratch;
import prorata.platform.table.Upload;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

@Service
public class Imports {
    /** Storing a batch is one insert, so this many stay well inside the budget of a transaction. */
    private static final int BATCHES_STAGED_AT_ONCE = 20;

    private static final int BATCHES_BEFORE_ANSWERING = 10;

    private final Action<Import> importing = new Action<>("import", OperationClass.GOVERNANCE, this::get);
    private final Store store;
    private final SalesFiles files;
    private final Assets assets;
    private final Rules rules;
    private final DryRuns dryRuns;
    private final ImportWorkflow workflow;
    private final UndoWorkflow undoWorkflow;
    private final Events events;
    private final AuditLog audit;

    Imports(
            Store store,
            SalesFiles files,
            Assets assets,
            Rules rules,
            DryRuns dryRuns,
            ImportWorkflow workflow,
            UndoWorkflow undoWorkflow,
            Events events,
            AuditLog audit) {
        this.store = store;
        this.files = files;
        this.assets = assets;
        this.rules = rules;
        this.dryRuns = dryRuns;
        this.workflow = workflow;
        this.undoWorkflow = undoWorkflow;
        this.events = events;
        this.audit = audit;
    }

    /**
     * Checks the whole file and stores its new rows, which the workers then post. A file with bad rows gives a rejected
     * import; one that cannot be read at all is refused. A dry run gives the import as it would end, and stores nothing.
     */
    public Reply<Import> start(Call call, Upload upload, ImportOptions options) {
        call.caller().require(Scope.IMPORT, "import a file");
        List<Object> request = List.of(upload.hash(), options);
        // Before the file is checked, which can take minutes.
        Optional<Reply<Import>> earlier = Once.replay(store, call, importing, request);
        if (earlier.isPresent()) {
            return earlier.get();
        }
        requireKnownRoles(options);
        Function<Boolean, Optional<Reply<Import>>> attempt = withPeriod -> files.with(
                upload,
                options.file(),
                (file, scratch) -> new FileCheck(store, assets, rules, options, file, scratch, withPeriod)
                        .run(call.caller())
                        .map(checked -> conclude(call, request, checked, scratch)));
        return attempt.apply(true).or(() -> attempt.apply(false)).orElseThrow();
    }

    /** Posts what is left on the calling thread, beside any worker that is at it too. */
    public Import finish(Id id) {
        Import now = advance(id);
        while (now.state() == ImportState.RUNNING) {
            now = advance(id);
        }
        return now;
    }

    /** Posts one batch, or takes one back in an undo, if any is left. */
    public Import advance(Id id) {
        return store.write(OperationClass.BATCH, tx -> {
            StoredImport subject = ImportTable.get(tx, id);
            return Import.describe(
                    tx, subject.undo() == null ? workflow.advance(tx, subject) : undoWorkflow.advance(tx, subject));
        });
    }

    /** Does the first batches of an undo on the calling thread, so that a small one has ended when its caller is answered. */
    public Import hasten(Import started) {
        Import now = started;
        for (int i = 0; i < BATCHES_BEFORE_ANSWERING && now.state() == ImportState.UNDOING; i++) {
            now = advance(now.id());
        }
        return now;
    }

    public Import get(View view, Id id) {
        return Import.describe(view, ImportTable.get(view, id));
    }

    public Page<Import> list(View view, Paging paging) {
        return ImportTable.page(view, paging).map(stored -> Import.describe(view, stored));
    }

    /** All rows that the ledger refused; of a rejected file, the first 1,000 bad ones. */
    public Page<Fault> faults(View view, Id id, Paging paging) {
        return ImportTable.faults(view, ImportTable.get(view, id).id(), paging);
    }

    /** What the last import of a feed chose, or of no feed. Empty if there has been none that kept its options. */
    public Optional<FeedChoices> choices(View view, @Nullable Name feed) {
        return ImportTable.last(view, feed).map(FeedChoices::of);
    }

    /** The same for every feed that has a name. */
    public Page<FeedChoices> feeds(View view, Paging paging) {
        return ImportTable.lastOfEachFeed(view, paging).map(FeedChoices::of);
    }

    private Reply<Import> conclude(Call call, Object request, CheckedFile checked, Scratch scratch) {
        if (call.dryRun()) {
            return new Reply<>(dryRuns.of(checked, scratch), Reply.Kind.DRY_RUN);
        }
        return checked.hasBadRows() ? new Reply<>(reject(checked), Reply.Kind.DONE) : accept(call, request, checked);
    }

    private void requireKnownRoles(ImportOptions options) {
        Set<Name> known = store.read(view -> rules.everyRole(
                view, rules.inForce(view, options.rule(), view.now()).name()));
        for (Name role : options.file().roles().keySet()) {
            if (!known.contains(role)) {
                throw new Refusal(
                        Code.UNKNOWN_ROLE,
                        "The rule " + Refusal.quote(options.rule()) + " has no role " + Refusal.quote(role)
                                + ". Its roles are: " + known + ".");
            }
        }
    }

    private Import reject(CheckedFile checked) {
        return store.write(OperationClass.BATCH, tx -> {
            Id id = ImportTable.insert(tx, ImportState.REJECTED, checked.plan(), checked.progress());
            for (int i = 0; i < checked.faults().size(); i++) {
                ImportTable.addFault(tx, id, i, checked.faults().get(i));
            }
            events.publish(tx, EventType.IMPORT_FINISHED, id);
            return get(tx, id);
        });
    }

    private Reply<Import> accept(Call call, Object request, CheckedFile checked) {
        PostingPlan plan = checked.plan();
        Id id = store.write(OperationClass.GOVERNANCE, tx -> workflow.beginStaging(tx, plan, checked.progress()));
        stage(id, checked.batches());
        // The key, a repeat of the file and an undo are looked for again, because a racing request may have got here
        // first.
        Once<Import> release = new Once<>(call, importing, request, tx -> {
            RepeatedFiles earlier = RepeatedFiles.of(plan);
            if (plan.batches() > 0) {
                earlier.requireNew(tx);
            }
            checked.overlaps().forEach(other -> ImportTable.get(tx, other).requireNotUndone());
            earlier.earlierSendings(tx, plan).forEach(other -> OverlapTable.markSentAgain(tx, other));
            checked.overlaps().forEach(other -> OverlapTable.add(tx, id, other));
            workflow.release(tx, id);
            audit.record(
                    tx,
                    call.caller(),
                    "import.started",
                    "import:" + id,
                    plan.rows() + " rows under the rule " + plan.rule());
            return get(tx, id);
        });
        return store.write(OperationClass.GOVERNANCE, tx -> {
                    Outcome<Reply<Import>> outcome = tx.attempt(() -> release.run(tx));
                    workflow.abandonUnlessReleased(tx, id);
                    return outcome;
                })
                .orThrow();
    }

    private void stage(Id id, Batches batches) {
        Chunker<String> chunks = new Chunker<>(
                BATCHES_STAGED_AT_ONCE,
                (chunk, number) -> store.change(
                        OperationClass.BATCH, tx -> workflow.stage(tx, id, number * BATCHES_STAGED_AT_ONCE, chunk)));
        batches.each(chunks::add);
        chunks.flush();
    }
}
