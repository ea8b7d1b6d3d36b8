package prorata.ledger.payoutrun;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import prorata.ledger.payee.Rail;
import prorata.platform.json.Json;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;

/** run_files and run_file_pieces. */
final class RunFileTable {
    /** @param draft null, like the extension and the hash, until the file is whole */
    record Stored(
            FileHeading heading,
            @Nullable String draft,
            @Nullable String extension,
            @Nullable Hash hash) {}

    private static final int PIECES_DROPPED_AT_ONCE = 20;

    private RunFileTable() {}

    static void begin(Transaction tx, FileHeading heading) {
        tx.update(
                "INSERT INTO run_files (run_id, heading, created_at) VALUES (?, ?, ?)",
                heading.run(),
                Json.text(heading),
                heading.createdAt());
    }

    static Optional<Stored> find(View view, Id run) {
        return view.one(
                "SELECT * FROM run_files WHERE run_id = ?",
                row -> new Stored(
                        Json.stored(row.text("heading"), FileHeading.class),
                        row.textOrNull("draft"),
                        row.textOrNull("extension"),
                        row.textOrNull("draft") == null ? null : row.hash("hash")),
                run);
    }

    /** How many files of a rail have been begun since the start of a day, in UTC. */
    static int countSince(View view, Rail rail, LocalDate day) {
        return view.one(
                        "SELECT COUNT(*) AS files FROM run_files f JOIN payout_runs r ON r.id = f.run_id WHERE r.rail = ? AND f.created_at >= ?",
                        row -> row.integer("files"),
                        rail,
                        day.atStartOfDay(ZoneOffset.UTC).toInstant())
                .orElseThrow();
    }

    static void addPiece(Transaction tx, Id run, String draft, int number, byte[] content) {
        tx.update(
                "INSERT INTO run_file_pieces (run_id, draft, number, content) VALUES (?, ?, ?, ?)",
                run,
                draft,
                number,
                content);
    }

    static Optional<byte[]> piece(View view, Id run, String draft, int number) {
        return view.one(
                "SELECT content FROM run_file_pieces WHERE run_id = ? AND draft = ? AND number = ?",
                row -> row.bytes("content"),
                run,
                draft,
                number);
    }

    /** Says whether this draft is the one that became the file. */
    static boolean finish(Transaction tx, Id run, String draft, String extension, Hash hash) {
        return tx.update(
                        "UPDATE run_files SET draft = ?, extension = ?, hash = ? WHERE run_id = ? AND draft IS NULL",
                        draft,
                        extension,
                        hash,
                        run)
                > 0;
    }

    static boolean hasOtherDrafts(View view, Id run) {
        return view.exists(
                "SELECT 1 FROM run_file_pieces p JOIN run_files f ON f.run_id = p.run_id WHERE p.run_id = ? AND p.draft <> f.draft",
                run);
    }

    /** Drops some pieces of the drafts that did not become the file. */
    static void dropOtherDrafts(Transaction tx, Id run) {
        tx.update("""
                DELETE FROM run_file_pieces WHERE run_id = ? AND (draft, number) IN (
                    SELECT p.draft, p.number FROM run_file_pieces p JOIN run_files f ON f.run_id = p.run_id
                    WHERE p.run_id = ? AND p.draft <> f.draft LIMIT ?)""", run, run, PIECES_DROPPED_AT_ONCE);
    }
}
