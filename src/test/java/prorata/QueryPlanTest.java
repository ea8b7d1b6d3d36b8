package prorata;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Client;
import prorata.support.PreparedSql;
import prorata.support.Shop;
import prorata.support.TestLedger;

/** Asks SQLite how it would run each statement that everyday use prepares. */
class QueryPlanTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private static final Pattern JOURNAL =
            Pattern.compile("\\b(entries|postings|earnings|events|distributions|idempotency_\\w+)\\b");
    /** Reading a table in its own order, up to a limit and with no filter, touches only the rows that it returns. */
    private static final Pattern FIRST_ROWS = Pattern.compile("SELECT [^()]* FROM \\w+ ORDER BY id( DESC)? LIMIT [?1]");

    /** How a read looks for an idempotency key. The log is of a fixed length, and the writer never does this. */
    private static final String KEY_IN_A_READ = "SELECT * FROM idempotency_log WHERE digest IN (?)";

    @Test
    void noQueryScansOrSortsTheJournal() throws SQLException {
        List<String> statements = PreparedSql.during(() -> useTheLedger(LEDGER.admin())).stream()
                .distinct()
                .filter(sql ->
                        JOURNAL.matcher(sql).find() && !FIRST_ROWS.matcher(sql).matches())
                .filter(sql -> !sql.equals(KEY_IN_A_READ))
                .toList();
        assertThat(statements).hasSizeGreaterThan(50);
        List<String> slow = new ArrayList<>();
        try (Connection connection = LEDGER.connect();
                Statement explain = connection.createStatement()) {
            for (String sql : statements) {
                for (ResultSet plan = explain.executeQuery("EXPLAIN QUERY PLAN " + sql); plan.next(); ) {
                    String step = plan.getString("detail");
                    boolean sortsMany = step.contains("TEMP B-TREE")
                            && !sql.matches("(?s).*(reference|distribution_id|subject) = \\?.*");
                    boolean missesReserves =
                            sql.contains("reserved_until IS NOT NULL") && step.contains("earnings_pending");
                    if (sortsMany
                            || missesReserves
                            || step.matches(
                                    "SCAN (e|g|d|entries|postings|earnings|events|distributions|idempotency_\\w+)\\b.*")) {
                        slow.add(step + " in " + sql);
                    }
                }
            }
        }
        assertThat(slow).isEmpty();
    }

    private static void useTheLedger(Client api) {
        Shop shop = new Shop(api);
        String rule = shop.rule("a", "50%", "b", "50%");
        String transfer = null;
        for (int i = 0; i < 3; i++) {
            transfer = api.post(
                            "/transfers",
                            "{'reference':'r',"
                                    + Shop.transfer("world", "c", "1").substring(1))
                    .id();
            String sale = api.post(
                            "/distributions",
                            "{'reference':'r'," + Shop.sale(rule, "10").substring(1))
                    .id();
            api.post("/clawbacks", "{'reference':'r','distribution':'" + sale + "','amount':'1','reason':'r'}")
                    .expect(201);
            shop.settle();
            api.post("/payouts/"
                            + api.post("/payouts", "{'payee':'a','asset':'USD'}")
                                    .id() + "/complete")
                    .expect(200);
            api.get("/clawbacks?distribution=" + sale).expect(200);
        }
        api.post("/transfers/" + transfer + "/reversal").expect(201);
        api.post("/clawbacks", "{'rule':'" + rule + "','asset':'USD','amount':'1','reason':'r'}")
                .expect(201);
        for (String list : List.of(
                "/entries",
                "/transfers",
                "/distributions",
                "/clawbacks",
                "/credits",
                "/payouts",
                "/escrows",
                "/rewards",
                "/adjustments",
                "/accounts/c/postings",
                "/payees/a/earnings")) {
            for (String filter : List.of("", "&order=desc", "&reference=r", "&from=2000-01-01&to=2999-01-01")) {
                api.all(list + "?limit=1" + filter);
            }
        }
        List.of("/events?after=1&limit=1", "/leaderboard?asset=USD&limit=1", "/payees?limit=1")
                .forEach(api::all);
        api.get("/accounts/c?as_of=" + LEDGER.clock.instant()).expect(200);
    }
}
