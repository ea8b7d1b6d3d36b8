package prorata.platform.store;

import java.util.Map;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.MigrationInfo;
import prorata.platform.settings.SetupException;

/**
 * Runs the migrations in {@code db/shared} and in the engine's own folder. The shared ones spell column types and
 * table options as placeholders, so both engines always have the same tables.
 */
public final class Migrations {
    /**
     * What an engine puts in the placeholders. Released migrations depend on these, so they never change.
     *
     * @param table ends a table whose primary key is a single integer
     * @param keyedTable ends a table with any other primary key
     */
    public record Dialect(String folder, String integer, String text, String bytes, String table, String keyedTable) {}

    private Migrations() {}

    public static void run(DataSource source, Dialect dialect) {
        Flyway flyway = Flyway.configure(Migrations.class.getClassLoader())
                .dataSource(source)
                .locations("classpath:db/shared", "classpath:db/" + dialect.folder())
                .placeholders(Map.of(
                        "int",
                        dialect.integer(),
                        "text",
                        dialect.text(),
                        "bytes",
                        dialect.bytes(),
                        "table",
                        dialect.table(),
                        "keyed",
                        dialect.keyedTable()))
                .load();
        MigrationInfo current = flyway.info().current();
        if (current != null && !current.getState().isResolved()) {
            throw new SetupException("A newer release of Prorata has written this ledger (schema version "
                    + current.getVersion() + "). Run that release or a later one.");
        }
        flyway.migrate();
    }
}
