package prorata.platform.store;

import java.util.HashMap;
import java.util.Map;

/** The state held under each {@link Memory}, for one connection. */
final class Memories {
    private final Map<Memory<?>, Object> states = new HashMap<>();

    <S> S recall(Memory<S> memory) {
        return memory.cast(states.computeIfAbsent(memory, key -> memory.create()));
    }

    void trim() {
        states.entrySet().removeIf(entry -> !entry.getKey().isWorthKeeping(entry.getValue()));
    }

    /** After a rollback, or another process's write. */
    void dropStale() {
        states.keySet().removeIf(Memory::mayGoStale);
    }

    void clear() {
        states.clear();
    }
}
