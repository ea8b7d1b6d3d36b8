package prorata.cli;

import java.util.Locale;
import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.logging.LoggingSystem;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import prorata.platform.store.move.Move;
import prorata.platform.store.sqlite.DataFolder;

@Command(
        name = "move-to-postgres",
        description = {
            "Copy the SQLite ledger whole into an empty PostgreSQL database, compare the two, and retire the file.",
            "Stop the server first. A move that fails copies nothing."
        })
final class MoveToPostgresCommand implements Runnable {
    @Parameters(
            paramLabel = "URL",
            description = "jdbc:postgresql://host:5432/name?user=...; the password may be in ~/.pgpass.")
    private String url = "";

    @Mixin
    private final JsonOption output = new JsonOption();

    @Override
    public void run() {
        // No application starts here to configure logging, whose default is to print everything on standard output.
        LoggingSystem.get(getClass().getClassLoader()).setLogLevel(LoggingSystem.ROOT_LOGGER_NAME, LogLevel.OFF);
        Move.Moved moved = Move.run(
                new DataFolder(Application.settings().dataDirectory()),
                url,
                table -> System.err.printf(Locale.ROOT, "%,12d  %s%n", table.rows(), table.table()));
        output.print(moved, () -> describe(moved));
    }

    private static void describe(Move.Moved moved) {
        System.out.printf(
                Locale.ROOT,
                "Moved %,d rows in %d tables to %s.%n",
                moved.rows(),
                moved.tables().size(),
                moved.target());
        System.out.println("Every count, balance and other value matches. Chain head: " + moved.head());
        System.out.println(
                "Start the server with PRORATA_DATABASE_URL set to that URL, and back it up with PostgreSQL's own tools.");
    }
}
