package prorata.intake.importing;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.EntryKind;
import prorata.platform.store.Select;
import prorata.platform.store.Store;
import prorata.platform.value.Id;

/** Finds the sales and refunds in the ledger that a new row may be a repeat of. */
final class EarlierSales {
    /** The import of one that was posted by hand or through the API. */
    static final Id BY_HAND = new Id(0);

    private static final List<EntryKind> KINDS = List.of(EntryKind.DISTRIBUTION, EntryKind.CLAWBACK);

    /**
     * @param number its row in the import, or else its entry
     * @param amount with the asset, as its file had it; negative for a refund
     */
    record EarlierSale(Id importId, long number, String asset, BigDecimal amount, Instant occurredAt) {}

    private final Store store;
    private final Assets assets;

    EarlierSales(Store store, Assets assets) {
        this.store = store;
        this.assets = assets;
    }

    /** Those posted by hand or through the API, whenever they occurred. */
    void eachByHand(String reference, Consumer<EarlierSale> action) {
        for (EntryKind kind : KINDS) {
            boolean isSale = kind == EntryKind.DISTRIBUTION;
            Select select = new Select("SELECT e.id, e.asset, e.occurred_at, s.amount FROM entries e JOIN "
                            + (isSale ? "distributions" : "clawbacks") + " s ON s.id = e.id")
                    .where("e.reference = ?", reference)
                    .where("e.kind = ?", kind)
                    .where("NOT EXISTS (SELECT 1 FROM import_entries n WHERE n.entry_id = e.id)");
            store.<EarlierSale>walk((view, paging) -> select.page(
                            view,
                            paging,
                            row -> new EarlierSale(
                                    BY_HAND,
                                    row.number("id"),
                                    row.text("asset"),
                                    assets.get(view, row.text("asset"))
                                            .amount(isSale ? row.number("amount") : -row.number("amount")),
                                    row.time("occurred_at")),
                            Select.Key.number("e.occurred_at"),
                            Select.Key.number("e.id")))
                    .forEach(action);
        }
    }

    /** Imported rows that occurred from one time to another. A row may be given more than once. */
    void eachImported(String reference, Instant first, Instant last, Consumer<EarlierSale> action) {
        for (EntryKind kind : KINDS) {
            Select posted = new Select("SELECT e.id, e.occurred_at, " + ImportedRowTable.COLUMNS
                            + " FROM entries e JOIN import_entries n ON n.entry_id = e.id"
                            + " JOIN imported_rows r ON r.import_id = n.import_id AND r.file_row = n.file_row"
                            + ImportedRowTable.WITH_LINES)
                    .where("e.reference = ?", reference)
                    .where("e.kind = ?", kind)
                    .where("e.occurred_at >= ?", first)
                    .where("e.occurred_at <= ?", last)
                    .where("l.summed IS NULL");
            walk(posted, action, Select.Key.number("e.occurred_at"), Select.Key.number("e.id"));
        }
        Select carried = new Select(
                        "SELECT l.occurred_at, " + ImportedRowTable.COLUMNS
                                + " FROM import_lines l JOIN imported_rows r ON r.import_id = l.import_id AND r.file_row = l.file_row")
                .where("l.reference = ?", reference)
                .where("l.occurred_at >= ?", first)
                .where("l.occurred_at <= ?", last)
                .where("l.summed IS NULL");
        walk(
                carried,
                action,
                Select.Key.number("l.occurred_at"),
                Select.Key.number("l.import_id"),
                Select.Key.number("l.file_row"));
    }

    /** The rows behind an import's summaries that have a reference and a time, each with that reference. */
    void eachSummed(Id importId, BiConsumer<String, EarlierSale> action) {
        SummaryTable.eachLine(store, importId, (asset, line) -> {
            if (line.reference() != null && line.occurredAt() != null) {
                action.accept(
                        line.reference(),
                        new EarlierSale(importId, line.row(), asset, line.amount(), line.occurredAt()));
            }
        });
    }

    private void walk(Select select, Consumer<EarlierSale> action, Select.Key... order) {
        store.<EarlierSale>walk((view, paging) -> select.page(
                        view,
                        paging,
                        row -> {
                            PostedRow posted = ImportedRowTable.read(view, assets, row);
                            return new EarlierSale(
                                    posted.importId(),
                                    posted.number(),
                                    posted.writtenAsset(),
                                    posted.writtenAmount(),
                                    row.time("occurred_at"));
                        },
                        order))
                .forEach(action);
    }
}
