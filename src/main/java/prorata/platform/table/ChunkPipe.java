package prorata.platform.table;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;

/**
 * As {@link Chunker}, but the action runs on a second thread while the caller makes the next chunks. Chunks keep their
 * order, and only a few wait. Once the action has failed, it is not run again, and the caller soon gets its exception.
 */
public final class ChunkPipe<T> implements AutoCloseable {
    private static final int MOST_UNFINISHED = 2;

    private final ExecutorService second = Executors.newSingleThreadExecutor(work -> new Thread(work, "file-rows"));
    private final Deque<CompletableFuture<Void>> unfinished = new ArrayDeque<>();
    private final Consumer<List<T>> action;
    private final Chunker<T> chunks;
    private CompletableFuture<Void> last = CompletableFuture.completedFuture(null);

    public ChunkPipe(int size, Consumer<List<T>> action) {
        this.action = action;
        this.chunks = new Chunker<>(size, (chunk, number) -> handOver(chunk));
    }

    public void add(T item) {
        chunks.add(item);
    }

    /** Ends a chunk early. */
    public void flush() {
        chunks.flush();
    }

    /** Returns when the action has had every item. The caller then sees all that it did. */
    public void finish() {
        chunks.flush();
        await(last);
    }

    /** Waits for the second thread, so that nothing that it uses is closed under it. */
    @Override
    public void close() {
        last.exceptionally(failure -> null).join();
        second.shutdown();
    }

    private void handOver(List<T> chunk) {
        if (unfinished.size() == MOST_UNFINISHED) {
            await(unfinished.remove());
        }
        last = last.thenRunAsync(() -> action.accept(chunk), second);
        unfinished.add(last);
    }

    private static void await(CompletableFuture<Void> work) {
        try {
            work.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
