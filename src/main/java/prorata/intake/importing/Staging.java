package prorata.intake.importing;

import java.util.function.Consumer;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.table.ChunkPipe;
import prorata.platform.value.Id;

/**
 * Stores a checked file in the ledger's database, as much to a transaction as stays well inside its budget. While one
 * is being committed, the next are read.
 */
final class Staging implements AutoCloseable {
    private static final int BYTES_AT_ONCE = 400 << 10;

    /** Each statement counts as this much more, for what it costs beside its content. */
    private static final int BYTES_A_STATEMENT = 200;

    private final Id id;
    private final ChunkPipe<Consumer<Transaction>> statements;
    private long bytes;
    private long batches;

    Staging(Store store, ImportWorkflow workflow, Id id) {
        this.id = id;
        this.statements = new ChunkPipe<>(
                BYTES_AT_ONCE / BYTES_A_STATEMENT,
                some -> store.change(OperationClass.BATCH, tx -> {
                    workflow.keepStaging(tx, id);
                    some.forEach(statement -> statement.accept(tx));
                }));
    }

    void store(CheckedFile checked) {
        checked.batches().each(json -> {
            long number = batches++;
            add(json.length(), tx -> ImportTable.addBatch(tx, id, number, json));
        });
        Summaries summaries = checked.summaries();
        if (summaries != null) {
            summaries.pieces().each(piece -> add(piece.lines().length(), tx -> SummaryTable.addPiece(tx, id, piece)));
            summaries
                    .identities()
                    .eachBlock(
                            (block, number) -> add(block.length, tx -> SummaryTable.addBlock(tx, id, number, block)));
        }
        statements.finish();
    }

    @Override
    public void close() {
        statements.close();
    }

    private void add(int size, Consumer<Transaction> statement) {
        statements.add(statement);
        bytes += size + BYTES_A_STATEMENT;
        if (bytes >= BYTES_AT_ONCE) {
            statements.flush();
            bytes = 0;
        }
    }
}
