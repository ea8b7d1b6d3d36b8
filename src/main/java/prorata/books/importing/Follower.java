package prorata.books.importing;

import java.time.Duration;
import java.util.function.Consumer;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.value.Pause;

/**
 * Sees imports to their end from a process of its own. Two processes that write flat out keep each other from SQLite's
 * one lock, so this one posts only while no server does: a server's queue lets live requests in between the batches.
 */
public final class Follower {
    /** Longer than a server's idle worker sleeps. */
    private static final int LOOKS_BEFORE_TAKING_OVER = 15;

    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(100);
    private static final int TOO_FEW_TO_WAIT_FOR = 4 * OperationClass.BATCH_SIZE;

    private final Store store;
    private final Imports imports;
    private int looksInVain;

    public Follower(Store store, Imports imports) {
        this.store = store;
        this.imports = imports;
    }

    public Import follow(Import started, Consumer<Import> progress) {
        Import last = started;
        while (last.state() == Import.ImportState.RUNNING) {
            boolean posts = looksInVain >= LOOKS_BEFORE_TAKING_OVER || last.pending() <= TOO_FEW_TO_WAIT_FOR;
            if (!posts) {
                Pause.of(BETWEEN_LOOKS);
            }
            Import now = posts ? imports.advance(started.id()) : store.read(view -> imports.get(view, started.id()));
            boolean othersPosted = last.pending() - now.pending() > (posts ? OperationClass.BATCH_SIZE : 0);
            looksInVain = othersPosted ? 0 : looksInVain + (posts ? 0 : 1);
            progress.accept(now);
            last = now;
        }
        return last;
    }
}
