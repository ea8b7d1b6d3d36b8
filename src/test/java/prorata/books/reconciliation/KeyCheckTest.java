package prorata.books.reconciliation;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.platform.store.OperationClass;
import prorata.platform.store.TestStore;
import prorata.platform.store.Transaction;
import prorata.support.Behaviour;

@Behaviour
class KeyCheckTest {
    @Test
    void eachDigestFallsInExactlyOneRead(@TempDir Path directory) {
        try (TestStore db = new TestStore(directory)) {
            db.store.change(OperationClass.MONEY, tx -> {
                for (int first = 0; first < 256; first++) {
                    logTwice(tx, first, 0x00);
                    logTwice(tx, first, 0xFF);
                }
            });

            assertThat(Reconciler.checkBooks(db.store).checks())
                    .filteredOn(check -> check.name() == Check.IDEMPOTENCY_KEYS)
                    .singleElement()
                    .satisfies(check -> assertThat(check.findingCount()).isEqualTo(512));
        }
    }

    private static void logTwice(Transaction tx, int firstByte, int otherBytes) {
        byte[] digest = new byte[16];
        Arrays.fill(digest, (byte) otherBytes);
        digest[0] = (byte) firstByte;
        for (long resource = 1; resource <= 2; resource++) {
            tx.update(
                    "INSERT INTO idempotency_log (id, digest, request_hash, resource_id) VALUES (?, ?, 0, ?)",
                    tx.nextId("idempotency_log"),
                    digest,
                    resource);
        }
    }
}
