package prorata.intake.salesfile;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Counts faults, and keeps those of the earliest rows. Threads may share it. */
public final class Faults {
    private static final int MAX_KEPT = 1000;
    private static final Comparator<Fault> BY_ROW = Comparator.comparingLong(Fault::row);

    private final Queue<Fault> kept = new PriorityQueue<>(BY_ROW.reversed());
    private long count;

    /** Throws the refusal on if it is no fault of the row's, as when the disk is full. */
    public synchronized void add(long row, @Nullable String column, Refusal refusal) {
        if (refusal.code() == Code.UNAVAILABLE) {
            throw refusal;
        }
        count++;
        kept.add(Fault.of(row, column, refusal));
        if (kept.size() > MAX_KEPT) {
            kept.remove();
        }
    }

    public synchronized long count() {
        return count;
    }

    public synchronized List<Fault> earliest() {
        return kept.stream().sorted(BY_ROW).toList();
    }

    /** One sentence or two, for where there is no room for a list. */
    public static String summary(long count, Fault first) {
        return "The file has " + (count == 1 ? "a bad row. " : count + " bad rows. ") + first.describe();
    }
}
