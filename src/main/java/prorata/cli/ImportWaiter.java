package prorata.cli;

import java.time.Duration;
import java.util.function.Consumer;
import prorata.intake.importing.Import;
import prorata.intake.importing.ImportUndo;
import prorata.intake.importing.Imports;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.value.Pause;

/**
 * Sees imports and their undos to the end. Two processes that write flat out keep each other from SQLite's one lock, so
 * this one posts only while no server does: a server's queue lets live requests in between the batches.
 */
final class ImportWaiter {
    /** Longer than a server's idle worker sleeps. */
    private static final int LOOKS_BEFORE_TAKING_OVER = 15;

    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(100);
    private static final int TOO_FEW_TO_WAIT_FOR = 4 * OperationClass.BATCH_SIZE;

    private final Store store;
    private final Imports imports;

    /** Kept from one file to the next, so that the wait for an absent server is paid once. */
    private int looksInVain;

    ImportWaiter(Store store, Imports imports) {
        this.store = store;
        this.imports = imports;
    }

    /** The rows that are still to be posted, or about as many as are still to be taken back. */
    static long left(Import now) {
        ImportUndo undo = now.undo();
        return undo == null ? now.pending() : Math.max(0, now.distributed() + now.refunded() - undo.entries());
    }

    Import await(Import started, Consumer<Import> progress) {
        Import now = started;
        while (!now.state().isFinished()) {
            long size = now.undo() == null ? now.pending() : now.distributed() + now.refunded();
            now = looksInVain >= LOOKS_BEFORE_TAKING_OVER || size <= TOO_FEW_TO_WAIT_FOR ? post(now) : look(now);
            progress.accept(now);
        }
        return now;
    }

    private Import post(Import before) {
        Import after = imports.advance(before.id());
        boolean serverPostedToo = done(after) - done(before) > OperationClass.BATCH_SIZE;
        if (serverPostedToo) {
            looksInVain = 0;
        }
        return after;
    }

    private Import look(Import before) {
        Pause.of(BETWEEN_LOOKS);
        Import after = store.read(view -> imports.get(view, before.id()));
        looksInVain = done(after) > done(before) ? 0 : looksInVain + 1;
        return after;
    }

    /** Rises by up to 50 with each batch. */
    private static long done(Import now) {
        ImportUndo undo = now.undo();
        return undo == null ? -now.pending() : undo.batches() * OperationClass.BATCH_SIZE;
    }
}
