package prorata.platform.store;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** A command in the queue, and the answer that its caller waits for. */
final class Submission<T> {
    private final OperationClass operationClass;
    private final Command<T> command;
    private final long submittedAt = System.nanoTime();
    private final CompletableFuture<T> answer = new CompletableFuture<>();
    private @Nullable T result;
    private @Nullable RuntimeException failure;

    Submission(OperationClass operationClass, Command<T> command) {
        this.operationClass = operationClass;
        this.command = command;
    }

    boolean isBatch() {
        return operationClass == OperationClass.BATCH;
    }

    long submittedAt() {
        return submittedAt;
    }

    void announce(Transaction tx) {
        command.announce(tx);
    }

    void run(Transaction tx) {
        failure = null;
        try {
            result = tx.allOrNothing(() -> command.run(tx));
        } catch (StoreFault | Transaction.NeedsSavepoints ofTheGroup) {
            throw ofTheGroup;
        } catch (RuntimeException ofThisCommand) {
            failure = ofThisCommand;
        }
    }

    /** Refusals wait for the commit too, since they may rest on what a neighbour wrote. */
    void committed() {
        if (failure == null) {
            answer.complete(result);
        } else {
            answer.completeExceptionally(failure);
        }
    }

    void failed(RuntimeException cause) {
        answer.completeExceptionally(cause);
    }

    T awaitAnswer() {
        try {
            return answer.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
