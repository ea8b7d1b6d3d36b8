package prorata.platform.table;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjLongConsumer;

/** Hands a stream of items on in chunks of a fixed size, each with its number from 0. */
public final class Chunker<T> {
    private final int size;
    private final ObjLongConsumer<List<T>> action;
    private final List<T> open = new ArrayList<>();
    private long number;

    public Chunker(int size, ObjLongConsumer<List<T>> action) {
        this.size = size;
        this.action = action;
    }

    public void add(T item) {
        open.add(item);
        if (open.size() == size) {
            flush();
        }
    }

    /** Hands on the last chunk, which may be smaller. */
    public void flush() {
        if (!open.isEmpty()) {
            action.accept(List.copyOf(open), number++);
            open.clear();
        }
    }
}
