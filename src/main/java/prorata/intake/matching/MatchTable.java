package prorata.intake.matching;

import java.time.Duration;
import java.util.List;
import prorata.platform.json.Json;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

final class MatchTable {
    static final int LINES_A_BLOCK = 500;
    private static final Duration GIVEN_UP_AFTER = Duration.ofDays(1);

    private MatchTable() {}

    static Id reserve(Transaction tx) {
        Id id = tx.nextId("statement_matches");
        tx.defer("INSERT INTO statement_matches (id, created_at) VALUES (?, ?)", id, tx.now());
        return id;
    }

    static void addBlock(Transaction tx, Id id, long number, String json) {
        tx.defer("INSERT INTO statement_match_blocks (match_id, number, content) VALUES (?, ?, ?)", id, number, json);
    }

    static void publish(Transaction tx, StatementMatch summary) {
        tx.update("UPDATE statement_matches SET summary = ? WHERE id = ?", Json.text(summary), summary.id());
    }

    /** Deletes a block that a crash left behind, and says whether there was one. */
    static boolean discardLeftover(Transaction tx) {
        return tx.update("""
                DELETE FROM statement_match_blocks WHERE (match_id, number) IN (
                    SELECT b.match_id, b.number FROM statement_matches m JOIN statement_match_blocks b ON b.match_id = m.id
                    WHERE m.summary IS NULL AND m.created_at < ? LIMIT 1)""", tx.now().minus(GIVEN_UP_AFTER)) > 0;
    }

    static StatementMatch get(View view, Id id) {
        return view.one(
                        "SELECT summary FROM statement_matches WHERE id = ? AND summary IS NOT NULL",
                        MatchTable::read,
                        id)
                .orElseThrow(() -> Refusal.notFound("statement match", id));
    }

    static Page<StatementMatch> page(View view, Paging paging) {
        return new Select("SELECT id, summary FROM statement_matches")
                .where("summary IS NOT NULL")
                .pageById(view, paging, MatchTable::read);
    }

    static List<MatchLine> block(View view, Id id, long number) {
        return view.one(
                        "SELECT content FROM statement_match_blocks WHERE match_id = ? AND number = ?",
                        row -> linesOf(row.text("content")),
                        id,
                        number)
                .orElse(List.of());
    }

    static List<MatchLine> linesOf(String json) {
        return List.of(Json.stored(json, MatchLine[].class));
    }

    private static StatementMatch read(Row row) {
        return Json.stored(row.text("summary"), StatementMatch.class);
    }
}
