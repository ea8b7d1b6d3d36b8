package prorata.intake.importing;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.SalesRow;
import prorata.platform.json.Json;
import prorata.platform.table.Scratch;
import prorata.platform.table.Table;
import prorata.platform.value.Hash;
import prorata.platform.value.Name;
import prorata.platform.value.Sha256;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Gives the rows of one file their identities, remembering on disk those that it has seen. */
final class Identities {
    private record Seen(long row, Hash values, BigDecimal amount) {}

    private final Scratch scratch;
    private final @Nullable Name feed;
    private final IdentityScheme scheme;
    private final List<Name> otherFeeds;
    private final Occurrences occurrences;
    private final Sha256 sha = new Sha256();

    /** @param otherFeeds those in which the same id is the same row */
    Identities(Scratch scratch, @Nullable Name feed, IdentityScheme scheme, List<Name> otherFeeds) {
        this.scratch = scratch;
        this.feed = feed;
        this.scheme = scheme;
        this.otherFeeds = otherFeeds;
        this.occurrences = new Occurrences(scratch);
        scratch.run(
                "CREATE TEMP TABLE ids (identity BLOB PRIMARY KEY, row INTEGER, hash BLOB, amount TEXT) WITHOUT ROWID");
        scratch.run("CREATE TEMP TABLE zero_rows (identity BLOB, staged TEXT)");
    }

    /** @param lasting the digests of the columns that are not ignored */
    StagedRow byValues(SalesRow row, RowValues.Digests all, RowValues.Digests lasting) {
        List<RowIdentity> plain = numbered(all);
        String period = scheme.periodOf(lasting.meaning());
        return period == null && scheme.ignored().isEmpty()
                ? StagedRow.of(row, plain, List.of())
                : StagedRow.of(row, numbered(lasting.within(period)), plain);
    }

    /** Empty if the row is an exact repeat of one with the same id. Refuses if its id is missing or belongs to another row. */
    Optional<StagedRow> byId(SalesRow row, RowValues.Digests values) {
        String id = row.id();
        if (id == null) {
            throw Table.invalid(
                    "The id is empty; fill it in, or leave out the option id to know rows by their values.");
        }
        StagedRow staged = withId(row, id);
        Hash hash = values.meaning().hash();
        int added = scratch.run(
                "INSERT OR IGNORE INTO ids VALUES (?, ?, ?, ?)",
                staged.identity().bytes(),
                row.number(),
                hash.bytes(),
                row.amount().toPlainString());
        if (added == 1) {
            return Optional.of(staged);
        }
        Seen first = find(staged.identity()).orElseThrow();
        if (!first.values().equals(hash)) {
            throw new Refusal(
                    Code.IDEMPOTENCY_MISMATCH,
                    "The id " + Refusal.quote(id) + " is also in row " + first.row() + ", with "
                            + (first.amount().compareTo(row.amount()) == 0 ? "other values" : "another amount")
                            + ". An id must be one row's own;"
                            + " an order number that several rows share belongs in the option reference.");
        }
        return Optional.empty();
    }

    /** A zero row posts nothing, so it claims no identity. But its id may have been posted with an amount before. */
    void noteZeroRow(SalesRow row) {
        String id = row.id();
        if (id != null) {
            StagedRow staged = withId(row, id);
            scratch.run("INSERT INTO zero_rows VALUES (?, ?)", staged.identity().bytes(), Json.text(staged));
        }
    }

    /** The zero rows whose id no paid row has. Call it after the last row, since the paid one may come later. */
    void eachLoneZeroRow(Consumer<StagedRow> action) {
        scratch.each(
                "SELECT staged FROM zero_rows WHERE identity NOT IN (SELECT identity FROM ids)",
                row -> Json.stored(row.getString(1), StagedRow.class),
                action);
    }

    private StagedRow withId(SalesRow row, String id) {
        return StagedRow.of(
                row,
                List.of(RowIdentity.ofId(feed, id)),
                otherFeeds.stream().map(other -> RowIdentity.ofId(other, id)).toList());
    }

    /** Rows with the same values are separate sales, told apart by their occurrence. */
    private List<RowIdentity> numbered(RowValues.Digests values) {
        long occurrence = occurrences.count(values.meaning().hash());
        RowIdentity identity = RowIdentity.ofValues(sha, feed, values.meaning(), occurrence);
        return values.isSpeltAsMeant()
                ? List.of(identity)
                : List.of(identity, RowIdentity.ofValues(sha, feed, values.spelling(), occurrence));
    }

    private Optional<Seen> find(RowIdentity identity) {
        return scratch.first(
                "SELECT row, hash, amount FROM ids WHERE identity = ?",
                row -> new Seen(row.getLong(1), Hash.of(row.getBytes(2)), new BigDecimal(row.getString(3))),
                identity.bytes());
    }
}
