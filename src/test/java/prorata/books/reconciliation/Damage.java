package prorata.books.reconciliation;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.regex.Pattern;
import prorata.support.Postgres;
import prorata.support.TestLedger;

/** Changes tables behind the ledger's back, as a failing disk or an intruder would. Closing it puts them back. */
final class Damage implements AutoCloseable {
    private static final Pattern TABLE = Pattern.compile("^(?:UPDATE|DELETE FROM|INSERT INTO) (\\w+)");

    private final Connection connection;
    private final Set<String> tables = new LinkedHashSet<>();

    /** @param statements separated by semicolons; each must change a row */
    Damage(TestLedger ledger, String statements) throws SQLException {
        connection = ledger.connect();
        connection.setAutoCommit(false);
        try (Statement statement = connection.createStatement()) {
            for (String sql : statements.split("; ", -1)) {
                String table =
                        TABLE.matcher(sql).results().findFirst().orElseThrow().group(1);
                if (tables.add(table)) {
                    dropGuards(statement, table);
                    statement.execute("CREATE TEMPORARY TABLE saved_" + table + " AS SELECT * FROM " + table);
                }
                assertThat(statement.executeUpdate(sql)).as(sql).isPositive();
            }
            tellTheWriter(statement);
            connection.commit();
        } catch (SQLException | AssertionError e) {
            connection.close();
            throw e;
        }
    }

    @Override
    public void close() throws SQLException {
        try (connection;
                Statement statement = connection.createStatement()) {
            for (String table : tables) {
                statement.execute("DELETE FROM " + table);
                statement.execute("INSERT INTO " + table + " SELECT * FROM saved_" + table);
            }
            tellTheWriter(statement);
            connection.commit();
        }
    }

    /** On PostgreSQL it would otherwise go on from the ids that it remembers. SQLite tells it by itself. */
    private static void tellTheWriter(Statement statement) throws SQLException {
        if (Postgres.isUnderTest()) {
            statement.execute("SELECT nextval('write_turns')");
        }
    }

    private static void dropGuards(Statement statement, String table) throws SQLException {
        if (Postgres.isUnderTest()) {
            statement.execute("DROP TRIGGER IF EXISTS " + table + "_append_only ON " + table);
        } else {
            statement.execute("DROP TRIGGER IF EXISTS " + table + "_no_update");
            statement.execute("DROP TRIGGER IF EXISTS " + table + "_no_delete");
        }
    }
}
