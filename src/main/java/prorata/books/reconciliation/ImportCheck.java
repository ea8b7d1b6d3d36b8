package prorata.books.reconciliation;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import prorata.money.Asset;
import prorata.platform.store.Row;
import prorata.platform.store.View;
import prorata.refusal.Refusal;

/** Each import's totals are those of its entries, which stand unless it was undone, and each feed carries what its imports left. */
final class ImportCheck {
    private static final int ENTRIES_A_READ = 5000;

    private final Run run;

    /** Those that had stopped posting before their entries were read. */
    private final Map<Long, ImportFigures> ended = new TreeMap<>();

    private final Map<Long, Map<String, ImportFigures.Sums>> posted = new HashMap<>();

    ImportCheck(Run run) {
        this.run = run;
    }

    void examine() {
        run.sweep(
                "imports",
                500,
                (view, range) -> range.each(
                        view,
                        "SELECT id, tally FROM imports WHERE id > ? AND id <= ? AND state NOT IN ('staging', 'running')",
                        row -> ended.put(row.number("id"), ImportFigures.read(row))));
        run.sweep(
                Range.ALL,
                List.of(new Range.Quota("import_entries", "entry_id", ENTRIES_A_READ)),
                this::examineEntries);
        ImportedRowCheck rows = new ImportedRowCheck(run);
        ended.forEach((id, figures) -> {
            if (figures.stillHold(run, id)) {
                figures.expectTotals(run, id, "its entries", posted.getOrDefault(id, Map.of()));
            }
            rows.examine(id, figures);
        });
        rows.examineOwners();
        new SummaryCheck(run).examine(ended.keySet());
        new WaitingRowCheck(run).examine();
        run.examine(this::examineCarries);
    }

    private void examineEntries(View view, Range range) {
        range.each(view, """
                SELECT n.entry_id, n.import_id, n.file_row, n.kind AS listed_as, e.kind, e.asset, e.memo, i.state,
                    COALESCE((SELECT d.amount FROM distributions d WHERE d.id = n.entry_id),
                        (SELECT -c.amount FROM clawbacks c WHERE c.id = n.entry_id), 0) AS amount,
                    (SELECT u.kind FROM reversals r JOIN entries u ON u.id = r.id WHERE r.original = n.entry_id) AS taken_back_by
                FROM import_entries n LEFT JOIN entries e ON e.id = n.entry_id LEFT JOIN imports i ON i.id = n.import_id
                WHERE n.entry_id > ? AND n.entry_id <= ?""", row -> examineEntry(view, row));
    }

    private void examineEntry(View view, Row row) {
        long id = row.number("import_id");
        String entry = "Entry " + row.number("entry_id") + " of import " + id;
        String state = row.textOrNull("state");
        if (state == null
                || !row.text("listed_as").equals(row.textOrNull("kind"))
                || !(row.textOrNull("memo") + ":")
                        .startsWith("Import " + id + ", row " + row.number("file_row") + ":")) {
            run.found(
                    Check.IMPORTS,
                    entry + " is not that import's " + row.text("listed_as") + " of row " + row.number("file_row")
                            + ".");
            return;
        }
        String takenBackBy = row.textOrNull("taken_back_by");
        if (state.equals("undone") && takenBackBy == null) {
            run.found(Check.IMPORTS, entry + " still stands, though the import was undone.");
        } else if (!state.startsWith("undo") && "undo".equals(takenBackBy)) {
            run.found(Check.IMPORTS, entry + " was undone, though the import stands.");
        }
        Asset asset = run.asset(view, row.text("asset"));
        posted.computeIfAbsent(id, first -> new HashMap<>())
                .merge(
                        asset.code(),
                        ImportFigures.Sums.of(asset.amount(row.number("amount"))),
                        ImportFigures.Sums::plus);
    }

    /** In one read, since an import changes its own figure and its feed's together. */
    private void examineCarries(View view) {
        Map<String, Map<String, BigDecimal>> stored = new HashMap<>();
        view.each(
                "SELECT * FROM import_carries",
                row -> stored.computeIfAbsent(row.text("feed"), first -> new HashMap<>())
                        .put(row.text("asset"), new BigDecimal(row.text("carry"))));
        Map<String, Map<String, BigDecimal>> left = new HashMap<>();
        view.each(
                "SELECT feed, tally FROM imports WHERE undo IS NULL AND tally LIKE '%carried%'",
                row -> {
                    Map<String, BigDecimal> sums = left.computeIfAbsent(row.text("feed"), first -> new HashMap<>());
                    ImportFigures.read(row)
                            .carriedOrNone()
                            .forEach((asset, carry) -> sums.merge(asset, carry, BigDecimal::add));
                });
        for (String feed : ImportFigures.keysOf(stored, left)) {
            ImportFigures.expectAmounts(
                    run,
                    "The carry of " + (feed.isEmpty() ? "the imports with no feed" : "the feed " + Refusal.quote(feed)),
                    stored.getOrDefault(feed, Map.of()),
                    "its imports",
                    left.getOrDefault(feed, Map.of()));
        }
    }
}
