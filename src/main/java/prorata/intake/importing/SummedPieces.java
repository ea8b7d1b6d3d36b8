package prorata.intake.importing;

import java.util.function.Consumer;
import prorata.platform.table.Scratch;

/** The lines behind one file's summaries. They come in scraps, wait on disk, and are put together as they are stored. */
final class SummedPieces {
    static final int CHARACTERS_A_PIECE = 32 << 10;

    /** Some of a summary's lines. */
    record Piece(long summary, long number, String lines) {}

    private record Scrap(long summary, String lines) {}

    private final Scratch scratch;

    SummedPieces(Scratch scratch) {
        this.scratch = scratch;
        scratch.run("CREATE TEMP TABLE scraps (sum INTEGER, lines TEXT)");
        scratch.run("CREATE TEMP TABLE sums (summary INTEGER, sum INTEGER, PRIMARY KEY (summary, sum)) WITHOUT ROWID");
    }

    /** @param sum the number of its first row */
    void add(long sum, String lines) {
        scratch.run("INSERT INTO scraps VALUES (?, ?)", sum, lines);
    }

    /** Says which summary a sum is all or part of. */
    void assign(long sum, long summary) {
        scratch.run("INSERT INTO sums VALUES (?, ?)", summary, sum);
    }

    /** Call it once, when every sum has been assigned. */
    void each(Consumer<Piece> action) {
        scratch.run("CREATE INDEX scraps_by_sum ON scraps (sum)");
        Joining joining = new Joining(action);
        scratch.each(
                "SELECT s.summary, l.lines FROM sums s CROSS JOIN scraps l ON l.sum = s.sum ORDER BY s.summary, s.sum, l.rowid",
                row -> new Scrap(row.getLong(1), row.getString(2)),
                joining::add);
        joining.endPiece();
    }

    private static final class Joining {
        private final Consumer<Piece> action;
        private final StringBuilder lines = new StringBuilder();
        private long summary;
        private long pieces;

        Joining(Consumer<Piece> action) {
            this.action = action;
        }

        void add(Scrap scrap) {
            if (scrap.summary() != summary) {
                endPiece();
                summary = scrap.summary();
                pieces = 0;
            } else if (lines.length() + scrap.lines().length() > CHARACTERS_A_PIECE) {
                endPiece();
            }
            lines.append(scrap.lines());
        }

        void endPiece() {
            if (!lines.isEmpty()) {
                action.accept(new Piece(summary, pieces++, lines.toString()));
                lines.setLength(0);
            }
        }
    }
}
