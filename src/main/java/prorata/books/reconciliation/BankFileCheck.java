package prorata.books.reconciliation;

import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Hash;
import prorata.platform.value.Sha256;

/** A run's stored file is the one whose hash the audit log got at its export, and none that the log has is gone. */
final class BankFileCheck {
    private record File(
            long run, String draft, Hash hash, @Nullable String audited) {}

    private final Run run;

    BankFileCheck(Run run) {
        this.run = run;
    }

    void examine() {
        for (Optional<File> file = after(0);
                file.isPresent();
                file = after(file.get().run())) {
            examine(file.get());
        }

        run.examine(view -> view.each(
                """
                SELECT a.subject FROM audit_records a
                WHERE a.subject >= 'payout_run:' AND a.subject < 'payout_run;' AND a.action = 'payout_run.file_stored'
                    AND a.subject NOT IN (SELECT 'payout_run:' || f.run_id FROM run_files f WHERE f.draft IS NOT NULL)""",
                row -> run.found(
                        Check.BANK_FILES, "The audit log has a file of " + row.text("subject") + ", which is gone.")));
    }

    private Optional<File> after(long id) {
        return run.read(view -> view.one(
                """
                SELECT f.run_id, f.draft, f.hash, (SELECT MIN(a.detail) FROM audit_records a
                    WHERE a.subject = 'payout_run:' || f.run_id AND a.action = 'payout_run.file_stored') AS audited
                FROM run_files f WHERE f.run_id > ? AND f.draft IS NOT NULL ORDER BY f.run_id LIMIT 1""",
                row -> new File(row.number("run_id"), row.text("draft"), row.hash("hash"), row.textOrNull("audited")),
                id));
    }

    private void examine(File file) {
        Sha256 content = new Sha256();
        Stream.iterate(0, number -> number + 1)
                .map(number -> run.read(view -> view.one(
                        "SELECT content FROM run_file_pieces WHERE run_id = ? AND draft = ? AND number = ?",
                        row -> row.bytes("content"),
                        file.run(),
                        file.draft(),
                        number)))
                .takeWhile(Optional::isPresent)
                .forEach(piece -> content.bytes(piece.orElseThrow()));

        Hash hash = content.finish();
        if (!hash.equals(file.hash()) || !String.valueOf(file.audited()).endsWith(" " + hash)) {
            run.found(Check.BANK_FILES, "Run " + file.run() + " no longer has the file that it was exported with.");
        }
    }
}
