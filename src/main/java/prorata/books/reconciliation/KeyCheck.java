package prorata.books.reconciliation;

import java.util.Arrays;
import prorata.platform.store.View;

/**
 * No idempotency key in the log has taken effect twice, and none is missing from it. The log has no unique index, so
 * the database itself would accept either.
 */
final class KeyCheck {
    /** Digests are spread evenly, so each read takes a sixteenth of the log. */
    private static final int FIRST_BYTES_PER_READ = 16;

    private static final int DIGEST_BYTES = 16;

    private final Run run;

    KeyCheck(Run run) {
        this.run = run;
    }

    void examine() {
        run.examine(this::examineIds);
        for (int first = 0; first < 256; first += FIRST_BYTES_PER_READ) {
            byte[] lowest = {(byte) first};
            byte[] highest = new byte[DIGEST_BYTES];
            Arrays.fill(highest, (byte) 0xFF);
            highest[0] = (byte) (first + FIRST_BYTES_PER_READ - 1);
            run.examine(view -> examineDigests(view, lowest, highest));
        }
    }

    private void examineIds(View view) {
        view.each("SELECT COALESCE(MAX(id) - MIN(id) + 1 - COUNT(*), 0) AS missing FROM idempotency_log", log -> {
            if (log.number("missing") > 0) {
                run.found(
                        Check.IDEMPOTENCY_KEYS,
                        "The log of idempotency keys lacks " + log.number("missing")
                                + " of its rows, so a repeat of such a request may take effect again.");
            }
        });
    }

    private void examineDigests(View view, byte[] lowest, byte[] highest) {
        view.each(
                """
                SELECT CASE WHEN uses > 1 THEN earliest ELSE filed END AS earlier, later FROM (
                    SELECT COUNT(*) AS uses, MIN(l.resource_id) AS earliest, MAX(l.resource_id) AS later,
                        (SELECT k.resource_id FROM idempotency_keys k WHERE k.digest = l.digest) AS filed
                    FROM idempotency_log l WHERE l.digest BETWEEN ? AND ? GROUP BY l.digest) t
                WHERE uses > 1 OR filed <> later""",
                key -> run.found(
                        Check.IDEMPOTENCY_KEYS,
                        "An idempotency key has taken effect twice. Its requests were answered with the ids "
                                + key.number("earlier") + " and " + key.number("later") + "."),
                lowest,
                highest);
    }
}
