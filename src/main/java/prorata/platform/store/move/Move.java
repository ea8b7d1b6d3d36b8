package prorata.platform.store.move;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.flywaydb.core.api.FlywayException;
import org.sqlite.SQLiteConfig;
import prorata.platform.settings.SetupException;
import prorata.platform.store.ChainHead;
import prorata.platform.store.postgres.PostgresEngine;
import prorata.platform.store.sqlite.DataFolder;
import prorata.platform.store.sqlite.FileClaim;
import prorata.platform.store.sqlite.SqliteEngine;
import prorata.platform.store.sqlite.SqliteFile;
import prorata.refusal.Refusal;

/**
 * One move, in one PostgreSQL transaction. The source is marked before the commit and the mark is confirmed after it,
 * so a move that is cut short at any point can be run again.
 */
public final class Move {
    private static final String MIGRATIONS = "flyway_schema_history";

    private static final String SQLITE_TABLES =
            "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB 'sqlite_*'";
    private static final String POSTGRES_TABLES = "SELECT tablename FROM pg_tables WHERE schemaname = current_schema()";

    public record TableRows(String table, long rows) {}

    /** What both databases were found to hold. */
    public record Moved(String source, String target, List<TableRows> tables, long rows, ChainHead head) {}

    private final DataFolder folder;
    private final PostgresEngine target;
    private final Consumer<TableRows> progress;

    private Move(DataFolder folder, PostgresEngine target, Consumer<TableRows> progress) {
        this.folder = folder;
        this.target = target;
        this.progress = progress;
    }

    /** @param progress hears of each table with rows once it has been copied and compared */
    public static Moved run(DataFolder folder, String url, Consumer<TableRows> progress) {
        folder.requireLedger();
        try (PostgresEngine target = new PostgresEngine(url, null);
                FileClaim unused = FileClaim.exclusive(folder.ledger())) {
            return new Move(folder, target, progress).run();
        } catch (IOException | SQLException | FlywayException e) {
            String cause = e instanceof SQLException ? String.valueOf(e.getMessage()) : e.toString();
            String outcome = Files.exists(folder.movingMark())
                    ? "It may have committed; run the same command again to find out and finish."
                    : "No row was copied, and the SQLite ledger can still be served.";
            throw new SetupException("The move failed (" + cause.strip().replaceAll("\\s+", " ") + "). " + outcome, e);
        }
    }

    private Moved run() throws IOException, SQLException {
        folder.requireNoFinishedMove();
        boolean resuming = Files.exists(folder.movingMark())
                && Files.readString(folder.movingMark()).strip().equals(target.location());
        if (!resuming) {
            folder.requireNotMoved();
        }
        try (SqliteEngine source = new SqliteEngine(folder.ledger(), SQLiteConfig.SynchronousMode.FULL)) {
            source.upgrade();
        }
        try (Connection source = new SqliteFile(folder.ledger()).open();
                Connection postgres = target.openWriter()) {
            // A server's limits are for short transactions, and this is one long one.
            postgres.setNetworkTimeout(Runnable::run, 0);
            execute(
                    postgres,
                    "SET idle_in_transaction_session_timeout = 0; SET statement_timeout = 0; SET synchronous_commit = on");
            if (!resuming) {
                // Before migrating, so that somebody else's database is left exactly as it was.
                requireUnused(postgres);
            }
            target.migrate();
            postgres.setAutoCommit(false);
            execute(postgres, PostgresEngine.TAKE_TURN);
            boolean committedEarlier = resuming && firstWithRows(postgres).isPresent();
            if (!committedEarlier) {
                requireUnused(postgres);
            }
            Moved moved = transfer(source, postgres, !committedEarlier);

            Path draft = Files.writeString(folder.path().resolve(".mark"), target.location() + "\n");
            DataFolder.publish(draft, folder.movingMark());
            postgres.commit();
            DataFolder.publish(folder.movingMark(), folder.movedMark());
            return moved;
        }
    }

    private Moved transfer(Connection source, Connection postgres, boolean copy) throws IOException, SQLException {
        SortedSet<String> names = tables(source, SQLITE_TABLES);
        names.remove(MIGRATIONS);
        SortedSet<String> known = tables(postgres, POSTGRES_TABLES);
        List<TableRows> counts = new ArrayList<>();
        for (String name : names) {
            if (!known.contains(name)) {
                throw new SetupException("The table " + Refusal.quote(name) + " is not Prorata's, and would be left"
                        + " behind. Save it elsewhere and drop it from " + folder.ledger() + " first.");
            }
            Table table = Table.describe(postgres, name);
            Table.Contents expected = copy ? table.copy(source, postgres) : table.contentsIn(source);
            Table.Contents found = table.contentsIn(postgres);
            if (!found.equals(expected)) {
                throw different(
                        "the table " + name + " (" + expected.rows() + " rows here, " + found.rows() + " there)", copy);
            }
            TableRows count = new TableRows(name, found.rows());
            counts.add(count);
            if (found.rows() > 0) {
                // Without statistics, the first queries of a large ledger would be planned for empty tables.
                execute(postgres, "ANALYZE " + Table.quote(name));
                progress.accept(count);
            }
        }
        // Now, so that a broken link fails the move while its outcome is still certain.
        execute(postgres, "SET CONSTRAINTS ALL IMMEDIATE");
        ChainHead head = ChainHead.ofJournal(source);
        if (!head.equals(ChainHead.ofJournal(postgres))) {
            throw different("the chain head", copy);
        }
        return new Moved(
                folder.ledger().toString(),
                target.location(),
                counts,
                counts.stream().mapToLong(TableRows::rows).sum(),
                head);
    }

    private SetupException different(String what, boolean justCopied) {
        return new SetupException(target.location() + " differs from the SQLite ledger in " + what + ". "
                + (justCopied
                        ? "The copy was rolled back."
                        : "If a server has used it since the move was cut short, the move is done: rename "
                                + folder.movingMark() + " to "
                                + folder.movedMark().getFileName() + "."));
    }

    private void requireUnused(Connection postgres) throws SQLException {
        SortedSet<String> names = tables(postgres, POSTGRES_TABLES);
        Optional<String> obstacle = names.contains(MIGRATIONS)
                ? firstWithRows(postgres)
                : names.stream().findFirst();
        if (obstacle.isPresent()) {
            throw new SetupException(
                    target.location() + " already holds data, such as the table " + Refusal.quote(obstacle.get())
                            + ". Move into a new database, on which no server has been started. Nothing was changed.");
        }
    }

    private static Optional<String> firstWithRows(Connection postgres) throws SQLException {
        for (String name : tables(postgres, POSTGRES_TABLES)) {
            if (!name.equals(MIGRATIONS) && Table.describe(postgres, name).hasRowsIn(postgres)) {
                return Optional.of(name);
            }
        }
        return Optional.empty();
    }

    private static SortedSet<String> tables(Connection connection, String query) throws SQLException {
        SortedSet<String> names = new TreeSet<>();
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            while (rows.next()) {
                names.add(rows.getString(1));
            }
        }
        return names;
    }

    private static void execute(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }
}
