package prorata.books.salesfile;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;

/** Counts faults, and keeps those of the earliest rows. */
public final class Faults {
    public static final int MAX_KEPT = 1000;
    private static final Comparator<Fault> BY_ROW = Comparator.comparingLong(Fault::row);

    private final Queue<Fault> kept = new PriorityQueue<>(BY_ROW.reversed());
    private long count;

    public void add(Fault fault) {
        count++;
        kept.add(fault);
        if (kept.size() > MAX_KEPT) {
            kept.remove();
        }
    }

    public long count() {
        return count;
    }

    public List<Fault> earliest() {
        return kept.stream().sorted(BY_ROW).toList();
    }

    /** One sentence or two, for where there is no room for a list. */
    public static String summary(long count, Fault first) {
        return "The file has " + (count == 1 ? "a bad row. " : count + " bad rows. ") + first.describe();
    }
}
