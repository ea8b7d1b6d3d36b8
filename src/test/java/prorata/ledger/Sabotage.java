package prorata.ledger;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import prorata.support.Postgres;
import prorata.support.TestLedger;

/** Breaks long work off at a chosen row, which leaves the database as a crash at that moment would. */
final class Sabotage {
    private Sabotage() {}

    static void refuseInserts(TestLedger ledger, String table, String condition, Runnable during) throws SQLException {
        boolean postgres = Postgres.isUnderTest();
        try (Connection connection = ledger.connect();
                Statement sql = connection.createStatement()) {
            sql.execute("CREATE TRIGGER sabotage BEFORE INSERT ON " + table + " FOR EACH ROW WHEN (" + condition + ") "
                    + (postgres ? "EXECUTE FUNCTION refuse_change()" : "BEGIN SELECT RAISE(ABORT, 'sabotage'); END"));
            during.run();
            sql.execute("DROP TRIGGER sabotage" + (postgres ? " ON " + table : ""));
        }
    }
}
