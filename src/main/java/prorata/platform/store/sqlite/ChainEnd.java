package prorata.platform.store.sqlite;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;

/** The last entry of a database that is open outside any store. Its hash stands for the whole journal. */
public record ChainEnd(Id entry, Hash hash) {
    public static ChainEnd of(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet last = statement.executeQuery("SELECT id, hash FROM entries ORDER BY id DESC LIMIT 1")) {
            return last.next()
                    ? new ChainEnd(new Id(last.getLong("id")), Hash.of(last.getBytes("hash")))
                    : new ChainEnd(new Id(0), Hash.ZERO);
        }
    }
}
