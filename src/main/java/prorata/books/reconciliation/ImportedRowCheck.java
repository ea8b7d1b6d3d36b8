package prorata.books.reconciliation;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import prorata.money.Asset;
import prorata.platform.store.Row;
import prorata.platform.store.View;

/**
 * The rows that will not be posted again are exactly those that standing imports have posted. A missing one could be paid
 * twice, and a spare one never.
 */
final class ImportedRowCheck {
    private static final int ROWS_A_READ = 2500;
    private static final String ROWS = """
            SELECT DISTINCT r.file_row, r.entry_id, r.asset, r.amount, l.amount AS line_amount, l.exact, l.summed,
                (SELECT w.waiting FROM waiting_rows w WHERE w.import_id = r.import_id AND w.file_row = r.file_row) AS waiting,
                (SELECT n.file_row FROM import_entries n WHERE n.entry_id = r.entry_id AND n.import_id = r.import_id) AS entry_row,
                (SELECT d.amount FROM distributions d WHERE d.id = r.entry_id) AS sold
            FROM imported_rows r LEFT JOIN import_lines l ON l.import_id = r.import_id AND l.file_row = r.file_row
            WHERE r.import_id = ? AND r.file_row >= ? AND r.file_row < ?""";

    private final Run run;
    private final Map<String, ImportFigures.Sums> totals = new HashMap<>();
    private final Map<String, BigDecimal> carried = new HashMap<>();
    private long count;
    private long unposted;

    ImportedRowCheck(Run run) {
        this.run = run;
    }

    /** For an import that has stopped posting. */
    void examine(long id, ImportFigures figures) {
        totals.clear();
        carried.clear();
        count = 0;
        unposted = 0;
        Optional<Long> next = Optional.of(Long.MIN_VALUE);
        while (next.isPresent()) {
            long from = next.get();
            next = run.read(view -> examineRows(view, id, from));
        }
        // Asked last, since an undo may have begun to free the rows meanwhile.
        if (run.read(view -> view.exists("SELECT 1 FROM imports WHERE id = ? AND undo IS NULL", id))
                && figures.stillHold(run, id)) {
            if (unposted != figures.unposted()) {
                run.found(
                        Check.IMPORTS,
                        "Import " + id + " has " + figures.unposted() + " rows waiting or dismissed, but " + unposted
                                + " are kept as such.");
            }
            long stated = figures.distributed() + figures.refunded();
            if (count != stated) {
                run.found(
                        Check.IMPORTS,
                        "Import " + id + " posted " + stated + " rows, but " + count + " are known as imported.");
            }
            figures.expectTotals(run, id, "its rows", totals);
            ImportFigures.expectAmounts(run, "The carry of import " + id, figures.carriedOrNone(), "its rows", carried);
        }
    }

    /** No row belongs to an import that is missing or undone. */
    void examineOwners() {
        Optional<Long> owner = Optional.of(Long.MIN_VALUE);
        while (owner.isPresent()) {
            long after = owner.get();
            owner = run.read(view -> {
                Optional<Long> next = view.one(
                        "SELECT import_id FROM imported_rows WHERE import_id > ? ORDER BY import_id LIMIT 1",
                        row -> row.number("import_id"),
                        after);
                next.filter(id -> !view.exists("SELECT 1 FROM imports WHERE id = ? AND state <> 'undone'", id))
                        .ifPresent(id -> run.found(
                                Check.IMPORTS,
                                "Rows are known as imported by import " + id + ", which is undone or missing."));
                return next;
            });
        }
    }

    /** Gives the row number from which to go on, if any rows were left. */
    private Optional<Long> examineRows(View view, long id, long from) {
        return view.one(
                        "SELECT file_row FROM imported_rows WHERE import_id = ? AND file_row >= ? ORDER BY file_row LIMIT 1",
                        row -> row.number("file_row"),
                        id,
                        from)
                .map(first -> {
                    view.each(ROWS, row -> examineRow(view, id, row), id, first, first + ROWS_A_READ);
                    return first + ROWS_A_READ;
                });
    }

    private void examineRow(View view, long id, Row row) {
        long number = row.number("file_row");
        long units = row.number("amount");
        boolean hasItsEntry = units == 0
                ? row.number("entry_id") == 0
                : Objects.equals(row.numberOrNull("entry_row"), number)
                        && Objects.equals(row.numberOrNull("sold"), units > 0 ? units : null);
        long rows = requireNonNullElse(row.numberOrNull("summed"), 1L);
        Long waiting = row.numberOrNull("waiting");
        if (!hasItsEntry
                || (waiting != null && (units != 0 || waiting != rows))
                || requireNonNullElse(row.numberOrNull("line_amount"), units) != units) {
            run.found(
                    Check.IMPORTS,
                    "Row " + number + " of import " + id + " does not agree with what was posted for it.");
        }
        if (waiting != null) {
            unposted += rows;
            return;
        }
        Asset asset = run.asset(view, row.text("asset"));
        count += rows;
        totals.merge(asset.code(), ImportFigures.Sums.of(asset.amount(units)), ImportFigures.Sums::plus);
        String exact = row.textOrNull("exact");
        if (exact != null) {
            carried.merge(asset.code(), new BigDecimal(exact).subtract(asset.amount(units)), BigDecimal::add);
        }
    }
}
