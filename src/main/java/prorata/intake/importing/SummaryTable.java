package prorata.intake.importing;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import prorata.ledger.distribution.SummedLine;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Paging;
import prorata.platform.store.Select;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;

/** summed_lines and summed_rows, which keep the rows behind summaries, and summed_row_blocks, which are on their way there. */
final class SummaryTable {
    /** Rows looked through to free those of one import, which no index tells from the others. */
    private static final int ROWS_SEARCHED_AT_ONCE = 5000;

    private static final int PIECES_AT_ONCE = 20;

    private SummaryTable() {}

    static void addPiece(Transaction tx, Id importId, SummedPieces.Piece piece) {
        tx.defer(
                "INSERT INTO summed_lines (import_id, file_row, piece, content) VALUES (?, ?, ?, ?)",
                importId,
                piece.summary(),
                piece.number(),
                piece.lines());
    }

    static void addBlock(Transaction tx, Id importId, long number, byte[] block) {
        tx.defer(
                "INSERT INTO summed_row_blocks (import_id, number, content) VALUES (?, ?, ?)", importId, number, block);
    }

    static void setSpan(Transaction tx, Id importId, Summaries.Span span) {
        tx.update("UPDATE imports SET summed_from = ?, summed_to = ? WHERE id = ?", span.from(), span.to(), importId);
    }

    /** Of the standing imports whose summed rows have references and times. */
    static Map<Id, Summaries.Span> spans(View view) {
        Map<Id, Summaries.Span> spans = new LinkedHashMap<>();
        view.each(
                "SELECT id, summed_from, summed_to FROM imports WHERE summed_to IS NOT NULL AND undo IS NULL",
                row -> spans.put(row.id("id"), new Summaries.Span(row.time("summed_from"), row.time("summed_to"))));
        return spans;
    }

    /** Makes the rows of the import's next block known, and says whether it had one. */
    static boolean fileBlock(Transaction tx, Id importId) {
        Optional<Long> next = tx.one(
                "SELECT number FROM summed_row_blocks WHERE import_id = ? ORDER BY number LIMIT 1",
                row -> row.number("number"),
                importId);
        next.ifPresent(number -> {
            byte[] block = tx.one(
                            "SELECT content FROM summed_row_blocks WHERE import_id = ? AND number = ?",
                            row -> row.bytes("content"),
                            importId,
                            number)
                    .orElseThrow();
            tx.update("DELETE FROM summed_row_blocks WHERE import_id = ? AND number = ?", importId, number);
            for (SummedIdentities.Known row : SummedIdentities.read(block)) {
                // Only a further identity may be another row's. The check has seen to that, and this holds it to it.
                tx.defer(
                        "INSERT INTO summed_rows (identity, import_id, file_row, own, asset, amount) VALUES (?, ?, ?, "
                                + (row.isOwn() ? "1, ?, ?)" : "0, ?, ?) ON CONFLICT DO NOTHING"),
                        row.identity(),
                        importId,
                        row.row(),
                        row.asset(),
                        row.amount());
            }
        });
        return next.isPresent();
    }

    /** Deletes some of what an abandoned import had stored, and says whether there was any. */
    static boolean discard(Transaction tx, Id importId) {
        return tx.update(
                                "DELETE FROM summed_row_blocks WHERE import_id = ? AND number IN (SELECT number FROM summed_row_blocks WHERE import_id = ? LIMIT ?)",
                                importId,
                                importId,
                                PIECES_AT_ONCE)
                        > 0
                || tx.update(
                                "DELETE FROM summed_lines WHERE import_id = ? AND (file_row, piece) IN (SELECT file_row, piece FROM summed_lines WHERE import_id = ? LIMIT ?)",
                                importId,
                                importId,
                                OperationClass.BATCH_SIZE * PIECES_AT_ONCE)
                        > 0;
    }

    static List<PostedRow> find(View view, List<RowIdentity> identities) {
        return view.listIn(
                "SELECT * FROM summed_rows WHERE identity IN (?)",
                row -> new PostedRow(
                        RowIdentity.of(row.bytes("identity")),
                        row.id("import_id"),
                        row.number("file_row"),
                        null,
                        row.text("asset"),
                        new BigDecimal(row.text("amount")),
                        null),
                identities.stream().map(RowIdentity::bytes).toList());
    }

    /** Forgets some of an import's rows, and gives the identity to go on from, or null at the end. */
    static @Nullable RowIdentity free(Transaction tx, Id importId, RowIdentity from, RowIdentity last) {
        Optional<RowIdentity> next = tx.one(
                "SELECT identity FROM summed_rows WHERE identity >= ? AND identity <= ? ORDER BY identity LIMIT 1 OFFSET ?",
                row -> RowIdentity.of(row.bytes("identity")),
                from.bytes(),
                last.bytes(),
                ROWS_SEARCHED_AT_ONCE);
        tx.update(
                "DELETE FROM summed_rows WHERE identity >= ? AND identity <= ? AND import_id = ?",
                from.bytes(),
                next.orElse(last).bytes(),
                importId);
        return next.orElse(null);
    }

    /** Empty beyond the summary's last piece. */
    static List<SummedLine> piece(View view, Id importId, long summary, long number) {
        return view.one(
                        "SELECT content FROM summed_lines WHERE import_id = ? AND file_row = ? AND piece = ?",
                        row -> SummedLine.readAll(row.text("content")),
                        importId,
                        summary,
                        number)
                .orElse(List.of());
    }

    /** Every line of an import, by pieces, each with the asset that its file had. */
    static void eachLine(Store store, Id importId, BiConsumer<String, SummedLine> action) {
        record Lines(String asset, String content) {}
        Select select = new Select(
                        "SELECT s.file_row, s.piece, s.content, COALESCE(l.original_asset, l.asset) AS asset"
                                + " FROM summed_lines s JOIN import_lines l ON l.import_id = s.import_id AND l.file_row = s.file_row")
                .where("s.import_id = ?", importId);
        store.<Lines>walk(
                        Paging.first(OperationClass.BATCH_SIZE),
                        (view, paging) -> select.page(
                                view,
                                paging,
                                row -> new Lines(row.text("asset"), row.text("content")),
                                Select.Key.number("s.file_row"),
                                Select.Key.number("s.piece")))
                .forEach(piece ->
                        SummedLine.readAll(piece.content()).forEach(line -> action.accept(piece.asset(), line)));
    }
}
