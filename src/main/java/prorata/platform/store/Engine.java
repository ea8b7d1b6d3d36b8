package prorata.platform.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;
import java.util.function.Supplier;

/** What differs between SQLite and PostgreSQL: connections, locking, error codes and migrations. */
public interface Engine extends AutoCloseable {
    /** Brings the schema up to date. Safe when several processes start together. */
    void migrate();

    /** Opens the writable connection, in auto-commit mode: transactions are begun and ended in SQL. */
    Connection openWriter() throws SQLException;

    /**
     * Begins a transaction that holds the ledger's one write lock.
     *
     * @return whether it is certain that nobody else has written since this session's last commit
     */
    boolean beginWrite(Session session);

    /** Housekeeping on the writer's connection between transactions, after callers have had their answers. */
    void afterCommit(Session session);

    /** Last use of the writer's connection before a clean stop. After a fault, asking for it opens a new one. */
    void beforeClose(Supplier<Session> session);

    ReadPool readers();

    /** Readers that may lag behind the writer: a replica's if there is one, and otherwise {@link #readers}. */
    ReadPool laggingReaders();

    /** Whether reads run in this process, and so compete with the writer for its cores. */
    boolean isEmbedded();

    StoreFault.Kind classify(SQLException failure);

    /**
     * Changes whenever the ledger is in another copy of its database, as after a restore or a failover. Empty where the
     * engine cannot tell.
     */
    Optional<String> identity();

    /** Where the ledger is, for an operator; never holds a password. */
    String location();

    @Override
    void close();
}
