package prorata.intake.importing;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Assets;
import prorata.money.Asset;
import prorata.platform.store.Row;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;

/** imported_rows, and the import_lines that say more about some of them. */
final class ImportedRowTable {
    /** What {@link #read} needs of imported_rows r, joined {@link #WITH_LINES}. */
    static final String COLUMNS =
            "r.identity, r.import_id, r.file_row, r.entry_id, r.asset, r.amount, l.exact, l.original_asset, l.original_amount, l.rate";

    static final String WITH_LINES =
            " LEFT JOIN import_lines l ON l.import_id = r.import_id AND l.file_row = r.file_row";

    private static final Id NO_ENTRY = new Id(0);

    /** Where a row is known: by itself, or among those behind a summary. */
    enum Kind {
        SINGLE("imported_rows"),
        SUMMED("summed_rows");

        private final String table;

        Kind(String table) {
            this.table = table;
        }
    }

    private ImportedRowTable() {}

    static boolean hasAny(View view, Kind kind, int prefix) {
        return view.exists(
                "SELECT 1 FROM " + kind.table + " WHERE identity >= ? AND identity <= ?",
                RowIdentity.bound(prefix, false).bytes(),
                RowIdentity.bound(prefix, true).bytes());
    }

    static List<PostedRow> find(View view, Assets assets, Kind kind, List<RowIdentity> identities) {
        if (kind == Kind.SUMMED) {
            return SummaryTable.find(view, identities);
        }
        return view.listIn(
                "SELECT " + COLUMNS + " FROM imported_rows r" + WITH_LINES + " WHERE r.identity IN (?)",
                row -> read(view, assets, row),
                identities.stream().map(RowIdentity::bytes).toList());
    }

    static PostedRow read(View view, Assets assets, Row row) {
        String asset = row.text("asset");
        String exact = row.textOrNull("exact");
        String originalAsset = row.textOrNull("original_asset");
        Id entry = row.id("entry_id");
        return new PostedRow(
                RowIdentity.of(row.bytes("identity")),
                row.id("import_id"),
                row.number("file_row"),
                entry.equals(NO_ENTRY) ? null : entry,
                asset,
                exact == null ? assets.get(view, asset).amount(row.number("amount")) : new BigDecimal(exact),
                originalAsset == null
                        ? null
                        : new Original(
                                originalAsset,
                                new BigDecimal(row.text("original_amount")),
                                new BigDecimal(row.text("rate"))));
    }

    static void insert(Transaction tx, PostedRow row, long units) {
        tx.defer(
                "INSERT INTO imported_rows (identity, entry_id, asset, amount, import_id, file_row) VALUES (?, ?, ?, ?, ?, ?)",
                row.identity().bytes(),
                requireNonNullElse(row.entry(), NO_ENTRY),
                row.asset(),
                units,
                row.importId(),
                row.number());
    }

    /** Keeps what the row's entries do not say, if there is anything. */
    static void addLine(Transaction tx, Id importId, StagedRow row, Asset asset, long units) {
        Original original = row.original();
        if (original == null
                && row.details() == null
                && row.summed() == null
                && asset.amount(units).compareTo(row.exact()) == 0) {
            return;
        }
        StagedRow.Details details = row.detailsOrNone();
        boolean hasNoEntry = units == 0;
        tx.defer(
                """
                INSERT INTO import_lines (import_id, file_row, asset, amount, exact, original_asset, original_amount, rate,
                    channel, country, quantity, reference, occurred_at, summed) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)""",
                importId,
                row.number(),
                row.postedAsset(),
                units,
                text(row.exact()),
                original == null ? null : original.asset(),
                original == null ? null : text(original.amount()),
                original == null ? null : text(original.rate()),
                details.channel(),
                details.country(),
                text(details.quantity()),
                hasNoEntry ? row.reference() : null,
                hasNoEntry ? row.occurredAt() : null,
                row.summed());
    }

    /** For a row that has waited, and so was recorded with no entry. */
    static void markPosted(Transaction tx, Id importId, StagedRow row, RowPosting posting, @Nullable Id entry) {
        tx.update(
                "UPDATE imported_rows SET entry_id = ?, amount = ? WHERE import_id = ? AND file_row = ?",
                requireNonNullElse(entry, NO_ENTRY),
                posting.units(),
                importId,
                row.number());
        tx.update("DELETE FROM import_lines WHERE import_id = ? AND file_row = ?", importId, row.number());
        addLine(tx, importId, row, posting.asset(), posting.units());
    }

    /** Forgets some of an import's rows, so that they can be imported again, and says whether there were any. */
    static boolean free(Transaction tx, Id importId, int most) {
        return tx.update(
                        "DELETE FROM imported_rows WHERE identity IN (SELECT identity FROM imported_rows WHERE import_id = ? ORDER BY file_row LIMIT ?)",
                        importId,
                        most)
                > 0;
    }

    private static @Nullable String text(@Nullable BigDecimal number) {
        return number == null ? null : number.toPlainString();
    }
}
