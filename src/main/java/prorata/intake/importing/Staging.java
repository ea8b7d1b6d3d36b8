package prorata.intake.importing;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.value.Id;

/** Stores a checked file in the ledger's database, as much to a transaction as stays well inside its budget. */
final class Staging {
    private static final int BYTES_AT_ONCE = 400 << 10;

    /** Each statement counts as this much more, for what it costs beside its content. */
    private static final int BYTES_A_STATEMENT = 200;

    private final Store store;
    private final ImportWorkflow workflow;
    private final Id id;
    private final List<Consumer<Transaction>> unsaved = new ArrayList<>();
    private long bytes;
    private long batches;

    Staging(Store store, ImportWorkflow workflow, Id id) {
        this.store = store;
        this.workflow = workflow;
        this.id = id;
    }

    void store(CheckedFile checked) {
        checked.batches().each(json -> {
            long number = batches++;
            add(json.length(), tx -> ImportTable.addBatch(tx, id, number, json));
        });
        Summaries summaries = checked.summaries();
        if (summaries != null) {
            summaries.eachPiece(piece -> add(piece.lines().length(), tx -> SummaryTable.addPiece(tx, id, piece)));
            summaries
                    .identities()
                    .eachBlock(
                            (block, number) -> add(block.length, tx -> SummaryTable.addBlock(tx, id, number, block)));
        }
        save();
    }

    private void add(int size, Consumer<Transaction> statement) {
        unsaved.add(statement);
        bytes += size + BYTES_A_STATEMENT;
        if (bytes >= BYTES_AT_ONCE) {
            save();
        }
    }

    private void save() {
        if (!unsaved.isEmpty()) {
            store.change(OperationClass.BATCH, tx -> {
                workflow.keepStaging(tx, id);
                unsaved.forEach(statement -> statement.accept(tx));
            });
            unsaved.clear();
            bytes = 0;
        }
    }
}
