package prorata.books.reconciliation;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import prorata.platform.json.Json;
import prorata.platform.store.View;
import prorata.refusal.Refusal;

/** What is said to wait under each identifier is what does, and nothing is left waiting once its item has come. */
final class WaitingRowCheck {
    private static final int IDENTIFIERS_A_READ = 50;

    private record Amounts(Map<String, BigDecimal> byAsset) {}

    private record Stated(
            long id, String identifier, long rows, Map<String, BigDecimal> amounts, boolean isOverlooked) {}

    private final Run run;

    WaitingRowCheck(Run run) {
        this.run = run;
    }

    void examine() {
        run.sweep(
                "unmatched",
                IDENTIFIERS_A_READ,
                (view, range) -> view.list(
                                """
                        SELECT u.id, u.identifier, u.waiting, u.amounts,
                            CASE WHEN u.posting = 0 AND u.cause IS NULL AND u.item_key IN (SELECT item_key FROM item_keys) THEN 1 ELSE 0 END AS overlooked
                        FROM unmatched u WHERE u.id > ? AND u.id <= ?""",
                                row -> new Stated(
                                        row.number("id"),
                                        row.text("identifier"),
                                        row.number("waiting"),
                                        Json.stored(row.text("amounts"), Amounts.class)
                                                .byAsset(),
                                        row.flag("overlooked")),
                                range.after(),
                                range.last())
                        .forEach(stated -> examine(view, stated)));
    }

    private void examine(View view, Stated stated) {
        Map<String, BigDecimal> amounts = new HashMap<>();
        Map<String, Long> rowsByState = new HashMap<>();
        view.each(
                """
                SELECT w.waiting, l.asset, l.exact, i.state FROM waiting_rows w
                LEFT JOIN import_lines l ON l.import_id = w.import_id AND l.file_row = w.file_row
                LEFT JOIN imports i ON i.id = w.import_id
                WHERE w.unmatched_id = ?""",
                row -> {
                    rowsByState.merge(
                            requireNonNullElse(row.textOrNull("state"), "undone"), row.number("waiting"), Long::sum);
                    amounts.merge(
                            String.valueOf(row.textOrNull("asset")),
                            new BigDecimal(requireNonNullElse(row.textOrNull("exact"), "0")),
                            BigDecimal::add);
                },
                stated.id());
        String name = "the unmatched identifier " + Refusal.quote(stated.identifier());
        long rows = rowsByState.values().stream().mapToLong(Long::longValue).sum();
        if (rows != stated.rows()) {
            run.found(Check.IMPORTS, stated.rows() + " rows are said to wait under " + name + ", but " + rows + " do.");
        }
        if (rowsByState.containsKey("undone")) {
            run.found(Check.IMPORTS, "Rows of an import that is undone or missing wait under " + name + ".");
        }
        if (stated.isOverlooked() && rows > rowsByState.getOrDefault("undoing", 0L)) {
            run.found(Check.IMPORTS, "Rows still wait under " + name + ", though an item has it.");
        }
        ImportFigures.expectAmounts(run, "The amount of " + name, stated.amounts(), "its rows", amounts);
    }
}
