package prorata.platform.store;

import java.util.HashMap;
import java.util.Map;

/** The state held under each {@link Memory}, for one connection. */
final class Memories {
    /** A count of rows is no bound where one of them can be a rule with 250 shares. */
    private static final long MAX_CHARACTERS = 1_000_000;

    private final Map<Memory<?>, Object> states = new HashMap<>();
    private long characters;

    <S> S recall(Memory<S> memory) {
        return memory.cast(states.computeIfAbsent(memory, key -> memory.create()));
    }

    void noteLoaded(long text) {
        characters += text;
    }

    boolean isFull() {
        return characters > MAX_CHARACTERS;
    }

    void trim() {
        if (isFull()) {
            dropStale();
        }
        states.entrySet().removeIf(entry -> !entry.getKey().isWorthKeeping(entry.getValue()));
    }

    /** After a rollback, or another process's write. */
    void dropStale() {
        states.keySet().removeIf(Memory::mayGoStale);
        characters = 0;
    }

    void clear() {
        states.clear();
        characters = 0;
    }
}
