package prorata.books.salesfile;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import prorata.books.table.Header;
import prorata.books.table.Table;
import prorata.books.table.TableRow;
import prorata.ledger.governance.Roles;
import prorata.money.Asset;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Reads a row of data as a line, or notes why it is skipped or bad. */
final class LineReader {
    /** What a failed formula leaves, such as #N/A or #REF!, in the languages of Excel, LibreOffice and Sheets. */
    private static final Pattern ERROR_VALUE =
            Pattern.compile("#(?:N/[ABD]|NV|Н/Д|GETTING_DATA|[¡¿]?\\p{Lu}[\\p{Lu}/0_]+[!?]|##+)|Err:[0-9]{3}");

    private final Layout layout;
    private final Cells cells;
    private final Function<String, Asset> assets;
    private final Remarks skipped;
    private final Faults faults;
    private final int lastUsed;

    /** The column being read, which a refusal is about. */
    private int current = Header.NONE;

    LineReader(Cells cells, Function<String, Asset> assets, Remarks skipped, Faults faults) {
        this.layout = cells.layout();
        this.cells = cells;
        this.assets = assets;
        this.skipped = skipped;
        this.faults = faults;
        this.lastUsed = layout.used().max().orElseThrow();
    }

    @Nullable
    Line read(TableRow row) {
        current = Header.NONE;
        try {
            requireAligned(row);
            return isWanted(row) ? line(row) : null;
        } catch (Refusal refusal) {
            if (refusal.code() == Code.UNAVAILABLE) {
                throw refusal;
            }
            faults.add(Fault.of(
                    row.number(),
                    layout.amount.contains(current) && refusal.code() != Code.INVALID_AMOUNT
                            ? layout.amountColumn()
                            : layout.nameOf(current),
                    refusal));
            return null;
        }
    }

    /**
     * An unquoted delimiter shifts the cells after it. That is harmless only where the last column that is read still
     * holds its amount or date, and no digits have been pushed past it.
     */
    private void requireAligned(TableRow row) {
        int width = layout.header.width();
        if (cells.formats().spans().isLong(row)
                && !((layout.amount.contains(lastUsed) || lastUsed == layout.date)
                        && row.cells().stream()
                                .skip(lastUsed + 1L)
                                .allMatch(cell -> cell.chars().noneMatch(Character::isDigit)))) {
            throw Table.invalid(
                    "The row has " + row.span() + " cells but the header has " + width
                            + ", so its values may be in the wrong columns. Put quotes around a cell that holds the delimiter, or give the extra column a header.");
        }
    }

    private boolean isWanted(TableRow row) {
        for (Layout.Filter filter : layout.filters) {
            if (!filter.condition().admits(row.value(filter.column()))) {
                skipped.addFilteredOut(
                        row.number(), layout.header.row().cell(filter.column()), row.value(filter.column()));
                return false;
            }
        }
        String kind = row.value(layout.kind);
        if (layout.kinds != null && !layout.kinds.isSale(kind) && !layout.kinds.isRefund(kind)) {
            skipped.addFilteredOut(row.number(), layout.kinds.column(), kind);
            return false;
        }
        if (layout.amount.stream()
                .anyMatch(column ->
                        row.value(column).isEmpty() && !row.cell(column).isEmpty())) {
            skipped.add(row.number(), "a dash stands for the amount");
            return false;
        }
        return true;
    }

    private @Nullable Line line(TableRow row) {
        BigDecimal exact = product(row, null);
        String kind = row.value(layout.kind);
        if (layout.kinds != null
                && exact.signum() != 0
                && !(exact.signum() > 0 ? layout.kinds.isSale(kind) : layout.kinds.isRefund(kind))) {
            skipped.add(row.number(), exact.signum() < 0 ? "a payment that you made" : "a refund that you received");
            return null;
        }
        Asset asset = asset(row);
        BigDecimal amount = cells.atScale(product(row, asset), asset);
        if (amount.signum() == 0) {
            skipped.add(row.number(), exact.signum() == 0 ? "the amount is zero" : "the amount rounds to zero");
            return new Line(
                    row.number(),
                    asset,
                    amount,
                    null,
                    row.value(layout.id).isEmpty() ? null : layout.idOf(row),
                    null,
                    null,
                    Roles.NONE);
        }
        current = layout.date;
        Instant occurredAt = layout.date == Header.NONE ? null : cells.time(row);
        String id = Labels.read(text(row, layout.id));
        String reference = Labels.read(text(row, layout.reference));
        boolean idServes = reference == null && layout.preset != null && layout.options.reference() == null;
        return new Line(
                row.number(),
                asset,
                amount,
                occurredAt,
                id,
                idServes ? id : reference,
                refundOf(row, amount),
                roles(row));
    }

    /** @param asset that which any currency sign must stand for */
    private BigDecimal product(TableRow row, @Nullable Asset asset) {
        BigDecimal product = BigDecimal.ONE;
        for (int column : layout.amount) {
            current = column;
            BigDecimal factor = cells.number(row, column, asset);
            if (product.signum() < 0 && factor.signum() < 0) {
                throw new Refusal(
                        Code.INVALID_AMOUNT,
                        "Both factors are negative, which would make a sale of a refund; give only one a minus sign.");
            }
            product = product.multiply(factor);
        }
        return product;
    }

    /** With a preset, the option asset chooses a twin of the file's own currency, and so is checked against it. */
    private Asset asset(TableRow row) {
        String written = layout.asset != Header.NONE
                ? text(row, layout.asset).toUpperCase(Locale.ROOT)
                : layout.preset == null ? null : layout.preset.currency();
        String given = layout.options.asset();
        Asset asset = assets.apply(given == null ? requireNonNull(written) : given);
        if (written != null
                && !written.equals(asset.code())
                && asset.currency() != null
                && !written.equals(asset.currency())) {
            throw new Refusal(
                    Code.UNKNOWN_ASSET,
                    "The row is in " + Refusal.quote(written) + ", but the option asset is " + asset.code()
                            + ". Leave that out, or choose the rows of one currency with the option where.");
        }
        return asset;
    }

    private @Nullable String refundOf(TableRow row, BigDecimal amount) {
        String sale = text(row, layout.refundOf);
        if (amount.signum() < 0) {
            return Labels.read(sale);
        }
        // Providers fill the same column for sales, and some shops repeat a sale's own id there.
        if (!sale.isEmpty() && layout.preset == null && !Labels.tidy(sale).equals(layout.idOf(row))) {
            throw new Refusal(
                    Code.INVALID_AMOUNT,
                    "The row names a sale to refund, but its amount is positive; a refund must be negative.");
        }
        return null;
    }

    private Roles roles(TableRow row) {
        SortedMap<Name, Name> payees = new TreeMap<>();
        layout.roles.forEach((role, column) -> {
            String payee = text(row, column);
            if (!payee.isEmpty()) {
                payees.put(role, new Name(Labels.withoutEmptyFraction(payee)));
            }
        });
        return new Roles(payees);
    }

    private String text(TableRow row, int column) {
        current = column;
        String text = row.value(column);
        if (text.indexOf('\uFFFD') >= 0) {
            throw Table.invalid(
                    Refusal.quote(text)
                            + " has a character that was lost or is in another encoding; save the file as UTF-8, or correct the option encoding.");
        }
        if (ERROR_VALUE.matcher(text).matches()) {
            throw Table.invalid(Refusal.quote(text)
                    + " is a spreadsheet's error, not a value; mend the formula or fill in the cell.");
        }
        return text;
    }
}
