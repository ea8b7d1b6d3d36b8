package prorata.platform.idempotency;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import prorata.platform.store.Row;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;

/**
 * The SQL of the keys. Digests are random, so putting each straight into the index would write a page for each. A key
 * is therefore appended to a log, and filed in the index later, together with its neighbours.
 *
 * <p>The digests are cut into 32 slices. Every 2,048th key files the log's keys of one slice, the slices taking turns,
 * and then drops the rows that have seen all 32 turns. Where filing stands thus follows from the last id alone, and
 * commits or rolls back with it. For the same reason, the two numbers are part of the database's format.
 */
final class ReceiptTable {
    private static final int SLICES = 32;
    static final int KEYS_PER_TURN = 2048;
    /** The log holds no row that is this far behind its last. */
    static final int LOG_LENGTH = SLICES * KEYS_PER_TURN;

    private static final int FIRST_BYTES_PER_SLICE = 256 / SLICES;

    record Position(long id, Hash digest) {}

    private ReceiptTable() {}

    static void append(Transaction tx, Receipt receipt) {
        Id id = tx.nextRow("idempotency_log");
        tx.defer(
                "INSERT INTO idempotency_log (id, digest, request_hash, resource_id) VALUES (?, ?, ?, ?)",
                id,
                receipt.digest(),
                receipt.requestHash(),
                receipt.resource());
        if (id.value() % KEYS_PER_TURN == 0) {
            takeTurn(tx, id.value());
        }
    }

    /** The lower bound on ids lets PostgreSQL pass over dropped rows that it cannot yet vacuum. */
    private static void takeTurn(Transaction tx, long lastId) {
        long slice = lastId / KEYS_PER_TURN % SLICES;
        long gone = lastId - LOG_LENGTH;
        byte[] lowest = {(byte) (slice * FIRST_BYTES_PER_SLICE)};
        byte[] highest = new byte[IdempotencyKey.DIGEST_BYTES];
        Arrays.fill(highest, (byte) 0xFF);
        highest[0] = (byte) (lowest[0] + FIRST_BYTES_PER_SLICE - 1);
        tx.update("""
                INSERT INTO idempotency_keys (digest, request_hash, resource_id)
                SELECT digest, request_hash, resource_id FROM idempotency_log WHERE id > ? AND digest BETWEEN ? AND ?
                ORDER BY digest ON CONFLICT DO NOTHING""", gone, lowest, highest);
        tx.update("DELETE FROM idempotency_log WHERE id > ? AND id <= ?", gone, gone + KEYS_PER_TURN);
    }

    static List<Receipt> filed(View view, Collection<Hash> digests) {
        return view.listIn("SELECT * FROM idempotency_keys WHERE digest IN (?)", ReceiptTable::read, digests);
    }

    /** Reads through the whole log. */
    static List<Receipt> logged(View view, Collection<Hash> digests) {
        return view.listIn("SELECT * FROM idempotency_log WHERE digest IN (?)", ReceiptTable::read, digests);
    }

    static List<Receipt> loggedAt(View view, Collection<Long> ids) {
        return view.listIn("SELECT * FROM idempotency_log WHERE id IN (?)", ReceiptTable::read, ids);
    }

    static List<Receipt> loggedAfter(View view, long id) {
        return view.list("SELECT * FROM idempotency_log WHERE id > ?", ReceiptTable::read, id);
    }

    /** In order, beginning with that id. */
    static List<Position> positionsFrom(View view, long id) {
        return view.list(
                "SELECT id, digest FROM idempotency_log WHERE id >= ? ORDER BY id",
                row -> new Position(row.number("id"), row.hash("digest")),
                id);
    }

    private static Receipt read(Row row) {
        return new Receipt(row.hash("digest"), row.number("request_hash"), row.id("resource_id"));
    }
}
