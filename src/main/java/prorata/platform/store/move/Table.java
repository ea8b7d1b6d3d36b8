package prorata.platform.store.move;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.postgresql.PGConnection;
import org.postgresql.copy.PGCopyOutputStream;
import prorata.platform.value.Sha256;

/** One table that both engines have, streamed a row at a time in the binary format of PostgreSQL's COPY. */
record Table(String name, List<Column> columns) {
    private static final byte[] COPY_HEADER =
            "PGCOPY\n\377\r\n\0\0\0\0\0\0\0\0\0".getBytes(StandardCharsets.ISO_8859_1);
    private static final int NULL_OR_END = -1;
    private static final int FETCH_ROWS = 1000;

    /** Every column is an integer, text or bytes, on both engines. */
    record Column(String name, int type) {}

    /** @param digest the sum of the rows' hashes, so it covers every value and does not depend on their order */
    record Contents(long rows, BigInteger digest) {}

    static Table describe(Connection postgres, String name) throws SQLException {
        try (Statement statement = postgres.createStatement();
                ResultSet none = statement.executeQuery("SELECT * FROM " + quote(name) + " LIMIT 0")) {
            List<Column> columns = new ArrayList<>();
            for (int i = 1; i <= none.getMetaData().getColumnCount(); i++) {
                columns.add(new Column(
                        none.getMetaData().getColumnName(i), none.getMetaData().getColumnType(i)));
            }
            return new Table(name, columns);
        }
    }

    /** @return what was read from the source */
    Contents copy(Connection source, Connection postgres) throws SQLException, IOException {
        PGCopyOutputStream copy = new PGCopyOutputStream(
                postgres.unwrap(PGConnection.class),
                "COPY " + quote(name) + " (" + columnList() + ") FROM STDIN (FORMAT binary)");
        DataOutputStream out = new DataOutputStream(copy);
        out.write(COPY_HEADER);
        Contents contents = read(source, out);
        out.writeShort(NULL_OR_END);
        copy.endCopy();
        return contents;
    }

    Contents contentsIn(Connection connection) throws SQLException, IOException {
        return read(connection, OutputStream.nullOutputStream());
    }

    boolean hasRowsIn(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet first = statement.executeQuery("SELECT 1 FROM " + quote(name) + " LIMIT 1")) {
            return first.next();
        }
    }

    private Contents read(Connection connection, OutputStream out) throws SQLException, IOException {
        long count = 0;
        BigInteger digest = BigInteger.ZERO;
        try (Statement statement = connection.createStatement()) {
            statement.setFetchSize(FETCH_ROWS);
            try (ResultSet rows = statement.executeQuery("SELECT " + columnList() + " FROM " + quote(name))) {
                for (; rows.next(); count++) {
                    byte[] row = encode(rows);
                    out.write(row);
                    digest = digest.add(
                            new BigInteger(1, new Sha256().bytes(row).finish().bytes()));
                }
            }
        }
        return new Contents(count, digest);
    }

    private byte[] encode(ResultSet row) throws SQLException, IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
        DataOutputStream out = new DataOutputStream(bytes);
        out.writeShort(columns.size());
        for (int i = 1; i <= columns.size(); i++) {
            byte[] value = switch (columns.get(i - 1).type()) {
                case Types.BIGINT ->
                    ByteBuffer.allocate(Long.BYTES).putLong(row.getLong(i)).array();
                case Types.VARCHAR -> requireNonNullElse(row.getString(i), "").getBytes(UTF_8);
                case Types.BINARY -> requireNonNullElse(row.getBytes(i), new byte[0]);
                default ->
                    throw new SQLException(
                            name + "." + columns.get(i - 1).name() + " has a type that Prorata does not use");
            };
            if (row.wasNull()) {
                out.writeInt(NULL_OR_END);
            } else {
                out.writeInt(value.length);
                out.write(value);
            }
        }
        return bytes.toByteArray();
    }

    private String columnList() {
        return columns.stream().map(column -> quote(column.name())).collect(Collectors.joining(", "));
    }

    static String quote(String identifier) {
        return '"' + identifier.replace("\"", "\"\"") + '"';
    }
}
