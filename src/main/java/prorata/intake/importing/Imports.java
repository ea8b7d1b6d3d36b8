package prorata.intake.importing;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.intake.importing.Import.ImportState;
import prorata.intake.salesfile.Fault;
import prorata.intake.salesfile.SalesFiles;
import prorata.ledger.catalogue.Catalogue;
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
import prorata.platform.table.Upload;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

@Service
public class Imports {
    /** Each check but the last means that another import of the feed has gone ahead meanwhile. */
    private static final int MOST_CHECKS = 20;

    private static final int BATCHES_BEFORE_ANSWERING = 10;

    /** @param reply null if the file must be checked again, with or without its period */
    private record Attempt(@Nullable Reply<Import> reply, boolean withPeriod) {}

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
    private final Catalogue catalogue;

    Imports(
            Store store,
            SalesFiles files,
            Assets assets,
            Rules rules,
            DryRuns dryRuns,
            ImportWorkflow workflow,
            UndoWorkflow undoWorkflow,
            Events events,
            AuditLog audit,
            Catalogue catalogue) {
        this.store = store;
        this.files = files;
        this.assets = assets;
        this.rules = rules;
        this.dryRuns = dryRuns;
        this.workflow = workflow;
        this.undoWorkflow = undoWorkflow;
        this.events = events;
        this.audit = audit;
        this.catalogue = catalogue;
    }

    /**
     * Checks the whole file and stores its new rows, which the workers then post. A file with bad rows gives a rejected
     * import; one that cannot be read at all is refused. A dry run gives the import as it would end, and stores nothing.
     */
    public Reply<Import> start(Call call, Upload upload, ImportOptions options) {
        call.caller().require(Scope.IMPORT, "import a file");
        List<Object> request = List.of(upload.hash(), options);
        boolean withPeriod = true;
        for (int checks = 0; checks < MOST_CHECKS; checks++) {
            // Before the file is checked, which can take minutes.
            Optional<Reply<Import>> earlier = Once.replay(store, call, importing, request);
            if (earlier.isPresent()) {
                return earlier.get();
            }
            Attempt attempt = attempt(call, request, upload, options, withPeriod);
            if (attempt.reply() != null) {
                return attempt.reply();
            }
            withPeriod = attempt.withPeriod();
        }
        throw new Refusal(
                Code.UNAVAILABLE,
                "Other imports of this feed keep going first, and nothing was posted. Send the file again when they have ended.");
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

    private Attempt attempt(Call call, Object request, Upload upload, ImportOptions options, boolean withPeriod) {
        requireKnownRoles(options);
        return files.with(upload, options.file(), (file, scratch) -> {
            long wentAhead =
                    options.summarises() && !call.dryRun() ? awaitTurn(FileCheck.feedOf(options, file.layout())) : 0;
            RowTerms terms = new RowTerms(store, rules, catalogue, options.rule());
            CheckedFile checked = new FileCheck(store, assets, terms, options, file, scratch, withPeriod)
                    .run(call.caller())
                    .orElse(null);
            if (checked == null) {
                return new Attempt(null, false);
            }
            if (call.dryRun()) {
                return new Attempt(new Reply<>(dryRuns.of(checked, scratch), Reply.Kind.DRY_RUN), withPeriod);
            }
            return new Attempt(
                    checked.hasBadRows()
                            ? new Reply<>(reject(checked), Reply.Kind.DONE)
                            : accept(call, request, checked, wentAhead).orElse(null),
                    withPeriod);
        });
    }

    /**
     * The rows behind a summary are not looked up again when it is posted, so the feed must stand still from their check
     * until then. This ends the feed's running imports, and gives the number that have ever gone ahead.
     */
    private long awaitTurn(@Nullable Name feed) {
        long wentAhead = store.read(view -> ImportTable.countWentAhead(view, feed));
        store.read(view -> ImportTable.running(view, feed)).forEach(other -> finish(other.id()));
        return wentAhead;
    }

    private static boolean isOvertaken(View view, PostingPlan plan, long wentAhead) {
        return plan.summed() != null && ImportTable.countWentAhead(view, plan.feed()) != wentAhead;
    }

    /** Where items may split the rows, the check finds out which roles they have. */
    private void requireKnownRoles(ImportOptions options) {
        Name rule = options.rule();
        if (rule == null) {
            return;
        }
        Set<Name> known = store.read(view ->
                rules.everyRole(view, rules.inForce(view, rule, view.now()).name()));
        for (Name role : options.file().roles().keySet()) {
            if (!known.contains(role) && options.file().item() == null) {
                throw new Refusal(
                        Code.UNKNOWN_ROLE,
                        "The rule " + Refusal.quote(rule) + " has no role " + Refusal.quote(role) + ". Its roles are: "
                                + known + ".");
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

    /** Empty if another import has gone first, and the file must be checked again. */
    private Optional<Reply<Import>> accept(Call call, Object request, CheckedFile checked, long wentAhead) {
        PostingPlan plan = checked.plan();
        if (store.read(view -> isOvertaken(view, plan, wentAhead))) {
            return Optional.empty();
        }
        Id id = store.write(OperationClass.GOVERNANCE, tx -> workflow.beginStaging(tx, plan, checked.progress()));
        try (Staging staging = new Staging(store, workflow, id)) {
            staging.store(checked);
        }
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
            Optional.ofNullable(checked.summaries())
                    .map(Summaries::span)
                    .ifPresent(span -> SummaryTable.setSpan(tx, id, span));
            workflow.release(tx, id);
            audit.record(
                    tx,
                    call.caller(),
                    "import.started",
                    "import:" + id,
                    plan.rows() + " rows under the " + (plan.rule() == null ? "catalogue" : "rule " + plan.rule()));
            return get(tx, id);
        });
        return store.write(OperationClass.GOVERNANCE, tx -> {
                    Outcome<Optional<Reply<Import>>> outcome = tx.attempt(
                            () -> isOvertaken(tx, plan, wentAhead) ? Optional.empty() : Optional.of(release.run(tx)));
                    workflow.abandonUnlessReleased(tx, id);
                    return outcome;
                })
                .orThrow();
    }
}
