package prorata.platform.store;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** The database failed. Inside a write it fails the whole group, so no command may catch it. */
public final class StoreFault extends RuntimeException {
    public enum Kind {
        /** Another writer holds the lock. */
        BUSY,
        /** The disk is full or failing, the connection is lost, or the queue is full. It may pass. */
        UNAVAILABLE,
        /** The database says that its own files are corrupt. */
        DAMAGED,
        /** A bug, or rows that are not as Prorata wrote them. */
        BROKEN
    }

    private final Kind kind;

    StoreFault(Kind kind, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.kind = kind;
    }

    static StoreFault of(Engine engine, SQLException cause) {
        return new StoreFault(engine.classify(cause), String.valueOf(cause.getMessage()), cause);
    }

    static StoreFault unavailable(String message) {
        return new StoreFault(Kind.UNAVAILABLE, message, null);
    }

    public Kind kind() {
        return kind;
    }

    public boolean isWorthRetrying() {
        return kind == Kind.BUSY || kind == Kind.UNAVAILABLE;
    }
}
