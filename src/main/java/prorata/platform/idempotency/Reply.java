package prorata.platform.idempotency;

/** The answer to a {@link Call}. */
public record Reply<T>(T value, Kind kind) {
    public enum Kind {
        DONE,
        REPLAYED,
        DRY_RUN
    }

    /** The same reply with a later view of the resource, for work that went on after its first transaction. */
    public <U> Reply<U> with(U later) {
        return new Reply<>(later, kind);
    }
}
