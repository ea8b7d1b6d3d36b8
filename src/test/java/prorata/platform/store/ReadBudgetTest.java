package prorata.platform.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.support.Behaviour;

@Behaviour
class ReadBudgetTest {
    private static final int NOTES = 400;
    private static TestStore db;

    /** The smallest: it has room for one of the heaviest pages. */
    private final ReadBudget budget = new ReadBudget(0, Duration.ZERO);

    @BeforeAll
    static void fill(@TempDir Path directory) {
        db = new TestStore(directory);
        db.store.change(OperationClass.MONEY, tx -> {
            for (int i = 0; i < NOTES; i++) {
                TestStore.note(tx, "x".repeat(10_000));
            }
        });
    }

    @AfterAll
    static void close() {
        db.close();
    }

    @Test
    void aHeavyPageEndsEarlyAndItsCursorGoesOnFromThere() throws Exception {
        try (ReadBudget.Share share = budget.new Share()) {
            Page<String> page = share.fit(Paging.first(1000), ReadBudgetTest::notes);

            assertThat(page.data()).hasSize(125);
            assertThat(page.nextCursor()).isEqualTo("125");
        }
    }

    @Test
    void aReadThatTakesEveryRowWhateverTheLimitIsNotShortened() throws Exception {
        try (ReadBudget.Share share = budget.new Share()) {
            int limit = share.fit(Paging.first(1000), paging -> {
                assertThat(db.store
                                .read(view -> view.list("SELECT note FROM notes", row -> row.text("note")))
                                .size())
                        .isEqualTo(NOTES);
                return paging.limit();
            });

            assertThat(limit).isEqualTo(1000);
        }
    }

    @Test
    void aHeavyPageKeepsOthersOutUntilItIsSentButNotALightOne() throws Exception {
        try (ReadBudget.Share second = budget.new Share()) {
            try (ReadBudget.Share first = budget.new Share()) {
                first.fit(Paging.first(50), ReadBudgetTest::notes);

                assertThatThrownBy(() -> second.fit(Paging.first(50), ReadBudgetTest::notes))
                        .hasMessageContaining("Too many large lists");
                assertThat(second.fit(Paging.first(2), ReadBudgetTest::notes).data())
                        .hasSize(2);
            }
            assertThat(second.fit(Paging.first(50), ReadBudgetTest::notes).data())
                    .hasSize(50);
        }
    }

    private static Page<String> notes(Paging paging) {
        return db.store.read(view -> new Select("SELECT * FROM notes").pageById(view, paging, row -> row.text("note")));
    }
}
