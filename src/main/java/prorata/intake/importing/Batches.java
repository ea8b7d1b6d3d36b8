package prorata.intake.importing;

import java.util.List;
import java.util.function.Consumer;
import prorata.platform.json.Json;
import prorata.platform.store.OperationClass;
import prorata.platform.table.Chunker;
import prorata.platform.table.Scratch;

/** The rows of a file that are to be posted, on disk in batches of 50. Refunds that name their sale go after all sales. */
final class Batches {
    private final Scratch scratch;
    private final Chunker<StagedRow> early;
    private final Chunker<StagedRow> late;
    private long count;

    Batches(Scratch scratch) {
        this.scratch = scratch;
        scratch.run("CREATE TEMP TABLE batches (late INTEGER, content TEXT)");
        early = new Chunker<>(OperationClass.BATCH_SIZE, (rows, number) -> save(rows, false));
        late = new Chunker<>(OperationClass.BATCH_SIZE, (rows, number) -> save(rows, true));
    }

    void add(StagedRow row) {
        (row.refundOf() == null ? early : late).add(row);
    }

    /** Call it after the last row. Says how many batches there are in all. */
    long finish() {
        early.flush();
        late.flush();
        return count;
    }

    /** Gives each batch as JSON, in the order of posting. */
    void each(Consumer<String> action) {
        for (boolean isLate : List.of(false, true)) {
            scratch.each(
                    "SELECT content FROM batches WHERE late = ? ORDER BY rowid",
                    row -> row.getString(1),
                    action,
                    isLate);
        }
    }

    private void save(List<StagedRow> rows, boolean isLate) {
        scratch.run("INSERT INTO batches VALUES (?, ?)", isLate, Json.text(rows));
        count++;
    }
}
