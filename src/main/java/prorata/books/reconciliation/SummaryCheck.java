package prorata.books.reconciliation;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import prorata.platform.store.View;

/** Each summary is the sum of the rows kept for it, and just as many rows are known as imported. */
final class SummaryCheck {
    private static final int SUMMARIES_A_READ = 1000;
    private static final int PIECES_A_READ = 200;
    private static final int ROWS_A_READ = 50_000;

    private record Piece(long summary, long number, String lines) {}

    private record Summary(long row, long rows, BigDecimal amount) {
        Summary plus(Summary other) {
            return new Summary(row, rows + other.rows, amount.add(other.amount));
        }

        @Override
        public String toString() {
            return rows + " rows that come to " + ImportFigures.plain(amount);
        }
    }

    private final Run run;
    private final Map<Long, Long> known = new HashMap<>();

    SummaryCheck(Run run) {
        this.run = run;
    }

    /** @param ended the imports that have stopped posting */
    void examine(Set<Long> ended) {
        for (byte[] next = new byte[0]; next != null; ) {
            byte[] from = next;
            next = run.read(view -> countKnown(view, from)).orElse(null);
        }
        for (long id : ended) {
            long summed = examineLines(id);
            long count = known.getOrDefault(id, 0L);
            // Asked last, since an undo may have begun to free the rows meanwhile.
            if (count != summed
                    && run.read(view -> view.exists("SELECT 1 FROM imports WHERE id = ? AND undo IS NULL", id))) {
                run.found(
                        Check.IMPORTS,
                        "Import " + id + " summed " + summed + " rows, but " + count + " are known as imported.");
            }
        }
    }

    /** Gives the identity from which to go on, if any rows were left. */
    private Optional<byte[]> countKnown(View view, byte[] from) {
        view.each(
                """
                SELECT r.import_id, r.own, i.state
                FROM (SELECT import_id, SUM(own) AS own
                    FROM (SELECT import_id, own FROM summed_rows WHERE identity >= ? ORDER BY identity LIMIT ?) some_rows
                    GROUP BY import_id) r
                LEFT JOIN imports i ON i.id = r.import_id""",
                row -> {
                    long id = row.number("import_id");
                    known.merge(id, row.number("own"), Long::sum);
                    if (requireNonNullElse(row.textOrNull("state"), "undone").equals("undone")) {
                        run.found(
                                Check.IMPORTS,
                                "Summed rows are known as imported by import " + id + ", which is undone or missing.");
                    }
                },
                from,
                ROWS_A_READ);
        return view.one(
                "SELECT identity FROM summed_rows WHERE identity >= ? ORDER BY identity LIMIT 1 OFFSET ?",
                row -> row.bytes("identity"),
                from,
                ROWS_A_READ);
    }

    /** Says how many rows the import's summaries have. */
    private long examineLines(long id) {
        long rows = 0;
        for (long after = 0; ; ) {
            long from = after;
            List<Summary> summaries = run.read(view -> view.list(
                    """
                    SELECT file_row, summed, COALESCE(original_amount, exact) AS amount FROM import_lines
                    WHERE import_id = ? AND file_row > ? AND summed IS NOT NULL ORDER BY file_row LIMIT ?""",
                    row -> new Summary(
                            row.number("file_row"), row.number("summed"), new BigDecimal(row.text("amount"))),
                    id,
                    from,
                    SUMMARIES_A_READ));
            if (summaries.isEmpty()) {
                return rows;
            }
            after = summaries.get(summaries.size() - 1).row();
            Map<Long, Summary> found = addUp(id, from, after);
            for (Summary stated : summaries) {
                Summary kept = found.getOrDefault(stated.row(), new Summary(stated.row(), 0, BigDecimal.ZERO));
                if (kept.rows() != stated.rows() || kept.amount().compareTo(stated.amount()) != 0) {
                    run.found(
                            Check.IMPORTS,
                            "Row " + stated.row() + " of import " + id + " is the sum of " + stated + ", but " + kept
                                    + " are kept for it.");
                }
                rows += stated.rows();
            }
        }
    }

    /** The lines of the summaries after one row and up to another. */
    private Map<Long, Summary> addUp(long id, long after, long last) {
        Map<Long, Summary> sums = new HashMap<>();
        List<Piece> pieces = List.of(new Piece(after, Long.MAX_VALUE, ""));
        while (!pieces.isEmpty()) {
            Piece done = pieces.get(pieces.size() - 1);
            pieces = run.read(view -> view.list(
                    "SELECT file_row, piece, content FROM summed_lines WHERE import_id = ? AND (file_row, piece) > (?, ?) AND file_row <= ? ORDER BY file_row, piece LIMIT ?",
                    row -> new Piece(row.number("file_row"), row.number("piece"), row.text("content")),
                    id,
                    done.summary(),
                    done.number(),
                    last,
                    PIECES_A_READ));
            pieces.forEach(piece -> piece.lines()
                    .lines()
                    .forEach(line -> sums.merge(
                            piece.summary(),
                            new Summary(piece.summary(), 1, new BigDecimal(line.split("\t", 3)[1])),
                            Summary::plus)));
        }
        return sums;
    }
}
