package prorata.books.table;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjLongConsumer;

/** Hands a stream of items on in groups of a fixed size, each with the position of its first item. */
public final class Groups<T> {
    private final int size;
    private final ObjLongConsumer<List<T>> action;
    private final List<T> open = new ArrayList<>();
    private long position;

    public Groups(int size, ObjLongConsumer<List<T>> action) {
        this.size = size;
        this.action = action;
    }

    public void add(T item) {
        open.add(item);
        if (open.size() == size) {
            flush();
        }
    }

    /** Hands on the last group, which may be smaller. */
    public void flush() {
        if (!open.isEmpty()) {
            action.accept(List.copyOf(open), position);
            position += open.size();
            open.clear();
        }
    }
}
