package prorata.intake.sheet;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.intake.sheet.SheetWarning.SheetWarningCode;
import prorata.ledger.catalogue.ChangeRequest;
import prorata.ledger.catalogue.Item;
import prorata.ledger.catalogue.ItemKey;
import prorata.ledger.governance.Fee;
import prorata.platform.table.Table;
import prorata.platform.table.TableRow;
import prorata.platform.value.Name;
import prorata.platform.value.Times;
import prorata.refusal.Code;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/** Gathers a split sheet's rows by item. A row that names none goes on with the item above it. */
final class SplitRows {
    private static final int MAX_LINES = 250_000;
    private static final int MAX_CHARACTERS = 8_000_000;
    private static final Pattern FEE = Pattern.compile("([0-9]{1,30}(?:\\.[0-9]{1,30})?) (\\S+)");
    private static final Pattern DAYS = Pattern.compile("(?i)([0-9]{1,4})(?: ?days?)?");

    private final OpenSheet sheet;
    private final SplitColumns columns;
    private final Barcodes barcodes;
    private final SheetWarnings warnings;
    private final Map<ItemKey, ItemRows> items = new LinkedHashMap<>();
    // Payees and shares recur all through a sheet, and one copy of each keeps the heap small.
    private final Map<String, Name> names = new HashMap<>();
    private final Map<String, WrittenShare> shares = new HashMap<>();

    private @Nullable ItemRows above;
    private @Nullable Name barcodeAbove;
    private @Nullable String titleAbove;
    private long lines;
    private long characters;

    SplitRows(OpenSheet sheet, SplitColumns columns, Barcodes barcodes, SheetWarnings warnings) {
        this.sheet = sheet;
        this.columns = columns;
        this.barcodes = barcodes;
        this.warnings = warnings;
    }

    /** In the sheet's order. */
    List<ItemRows> read() {
        sheet.forEachRow(row -> {
            if (!isTotal(row)) {
                take(row);
                requireWithinLimits();
            }
        });
        return new ArrayList<>(items.values());
    }

    boolean hasPercentages() {
        return shares.values().stream().anyMatch(WrittenShare::isPlainAboveOne);
    }

    private void take(TableRow row) {
        long faultsBefore = sheet.faults().count();
        List<@Nullable Name> ids = new ArrayList<>();
        columns.ownIds.forEach(column -> ids.add(sheet.read(row, column, SheetText::identifier)));
        Name barcode = sheet.read(row, columns.barcode, SheetText::identifier);
        String title = sheet.read(row, columns.title, SplitRows::text);
        String release = sheet.read(row, columns.release, SplitRows::text);
        List<Name> own = ids.stream().filter(Objects::nonNull).toList();
        if (sheet.faults().count() > faultsBefore) {
            // Its following rows are still checked, as those of an item that is not kept.
            above = own.isEmpty() ? new ItemRows(row.number(), new Name("?")) : itemOf(row, own.get(0));
            above.faulty = true;
            return;
        }
        ItemRows item = itemOf(row, own, barcode, title);
        if (item == null) {
            return;
        }
        if (!item.equals(above) || barcode != null) {
            noteBarcode(item, own.isEmpty() && !item.equals(above) ? null : barcode, release);
        }
        titleAbove = title != null || !item.equals(above) ? title : titleAbove;
        above = item;
        item.hasIsrc |= !row.value(columns.isrc).isEmpty();
        try {
            ids.add(barcode);
            List<String> marks = new ArrayList<>();
            ids.forEach(id -> marks.add(id == null ? "" : ItemKey.of(id).value()));
            marks.add(Heading.fold(requireNonNullElse(release, "")));
            if (item.turnTo(row.number(), marks)) {
                characters += (item.title == null ? row.cell(columns.title).length() : 0)
                        + (item.release == null ? row.cell(columns.release).length() : 0);
                item.title = item.agreed("title", item.title, title);
                item.release = item.release == null ? release : item.release;
            }
            int aliasesBefore = item.aliases.size();
            own.forEach(item::addAlias);
            lines += item.aliases.size() - aliasesBefore;
            if (sheet.checkWidth(row)) {
                takeTerms(row, item);
                columns.takers.forEach(taker -> takeShare(row, item, taker));
            }
        } catch (Refusal refusal) {
            sheet.faults().add(row.number(), null, refusal);
        }
        item.faulty |= sheet.faults().count() > faultsBefore;
    }

    /** Null for a row that says nothing of any item, such as a release's name over its tracks. */
    private @Nullable ItemRows itemOf(TableRow row, List<Name> own, @Nullable Name barcode, @Nullable String title) {
        if (!own.isEmpty()) {
            boolean goesOn = above != null
                    && row.value(columns.ownIds.get(0)).isEmpty()
                    && above.isKnownAs(ItemKey.of(own.get(0)));
            return goesOn ? above : itemOf(row, own.get(0));
        }
        boolean sameTitle = title == null || title.equals(titleAbove);
        if (barcode != null
                && !(sameTitle && barcodeAbove != null && ItemKey.of(barcode).equals(ItemKey.of(barcodeAbove)))) {
            return itemOf(row, barcode);
        }
        boolean pays = columns.takers.stream()
                .anyMatch(taker -> !row.value(taker.shareColumn()).isEmpty()
                        || !row.value(taker.payeeColumn()).isEmpty());
        if (above != null
                && sameTitle
                && (pays
                        || !row.value(columns.aliases).isEmpty()
                        || !row.value(columns.contains).isEmpty())) {
            return above;
        }
        if (pays) {
            sheet.fault(
                    row.number(),
                    (title == null ? "The row" : Refusal.quote(title))
                            + " has no identifier. Give it the one that your reports use.");
            above = new ItemRows(row.number(), new Name("?"));
            titleAbove = title;
        } else if (!sameTitle) {
            warnings.add(
                    SheetWarningCode.IGNORED_ROWS, "row " + row.number() + " " + Refusal.quote(requireNonNull(title)));
            above = null;
        }
        return null;
    }

    private ItemRows itemOf(TableRow row, Name id) {
        return items.computeIfAbsent(ItemKey.of(id), key -> {
            characters += id.value().length();
            return new ItemRows(row.number(), id);
        });
    }

    private void noteBarcode(ItemRows item, @Nullable Name barcode, @Nullable String release) {
        if (barcode != null && !item.isKnownAs(ItemKey.of(barcode))) {
            lines += barcodes.add(barcode, release, item) ? 1 : 0;
        } else if (barcode == null
                && barcodeAbove != null
                && above != null
                && (above.release != null || above.hasIsrc)
                && (release == null || release.equals(above.release))) {
            warnings.add(SheetWarningCode.BARCODE_LEFT_BLANK, Refusal.quote(item.id));
        }
        barcodeAbove = barcode;
    }

    private void takeTerms(TableRow row, ItemRows item) {
        listed(row, columns.aliases).forEach(item::addAlias);
        List<Name> contained = listed(row, columns.contains);
        if (!item.contains.equals(contained)) {
            item.contains.addAll(contained);
        }
        item.rule = item.agreed("rule", item.rule, sheet.read(row, columns.rule, this::name));
        item.hold = item.agreed("hold", item.hold, sheet.read(row, columns.hold, SplitRows::hold));
    }

    private void takeShare(TableRow row, ItemRows item, SplitColumns.Taker taker) {
        long faultsBefore = sheet.faults().count();
        boolean first = taker.equals(columns.takers.get(0));
        Name payee = taker.payee() == null ? sheet.read(row, taker.payeeColumn(), this::name) : taker.payee();
        Name role = first ? sheet.read(row, columns.role, this::name) : null;
        WrittenShare share = sheet.read(
                row, taker.shareColumn(), cell -> shares.computeIfAbsent(kept(cell, shares), WrittenShare::parse));
        Fee fee = first ? sheet.read(row, columns.fee, cell -> fee(payee, cell)) : null;
        if (sheet.faults().count() > faultsBefore) {
            return;
        }
        if (fee != null) {
            item.addFee(fee);
            lines++;
        }
        if (share != null && !share.isZero()) {
            if (payee == null && role == null) {
                throw Table.invalid("The share " + Refusal.quote(share.text()) + " has no payee.");
            }
            requireUncut(row, taker.shareColumn());
            item.addShare(new ShareLine(row.number(), payee, role, share));
            lines++;
        } else if (share == null && payee != null && role != null) {
            item.fillRole(role, payee);
            lines++;
        } else if (share == null && fee == null && taker.payee() == null && (payee != null || role != null)) {
            throw Table.invalid(Refusal.quote(payee == null ? requireNonNull(role) : payee)
                    + " has no share. Give one, or 0 for none.");
        }
    }

    /** In a file of commas, 33,3 without quotes is two cells, and may still fit under the headings. */
    private void requireUncut(TableRow row, int column) {
        if (row.cellsWritten() > sheet.header().row().cellsWritten()
                && columns.takers.size() == 1
                && row.cell(column).matches("[0-9]+")
                && row.cell(column + 1).matches("[0-9]+ ?%?")) {
            throw Table.invalid("The share seems to be cut in two at its comma. Put quotes around it.");
        }
    }

    /** A row that only adds up those above it. */
    private boolean isTotal(TableRow row) {
        return row.cells().stream().anyMatch(SheetText::isTotal)
                && Stream.concat(columns.ownIds.stream(), Stream.of(columns.barcode))
                        .map(row::value)
                        .allMatch(cell -> cell.isEmpty() || SheetText.isTotal(cell))
                && columns.takers.stream()
                        .map(taker -> row.value(taker.payeeColumn()))
                        .allMatch(cell -> cell.isEmpty() || SheetText.isTotal(cell));
    }

    private List<Name> listed(TableRow row, int column) {
        List<Name> listed = requireNonNullElse(sheet.read(row, column, SheetText::identifiers), List.of());
        lines += listed.size();
        characters += row.cell(column).length();
        return listed;
    }

    private static String text(String cell) {
        String text = SheetText.read(cell);
        Limits.text("The text", text, Item.MAX_TEXT);
        return text;
    }

    private Name name(String cell) {
        return names.computeIfAbsent(kept(cell, names), SheetText::name);
    }

    private String kept(String cell, Map<String, ?> seen) {
        characters += seen.containsKey(cell) ? 0 : cell.length();
        return cell;
    }

    private void requireWithinLimits() {
        if (items.size() > ChangeRequest.MAX_ITEMS || lines > MAX_LINES || characters > MAX_CHARACTERS) {
            throw new Refusal(
                    Code.TOO_LARGE,
                    "The sheet has more than " + ChangeRequest.MAX_ITEMS + " items, " + MAX_LINES
                            + " shares and identifiers, or " + MAX_CHARACTERS
                            + " characters of names and titles. Send it in parts.");
        }
    }

    private static Fee fee(@Nullable Name payee, String cell) {
        Matcher fee = FEE.matcher(SheetText.read(cell));
        if (!fee.matches() || payee == null) {
            throw Table.invalid("A fee needs a payee in its row, and an amount with its currency, such as 0.30 USD.");
        }
        return new Fee(payee, fee.group(2), new BigDecimal(fee.group(1)));
    }

    private static Duration hold(String cell) {
        Matcher days = DAYS.matcher(cell);
        return Times.parseDuration(days.matches() ? "P" + days.group(1) + "D" : cell);
    }
}
