package prorata.books.reconciliation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import prorata.platform.store.Store;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class ImportCheckTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    /** Import 1 carries fractions, and its row 3 has no entry. Import 2 is undone, import 3 has no feed, and import 4 has summaries, one of which waits. */
    @BeforeAll
    static void fill() {
        Client api = LEDGER.admin();
        String path = "/imports?wait=true&asset=USD&amount=amount&round=carry&decimal=point&rule="
                + new Shop(api).rule("a", "60%", "b", "40%");
        api.send("POST", path + "&feed=radio", "amount\n1.002\n0.001\n-0.5\n2\n".getBytes(UTF_8))
                .expect(201);
        api.send("POST", path + "&feed=radio", "amount\n7.001\n".getBytes(UTF_8))
                .expect(201);
        api.send("POST", path, "amount\n9.001\n".getBytes(UTF_8)).expect(201);
        api.post("/imports/2/undo", "{'reason':'a mistake'}").expect(200);
        api.post("/catalogue-changes", "{'items':[{'id':'song','shares':" + Shop.shares("a", "100%") + "}]}")
                .expect(201);
        api.send(
                        "POST",
                        "/imports?wait=true&feed=shop&asset=USD&amount=amount&item=item&summarise=true",
                        "item,amount\nsong,3\nsong,4\nstray,5\nstray,6\n".getBytes(UTF_8))
                .expect(201);
    }

    @AfterEach
    void undamagedBooksPass() {
        assertThat(findings()).isEmpty();
    }

    @ParameterizedTest(name = "{1}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            posted 4 rows, but 3 are known          | DELETE FROM imported_rows WHERE import_id = 1 AND file_row = 2
            posted 4 rows, but 3 are known          | DELETE FROM imported_rows WHERE import_id = 1 AND file_row = 3
            Row 5 of import 1 does not agree        | UPDATE imported_rows SET amount = 201 WHERE import_id = 1 AND file_row = 5
            Row 5 of import 1 does not agree        | UPDATE imported_rows SET entry_id = 1 WHERE import_id = 1 AND file_row = 5
            its rows have sales of 3, refunds of 0.6 | UPDATE imported_rows SET amount = -60 WHERE amount = -50
            import 2, which is undone or missing    | UPDATE imported_rows SET import_id = 2 WHERE import_id = 3
            import 9, which is undone or missing    | UPDATE imported_rows SET import_id = 9 WHERE import_id = 3
            its entries have sales of 1,            | DELETE FROM import_entries WHERE import_id = 1 AND file_row = 5
            is not that import's distribution       | UPDATE import_entries SET import_id = 1 WHERE import_id = 3
            is not that import's clawback           | UPDATE import_entries SET kind = 'clawback' WHERE import_id = 3
            import 3 states sales of 8,             | UPDATE imports SET tally = REPLACE(tally, '9.00', '8.00') WHERE id = 3
            still stands, though the import was     | UPDATE imports SET state = 'undone' WHERE id = 3
            was undone, though the import stands    | UPDATE imports SET state = 'completed' WHERE id = 2
            carry of import 1 is 0.003 USD          | UPDATE import_lines SET exact = '0.002' WHERE import_id = 1 AND file_row = 3
            carry of the feed 'radio' is 0.004 USD  | UPDATE import_carries SET carry = '0.004' WHERE feed = 'radio'
            carry of the imports with no feed is 0  | DELETE FROM import_carries WHERE feed = ''
            summed 4 rows, but 3 are known          | DELETE FROM summed_rows WHERE file_row = 3
            Summed rows are known as imported by    | UPDATE summed_rows SET import_id = 2 WHERE file_row = 3
            but 2 rows that come to 7.01 are kept   | UPDATE summed_lines SET content = REPLACE(content, '4.00', '4.01')
            but 0 rows that come to 0 are kept      | DELETE FROM summed_lines WHERE file_row = 4
            has 2 rows waiting or dismissed, but 0  | DELETE FROM waiting_rows
            3 rows are said to wait under           | UPDATE unmatched SET waiting = 3
            'stray' is 12 USD, but its rows make it | UPDATE unmatched SET amounts = REPLACE(amounts, '11', '12')
            though an item has it                   | UPDATE unmatched SET item_key = 'SONG'
            is undone or missing wait under         | UPDATE waiting_rows SET import_id = 2
            """)
    void damageIsFound(String finding, String sql) throws SQLException {
        try (Damage unused = new Damage(LEDGER, sql)) {
            assertThat(findings())
                    .anySatisfy(
                            found -> assertThat(found).startsWith("imports: ").contains(finding));
        }
    }

    private static List<String> findings() {
        return Reconciler.checkBooks(LEDGER.bean(Store.class)).findings();
    }
}
