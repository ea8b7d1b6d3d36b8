package prorata.intake.salesfile;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import prorata.ledger.governance.Roles;
import prorata.money.Asset;
import prorata.platform.table.Header;
import prorata.platform.table.Table;
import prorata.platform.table.TableRow;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/** Reads a row of data as a sale or a refund, or notes why it is skipped or bad. */
final class SalesRowReader {
    /** What a failed formula leaves, such as #N/A or #REF!, in the languages of Excel, LibreOffice and Sheets. */
    private static final Pattern ERROR_VALUE =
            Pattern.compile("#(?:N/[ABD]|NV|Н/Д|GETTING_DATA|[¡¿]?\\p{Lu}[\\p{Lu}/0_]+[!?]|##+)|Err:[0-9]{3}");

    private static final int MAX_LABEL = 200;

    private final Layout layout;
    private final CellReader cells;
    private final ShiftedRows shifted;
    private final Function<String, Asset> assets;
    private final Remarks skipped;
    private final Faults faults;
    private final boolean keepsFractions;
    private final RoundingLoss rounding = new RoundingLoss();

    /** The column being read, which a refusal is about. */
    private @Nullable String columnAtFault;

    SalesRowReader(
            Layout layout,
            ColumnFormats formats,
            ShiftedRows shifted,
            Function<String, Asset> assets,
            Remarks skipped,
            Faults faults,
            boolean keepsFractions) {
        this.layout = layout;
        this.cells = new CellReader(layout, formats);
        this.shifted = shifted;
        this.assets = assets;
        this.skipped = skipped;
        this.faults = faults;
        this.keepsFractions = keepsFractions;
    }

    /** Null if the row is bad or left out. A zero row is skipped too, but given, since its id may be a known one. */
    @Nullable
    SalesRow read(TableRow row) {
        columnAtFault = null;
        try {
            shifted.requireAligned(row);
            if (!isWanted(row)) {
                return null;
            }
            BigDecimal exact = product(row);
            return isSaleOrRefund(row, exact) ? understand(row, exact) : null;
        } catch (Refusal refusal) {
            faults.add(row.number(), columnAtFault, refusal);
            return null;
        }
    }

    List<Warning> warnings() {
        return rounding.warning().stream().toList();
    }

    private boolean isWanted(TableRow row) {
        for (Layout.Filter filter : layout.filters) {
            if (!filter.admits(row)) {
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

    /** A provider lists the account's purchases under the same kinds as its sales, with the other sign. */
    private boolean isSaleOrRefund(TableRow row, BigDecimal amount) {
        String kind = row.value(layout.kind);
        if (layout.kinds == null
                || amount.signum() == 0
                || (amount.signum() > 0 ? layout.kinds.isSale(kind) : layout.kinds.isRefund(kind))) {
            return true;
        }
        skipped.add(row.number(), amount.signum() < 0 ? "a payment that you made" : "a refund that you received");
        return false;
    }

    private SalesRow understand(TableRow row, BigDecimal exact) {
        columnAtFault = layout.amountColumn();
        Asset asset = asset(row);
        for (int column : layout.amount) {
            columnAtFault = layout.nameOf(column);
            CurrencySigns.require(requireNonNull(row.numberAt(column)).currency(), asset);
        }
        columnAtFault = layout.amountColumn();
        BigDecimal amount = keepsFractions ? cells.exactly(exact, asset) : cells.atScale(exact, asset);
        rounding.add(asset, exact, amount);
        if (amount.signum() == 0) {
            skipped.add(row.number(), exact.signum() == 0 ? "the amount is zero" : "the amount rounds to zero");
            String id = layout.idOf(row);
            return SalesRow.zero(row.number(), asset, id.isEmpty() ? null : id);
        }
        columnAtFault = layout.dateColumn();
        Instant occurredAt = cells.time(row);
        String id = Identifiers.read(text(row, layout.id));
        String reference = Identifiers.read(text(row, layout.reference));
        if (reference == null && layout.preset != null && layout.options.reference() == null) {
            reference = id;
        }
        return new SalesRow(
                row.number(),
                asset,
                amount,
                occurredAt,
                id,
                reference,
                refundOf(row, amount),
                Identifiers.read(text(row, layout.link)),
                roles(row),
                label(row, layout.channel),
                label(row, layout.country),
                quantity(row, amount));
    }

    private @Nullable String label(TableRow row, int column) {
        String text = text(row, column);
        String label = text.isEmpty() ? null : text;
        Limits.text("The value", label, MAX_LABEL);
        return label;
    }

    private @Nullable BigDecimal quantity(TableRow row, BigDecimal amount) {
        if (text(row, layout.quantity).isEmpty()) {
            return null;
        }
        BigDecimal units = cells.number(row, layout.quantity).abs();
        return amount.signum() < 0 ? units.negate() : units;
    }

    private BigDecimal product(TableRow row) {
        BigDecimal product = BigDecimal.ONE;
        for (int column : layout.amount) {
            columnAtFault = layout.nameOf(column);
            BigDecimal factor = cells.number(row, column);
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
        String written = layout.preset == null ? null : layout.preset.currency();
        if (layout.asset != Header.NONE) {
            written = text(row, layout.asset).toUpperCase(Locale.ROOT);
        }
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
            return Identifiers.read(sale);
        }
        // Providers fill the same column for sales, and some shops repeat a sale's own id there.
        if (!sale.isEmpty() && layout.preset == null && !Identifiers.tidy(sale).equals(layout.idOf(row))) {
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
                payees.put(role, new Name(Identifiers.withoutEmptyFraction(payee)));
            }
        });
        return new Roles(payees);
    }

    private String text(TableRow row, int column) {
        columnAtFault = layout.nameOf(column);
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
