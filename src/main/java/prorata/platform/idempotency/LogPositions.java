package prorata.platform.idempotency;

import static prorata.platform.idempotency.ReceiptTable.LOG_LENGTH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.platform.idempotency.ReceiptTable.Position;
import prorata.platform.store.Transaction;
import prorata.platform.value.Hash;

/**
 * Where in the log each digest may be, so that the writer need not read through it. It learns only from committed rows,
 * which never change, so no rollback and no other process can make it wrong.
 *
 * <p>It is a hash table whose chains run from newer ids to older, and end where the log does. Nothing is ever removed: a
 * row's slot passes to the row that comes one log's length later.
 */
final class LogPositions {
    private final long[] newestInBucket = new long[LOG_LENGTH];
    private final long[] olderInBucket = new long[LOG_LENGTH];
    private final int[] hashCodes = new int[LOG_LENGTH];
    private long lastId;
    private @Nullable Transaction caughtUpIn;

    /**
     * Must be called before a transaction appends its first key, while all that the log holds is committed.
     *
     * @return the rows that stay unknown here, being the transaction's own
     */
    List<Receipt> catchUp(Transaction tx) {
        if (tx.equals(caughtUpIn)) {
            return ReceiptTable.loggedAfter(tx.withoutFlushing(), lastId);
        }
        caughtUpIn = tx;
        List<Position> positions = ReceiptTable.positionsFrom(tx.withoutFlushing(), lastId);
        if (lastId > 0 && (positions.isEmpty() || !isLastLearnt(positions.get(0)))) {
            // A whole log has gone by, or someone has put back an earlier state of the database.
            Arrays.fill(newestInBucket, 0);
            lastId = 0;
            positions = ReceiptTable.positionsFrom(tx.withoutFlushing(), 0);
        }
        positions.stream().filter(position -> position.id() > lastId).forEach(this::learn);
        return List.of();
    }

    /** The id of every row that holds one of these digests, and seldom that of another. */
    List<Long> of(Collection<Hash> digests) {
        List<Long> ids = new ArrayList<>();
        long gone = Math.max(0, lastId - LOG_LENGTH);
        for (Hash digest : digests) {
            int hashCode = digest.hashCode();
            for (long id = newestInBucket[slot(hashCode)]; id > gone; id = olderInBucket[slot(id)]) {
                if (hashCodes[slot(id)] == hashCode) {
                    ids.add(id);
                }
            }
        }
        return ids;
    }

    private boolean isLastLearnt(Position position) {
        return position.id() == lastId && position.digest().hashCode() == hashCodes[slot(lastId)];
    }

    private void learn(Position position) {
        long id = position.id();
        int hashCode = position.digest().hashCode();
        hashCodes[slot(id)] = hashCode;
        olderInBucket[slot(id)] = newestInBucket[slot(hashCode)];
        newestInBucket[slot(hashCode)] = id;
        lastId = id;
    }

    private static int slot(long number) {
        return Math.floorMod(number, LOG_LENGTH);
    }
}
