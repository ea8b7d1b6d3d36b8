package prorata.books.importing;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import prorata.books.salesfile.Line;
import prorata.books.table.Scratch;
import prorata.books.table.Table;
import prorata.platform.json.Json;
import prorata.platform.value.Hash;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Gives the rows of one file their identities, remembering on disk those that it has seen. */
final class Identities {
    private record Seen(long row, long occurrences, Hash values, String asset, BigDecimal amount) {}

    private final Scratch scratch;
    private final @Nullable Name feed;
    private final boolean byId;

    Identities(Scratch scratch, @Nullable Name feed, boolean byId) {
        this.scratch = scratch;
        this.feed = feed;
        this.byId = byId;
        scratch.run(
                "CREATE TEMP TABLE seen (identity BLOB PRIMARY KEY, row INTEGER, occurrences INTEGER, hash BLOB, asset TEXT, amount TEXT) WITHOUT ROWID");
        scratch.run("CREATE TEMP TABLE zero_rows (identity BLOB, staged TEXT)");
    }

    /** Empty if the row is an exact repeat of one with the same id. Refuses if its id is missing or belongs to another row. */
    Optional<StagedRow> identify(Line line, RowValues.Digests values) {
        return byId ? byId(line, values.meaning().hash()) : Optional.of(byValues(line, values));
    }

    /** A zero row posts nothing, so it claims no identity. It is only checked against the ledger. */
    void noteZeroRow(Line line, String id) {
        RowKey key = RowKey.ofId(feed, id);
        scratch.run("INSERT INTO zero_rows VALUES (?, ?)", key.bytes(), Json.text(staged(line, key, null)));
    }

    /** The zero rows whose id no paid row has. Call it after the last row, since the paid one may come later. */
    void eachLoneZeroRow(Consumer<StagedRow> action) {
        scratch.each(
                "SELECT staged FROM zero_rows WHERE identity NOT IN (SELECT identity FROM seen)",
                row -> Json.stored(row.getString(1), StagedRow.class),
                action);
    }

    /** The sale with that id in this file. */
    Optional<NamedRefund.Refundable> sale(RowKey key) {
        return find(key).map(seen -> new NamedRefund.Refundable(seen.asset(), seen.amount(), seen.amount()));
    }

    private Optional<StagedRow> byId(Line line, Hash values) {
        String id = line.id();
        if (id == null) {
            throw Table.invalid(
                    "The id is empty; fill it in, or leave out the option id to know rows by their values.");
        }
        RowKey key = RowKey.ofId(feed, id);
        if (isFirst(key, line, values)) {
            return Optional.of(staged(line, key, null));
        }
        Seen first = find(key).orElseThrow();
        if (!first.values().equals(values)) {
            throw new Refusal(
                    Code.IDEMPOTENCY_MISMATCH,
                    "The id " + Refusal.quote(id) + " is also in row " + first.row() + ", with "
                            + (first.amount().compareTo(line.amount()) == 0 ? "other values" : "another amount")
                            + ". An id must be one row's own; an order number that several rows share belongs in the option reference.");
        }
        return Optional.empty();
    }

    private StagedRow byValues(Line line, RowValues.Digests values) {
        RowKey key = RowKey.ofValues(feed, values.meaning(), 1);
        long occurrence = 1;
        if (!isFirst(key, line, null)) {
            occurrence = find(key).orElseThrow().occurrences() + 1;
            scratch.run("UPDATE seen SET occurrences = ? WHERE identity = ?", occurrence, key.bytes());
            key = RowKey.ofValues(feed, values.meaning(), occurrence);
        }
        return staged(
                line,
                key,
                values.spelling().equals(values.meaning())
                        ? null
                        : RowKey.ofValues(feed, values.spelling(), occurrence));
    }

    private boolean isFirst(RowKey key, Line line, @Nullable Hash values) {
        return scratch.run(
                        "INSERT OR IGNORE INTO seen VALUES (?, ?, 1, ?, ?, ?)",
                        key.bytes(),
                        line.row(),
                        values == null ? new byte[1] : values.bytes(),
                        line.asset().code(),
                        line.amount().toPlainString())
                == 1;
    }

    private Optional<Seen> find(RowKey key) {
        return scratch.first(
                "SELECT row, occurrences, hash, asset, amount FROM seen WHERE identity = ?",
                row -> new Seen(
                        row.getLong(1),
                        row.getLong(2),
                        Hash.of(row.getBytes(3)),
                        row.getString(4),
                        new BigDecimal(row.getString(5))),
                key.bytes());
    }

    private static StagedRow staged(Line line, RowKey key, @Nullable RowKey alias) {
        return new StagedRow(
                line.row(),
                key,
                alias,
                line.asset().code(),
                line.amount(),
                line.occurredAt(),
                line.reference(),
                line.refundOf(),
                line.roles().unlessEmpty());
    }
}
