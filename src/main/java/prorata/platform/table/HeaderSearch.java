package prorata.platform.table;

import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Finds the header in the first rows, or numbers the columns of a file that has none. */
public final class HeaderSearch {
    static final int MAX_ROW = 100;

    /**
     * A header that one way of reading the file gives.
     *
     * @param allText whether it has no number or date, as most headers have not
     * @param merit what decides between those that are otherwise alike; more is better
     */
    record Candidate(RowSource rows, Header header, boolean wanted, boolean allText, long merit) {
        static final Comparator<Candidate> BEST_FIRST = Comparator.comparing((Candidate each) -> !each.wanted)
                .thenComparing(each -> !each.allText)
                // The first of the wanted ones, so that no data is ever taken for a title.
                .thenComparingLong(each -> each.wanted ? each.header.row().number() : 0)
                .thenComparingLong(each -> -each.merit)
                .thenComparingLong(each -> each.header.row().number());
    }

    private final boolean hasHeader;
    private final Predicate<Header> wanted;

    private HeaderSearch(boolean hasHeader, Predicate<Header> wanted) {
        this.hasHeader = hasHeader;
        this.wanted = wanted;
    }

    /** @param wanted recognises the header. If no row passes, the likeliest one is taken. */
    public static HeaderSearch forRow(Predicate<Header> wanted) {
        return new HeaderSearch(true, wanted);
    }

    /** Every row is data, under a header in row 0 whose names are #1, #2 and so on. */
    public static HeaderSearch numbering(Predicate<Header> wanted) {
        return new HeaderSearch(false, wanted);
    }

    Optional<Candidate> bestIn(RowSource rows) {
        return hasHeader ? likeliestRow(rows) : numbered(rows);
    }

    private Optional<Candidate> likeliestRow(RowSource rows) {
        // Only the best so far is kept, since a hundred long rows would take much of the heap.
        Queue<Candidate> best = new PriorityQueue<>(Candidate.BEST_FIRST.reversed());
        rows.read(row -> {
            if (!row.cells().isEmpty()) {
                Header header = new Header(row);
                boolean isWanted = wanted.test(header);
                boolean allText = row.cells().stream().noneMatch(HeaderSearch::isNumberOrDate);
                // A title has fewer cells than a header. Among rows that look like data, all but lone cells are alike.
                int breadth = allText || isWanted ? row.filled() : Math.min(header.width(), 2);
                best.add(new Candidate(rows, header, isWanted, allText, breadth));
                if (best.size() > 1) {
                    best.remove();
                }
                if (isWanted && allText) {
                    return false;
                }
            }
            return row.number() < MAX_ROW;
        });
        return Optional.ofNullable(best.peek());
    }

    /** The right delimiter is the one that leaves the most text readable as numbers and dates. */
    private Optional<Candidate> numbered(RowSource rows) {
        SortedMap<Integer, Integer> rowsByWidth = new TreeMap<>();
        AtomicLong readable = new AtomicLong();
        rows.read(row -> {
            if (!row.cells().isEmpty()) {
                rowsByWidth.merge(Math.min(row.cellsWritten(), TableRow.MAX_CELLS), 1, Integer::sum);
                row.cells().stream()
                        .filter(HeaderSearch::isNumberOrDate)
                        .forEach(cell -> readable.addAndGet(cell.length()));
            }
            return row.number() < MAX_ROW;
        });
        if (rowsByWidth.isEmpty()) {
            return Optional.empty();
        }
        // In text, a row that is wider than most may have been shifted by a stray delimiter, and must stand out.
        int width = rows instanceof DelimitedText
                ? Collections.max(rowsByWidth.entrySet(), Map.Entry.comparingByValue())
                        .getKey()
                : rowsByWidth.lastKey();
        Header header = new Header(TableRow.of(
                0, IntStream.rangeClosed(1, width).mapToObj(n -> "#" + n).toList(), new BitSet()));
        return Optional.of(new Candidate(rows, header, wanted.test(header), true, readable.get()));
    }

    private static boolean isNumberOrDate(String cell) {
        return WrittenNumber.read(cell) != null || WrittenDate.read(cell) != null;
    }
}
