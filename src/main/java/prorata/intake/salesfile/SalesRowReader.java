package prorata.intake.salesfile;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.money.Asset;
import prorata.platform.table.Header;
import prorata.platform.table.TableRow;
import prorata.platform.table.WrittenNumber;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Reads a row of data as a sale or a refund, or notes why it is skipped. */
final class SalesRowReader {
    private final Layout layout;
    private final CellReader cells;
    private final RowTexts texts;
    private final ItemCells items;
    private final @Nullable OrderTotals orders;
    private final Function<String, Asset> assets;
    private final Remarks skipped;
    private final boolean keepsFractions;
    private final RoundingLoss rounding = new RoundingLoss();
    private final OtherCurrency otherCurrency;
    private @Nullable String columnAtFault;

    SalesRowReader(
            CellReader cells,
            @Nullable OrderTotals orders,
            Function<String, Asset> assets,
            Remarks skipped,
            boolean keepsFractions) {
        this.layout = cells.layout();
        this.cells = cells;
        this.texts = new RowTexts(layout, column -> columnAtFault = column);
        this.items = new ItemCells(layout, texts);
        this.orders = orders;
        this.assets = assets;
        this.skipped = skipped;
        this.keepsFractions = keepsFractions;
        this.otherCurrency = new OtherCurrency(layout);
    }

    /** Null if the row is left out. A zero row is skipped too, but given, since its id may be a known one. */
    @Nullable
    SalesRow read(TableRow row) {
        int against = layout.choice.columnAgainst(row);
        if (against != Header.NONE) {
            skipped.addFilteredOut(row.number(), layout.header.row().cell(against), row.value(against));
            return null;
        }
        if (layout.anyAmount(row::hasDash) && !layout.formula.hasSum()) {
            skipped.add(row.number(), "a dash stands for the amount");
            return null;
        }
        BigDecimal amount = layout.choice.signed(row, layout.formula.valueOf(row, column -> {
            columnAtFault = layout.nameOf(column);
            return row.hasDash(column) ? BigDecimal.ZERO : cells.number(row, column);
        }));
        if (layout.choice.isOwnPurchase(row, amount)) {
            skipped.add(row.number(), amount.signum() < 0 ? "a payment that you made" : "a refund that you received");
            return null;
        }
        return understand(row, amount);
    }

    /** The column that was being read when {@link #read} refused a row. */
    @Nullable
    String columnAtFault() {
        return columnAtFault;
    }

    Stream<Warning> warnings() {
        return Stream.concat(rounding.warning().stream(), otherCurrency.warning().stream());
    }

    private SalesRow understand(TableRow row, BigDecimal written) {
        Asset asset = asset(row);
        columnAtFault = layout.amountColumn();
        BigDecimal exact = orders == null ? written : orders.partOf(row, written, asset.scale());
        BigDecimal amount = keepsFractions ? cells.exactly(exact, asset) : cells.atScale(exact, asset);
        rounding.add(asset, exact, amount);
        if (amount.signum() == 0) {
            skipped.add(row.number(), exact.signum() == 0 ? "the amount is zero" : "the amount rounds to zero");
            String id = layout.idOf(row);
            return SalesRow.zero(row.number(), asset, id.isEmpty() ? null : id);
        }
        otherCurrency.check(row, asset);
        columnAtFault = layout.dateColumn();
        Instant occurredAt = cells.time(row);
        String id = texts.identifier(row, layout.id);
        boolean isRefund = amount.signum() < 0;
        return new SalesRow(
                row.number(),
                asset,
                amount,
                occurredAt,
                id,
                texts.reference(row, id),
                texts.refundOf(row, isRefund),
                texts.identifier(row, layout.link),
                texts.roles(row),
                forStatements(layout.options.channel(), () -> texts.label(row, layout.channel)),
                forStatements(layout.options.country(), () -> texts.label(row, layout.country)),
                forStatements(layout.options.quantity(), () -> quantity(row, isRefund)),
                items.read(row));
    }

    /** With a preset, the option asset chooses a twin of the file's own currency, and so is checked against it. */
    private Asset asset(TableRow row) {
        columnAtFault = layout.amountColumn();
        String written = layout.preset == null ? null : layout.preset.currency();
        if (layout.asset != Header.NONE) {
            written = texts.text(row, layout.asset).toUpperCase(Locale.ROOT);
            if (written.isEmpty() && layout.options.asset() == null) {
                throw new Refusal(
                        Code.UNKNOWN_ASSET,
                        "The currency is empty; fill it in, or take it from the row above with the option fill_down.");
            }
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
        for (int column : layout.amount) {
            columnAtFault = layout.nameOf(column);
            WrittenNumber number = row.numberAt(column);
            CurrencySigns.require(number == null ? "" : number.currency(), asset);
        }
        return asset;
    }

    private @Nullable BigDecimal quantity(TableRow row, boolean isRefund) {
        if (texts.text(row, layout.quantity).isEmpty()) {
            return null;
        }
        BigDecimal units = cells.number(row, layout.quantity).abs();
        return isRefund ? units.negate() : units;
    }

    /** A bad cell in a column that only the preset chose is left out, since no money depends on it. */
    private static <T> @Nullable T forStatements(@Nullable String option, Supplier<@Nullable T> cell) {
        try {
            return cell.get();
        } catch (Refusal refusal) {
            if (option != null) {
                throw refusal;
            }
            return null;
        }
    }
}
