package prorata.intake.importing;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.springframework.stereotype.Service;
import prorata.intake.importing.Import.ImportState;
import prorata.platform.access.Scope;
import prorata.platform.audit.AuditLog;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Words;
import prorata.refusal.Refusal;

/** Takes back all that an import posted, by new entries, so that its file can be imported again. */
@Service
public class ImportUndos {
    private final Action<Import> undoingImport = new Action<>(
            "import.undo", OperationClass.GOVERNANCE, (view, id) -> Import.describe(view, ImportTable.get(view, id)));
    private final Store store;
    private final ForeignRefunds foreignRefunds;
    private final UndoDryRuns dryRuns;
    private final UndoWorkflow workflow;
    private final AuditLog audit;

    ImportUndos(
            Store store, ForeignRefunds foreignRefunds, UndoDryRuns dryRuns, UndoWorkflow workflow, AuditLog audit) {
        this.store = store;
        this.foreignRefunds = foreignRefunds;
        this.dryRuns = dryRuns;
        this.workflow = workflow;
        this.audit = audit;
    }

    /**
     * Begins the undo, which the workers or {@link Imports#advance} then carry out. Asking again changes nothing. A dry
     * run gives the import as it would end, with what each payee would give back and whose money would become debt.
     */
    public Reply<Import> start(Call call, Id id, UndoRequest request) {
        call.caller().require(Scope.ADJUST, "undo an import");
        List<Object> asked = List.of(id, request);
        Optional<Reply<Import>> earlier = Once.replay(store, call, undoingImport, asked);
        if (earlier.isPresent()) {
            return earlier.get();
        }
        StoredImport subject = store.read(view -> ImportTable.get(view, id));
        if (subject.undo() != null) {
            return new Once<>(call, undoingImport, asked, tx -> Import.describe(tx, ImportTable.get(tx, id))).in(store);
        }
        requireEnded(subject);
        // Both take a while in a large ledger, so they come before the transaction.
        Id searchedUpTo = foreignRefunds.requireNone(id);
        List<Id> unrecorded = unrecordedOverlaps(subject);
        if (call.dryRun()) {
            return new Reply<>(dryRuns.of(subject, call.caller(), request, unrecorded), Reply.Kind.DRY_RUN);
        }
        return new Once<>(call, undoingImport, asked, tx -> {
                    // Read again, since some of its waiting rows may have been posted meanwhile.
                    StoredImport now = ImportTable.get(tx, id);
                    if (now.undo() == null) {
                        foreignRefunds.requireNoneSince(tx, id, searchedUpTo);
                        unrecorded.forEach(later -> OverlapTable.add(tx, later, id));
                        workflow.begin(tx, now, call.caller().principal(), request.reason());
                        audit.record(
                                tx,
                                call.caller(),
                                "import.undone",
                                "import:" + id,
                                "Taking back " + now.progress().posted() + " rows: " + request.reason());
                    }
                    return Import.describe(tx, ImportTable.get(tx, id));
                })
                .in(store);
    }

    private static void requireEnded(StoredImport subject) {
        if (!subject.state().canBeUndone()) {
            throw Refusal.invalidState("Import " + subject.id() + " is " + Words.of(subject.state())
                    + (subject.state().isFinished()
                            ? ", so it posted nothing to undo."
                            : "; undo it when it has ended."));
        }
    }

    /** The oldest imports did not record whose rows they left out, so any in the feed that left some out since may have. */
    private List<Id> unrecordedOverlaps(StoredImport subject) {
        if (subject.plan().options() != null || subject.progress().posted() == 0) {
            return List.of();
        }
        return store.walk(ImportTable::oldest)
                .filter(other -> !other.id().equals(subject.id())
                        && Objects.equals(other.plan().feed(), subject.plan().feed())
                        && (other.state().canBeUndone() || other.state() == ImportState.RUNNING)
                        && other.progress().alreadyImported() > 0
                        && !other.updatedAt().isBefore(subject.createdAt()))
                .map(StoredImport::id)
                .toList();
    }
}
