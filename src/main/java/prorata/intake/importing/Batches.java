package prorata.intake.importing;

import java.util.function.Consumer;
import prorata.platform.json.Json;
import prorata.platform.store.OperationClass;
import prorata.platform.table.Chunker;
import prorata.platform.table.Scratch;

/** The rows of a file that are to be posted, on disk in batches of 50. */
final class Batches {
    private final Scratch scratch;
    private final Chunker<StagedRow> open;
    private long count;

    Batches(Scratch scratch) {
        this.scratch = scratch;
        scratch.run("CREATE TEMP TABLE batches (content TEXT)");
        open = new Chunker<>(OperationClass.BATCH_SIZE, (rows, number) -> {
            scratch.run("INSERT INTO batches VALUES (?)", Json.text(rows));
            count++;
        });
    }

    void add(StagedRow row) {
        open.add(row);
    }

    /** Starts a new batch, and says how many there are so far. Call it after the last row too. */
    long close() {
        open.flush();
        return count;
    }

    /** Gives each batch as JSON, in the order of posting. */
    void each(Consumer<String> action) {
        scratch.each("SELECT content FROM batches ORDER BY rowid", row -> row.getString(1), action);
    }
}
