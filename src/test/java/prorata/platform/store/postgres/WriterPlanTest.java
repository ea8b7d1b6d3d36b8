package prorata.platform.store.postgres;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import prorata.platform.store.OperationClass;
import prorata.platform.store.TestStore;
import prorata.platform.store.Transaction;

/** PostgreSQL keeps a plan while its table grows, so one that suits a new ledger must suit a large one too. */
class WriterPlanTest {
    @Test
    void aTableThatWasSmallWhenAnalysedIsStillSearchedByItsIndex() {
        try (TestStore db = TestStore.onPostgres()) {
            db.store.change(OperationClass.MONEY, tx -> {
                tx.update("CREATE TABLE notes (id BIGINT PRIMARY KEY, follows BIGINT REFERENCES notes)");
                tx.update("INSERT INTO notes VALUES (1, NULL), (2, NULL)");
                tx.update("ANALYZE notes");
            });

            long scans = db.store.write(OperationClass.MONEY, tx -> {
                long before = scansOfNotes(tx);
                assertThat(tx.exists("SELECT 1 FROM notes WHERE id = ?", 2L)).isTrue();
                tx.update("INSERT INTO notes VALUES (3, 2)");
                return scansOfNotes(tx) - before;
            });

            assertThat(scans).as("by the query and by the foreign key").isZero();
        }
    }

    private static long scansOfNotes(Transaction tx) {
        return tx.one(
                        "SELECT seq_scan FROM pg_stat_xact_user_tables WHERE relname = 'notes'",
                        row -> row.number("seq_scan"))
                .orElseThrow();
    }
}
