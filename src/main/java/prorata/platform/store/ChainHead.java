package prorata.platform.store;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

/** The last link of a hash chain, which vouches for all before it. An empty chain's has the id 0. */
public record ChainHead(Id id, Hash hash) {
    public static final ChainHead EMPTY = new ChainHead(new Id(0), Hash.ZERO);

    /** Of a database that is open outside any store. */
    public static ChainHead ofJournal(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet last = statement.executeQuery("SELECT id, hash FROM entries ORDER BY id DESC LIMIT 1")) {
            return last.next() ? new ChainHead(new Id(last.getLong("id")), Hash.of(last.getBytes("hash"))) : EMPTY;
        }
    }

    /** Reads what {@link #toString} gives. */
    public static ChainHead parse(String text) {
        if (!text.matches("[0-9]{1,18}:[0-9a-fA-F]{64}")) {
            throw Refusal.malformed(Refusal.quote(text)
                    + " is not a chain head. Give it as verify prints it: the id, a colon and 64 hex digits.");
        }
        int colon = text.indexOf(':');
        return new ChainHead(Id.parse(text.substring(0, colon)), Hash.parse(text.substring(colon + 1)));
    }

    @Override
    public String toString() {
        return id + ":" + hash;
    }
}
