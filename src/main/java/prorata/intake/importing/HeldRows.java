package prorata.intake.importing;

import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import prorata.platform.json.Json;
import prorata.platform.table.Scratch;

/** New rows that cannot go into a batch until the whole file has been read. They wait on disk. */
final class HeldRows {
    private static final String STAGED = "SELECT staged FROM held";

    /** The rows in one currency that go to one item or set of payees. */
    record Holding(String asset, String payees, BigDecimal amount) {}

    private final Scratch scratch;

    private final Function<StagedRow, String> payeesOf;

    HeldRows(Scratch scratch, Function<StagedRow, String> payeesOf) {
        this.payeesOf = payeesOf;
        this.scratch = scratch;
        scratch.run(
                "CREATE TEMP TABLE held (row INTEGER PRIMARY KEY, goes_last INTEGER, payees TEXT, asset TEXT, amount TEXT, staged TEXT)");
    }

    void add(StagedRow row) {
        scratch.run(
                "INSERT INTO held VALUES (?, ?, ?, ?, ?, ?)",
                row.number(),
                row.refundOf() != null || row.written() != null,
                payeesOf.apply(row),
                row.asset(),
                row.amount().toPlainString(),
                Json.text(row));
    }

    /** Gives them all in the file's order, and forgets them. */
    void drain(Consumer<StagedRow> action) {
        scratch.each(STAGED + " ORDER BY row", HeldRows::read, action);
        scratch.run("DELETE FROM held");
    }

    void drop(long row) {
        scratch.run("DELETE FROM held WHERE row = ?", row);
    }

    /** In the file's order, either those that go last or the others. A row goes last if it names a sale, or is likely to wait. */
    void each(boolean last, Consumer<StagedRow> action) {
        scratch.each(STAGED + " WHERE goes_last = ? ORDER BY row", HeldRows::read, action, last);
    }

    /** One holding for each row that does not go last, with those of the same payees together. Call it once, before {@link #eachOf}. */
    void eachByPayees(Consumer<Holding> action) {
        scratch.run("CREATE INDEX held_by_payees ON held (goes_last, payees, row, asset, amount)");
        scratch.each(
                "SELECT asset, payees, amount FROM held WHERE goes_last = 0 ORDER BY payees",
                row -> new Holding(row.getString(1), row.getString(2), new BigDecimal(row.getString(3))),
                action);
    }

    /** In the file's order, the rows of some payees that do not go last and are in one of the assets. */
    void eachOf(String payees, Set<String> assets, Consumer<StagedRow> action) {
        scratch.each(
                STAGED + " WHERE goes_last = 0 AND payees = ? AND instr(?, ' ' || asset || ' ') ORDER BY row",
                HeldRows::read,
                action,
                payees,
                " " + String.join(" ", assets) + " ");
    }

    private static StagedRow read(ResultSet row) throws SQLException {
        return Json.stored(row.getString(1), StagedRow.class);
    }
}
