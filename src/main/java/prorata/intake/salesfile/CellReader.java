package prorata.intake.salesfile;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import prorata.money.Asset;
import prorata.platform.table.Header;
import prorata.platform.table.TableRow;
import prorata.platform.table.WrittenDate;
import prorata.platform.table.WrittenNumber;
import prorata.platform.table.WrittenPeriod;
import prorata.platform.value.Times;
import prorata.platform.value.Words;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/**
 * Reads the amounts and times in cells, or refuses them with the option that would help.
 *
 * @param period that of every row, if they have no dates of their own
 */
record CellReader(
        Layout layout, ColumnFormats formats, @Nullable WrittenPeriod period) {
    /** The amount as written; null if it is not there, or cannot be read. */
    @Nullable
    BigDecimal amountOrNull(TableRow row) {
        try {
            return layout.formula.hasSum() && layout.formula.isEmptyIn(row)
                    ? null
                    : layout.formula.valueOf(row, column -> number(row, column));
        } catch (Refusal unreadable) {
            return null;
        }
    }

    @Nullable
    BigDecimal numberOrNull(TableRow row, int column) {
        WrittenNumber number = row.numberAt(column);
        return number == null ? null : formats.valueOf(number, column);
    }

    BigDecimal number(TableRow row, int column) {
        String cell = row.cell(column);
        WrittenNumber number = row.numberAt(column);
        if (number == null) {
            throw new Refusal(
                    Code.INVALID_AMOUNT,
                    cell.isEmpty()
                            ? "The amount is empty; fill it in, or leave the row out with the option where."
                            : Refusal.quote(cell) + " is not an amount such as 1,653.75 or -5,50.");
        }
        BigDecimal value = formats.valueOf(number, column);
        if (value == null) {
            String why = formats.markOf(column)
                    .map(mark -> " does not fit the column's decimal " + Words.of(mark)
                            + "; write all amounts alike, or correct the option decimal.")
                    .orElse(" can be read in two ways, and no other amount tells which;"
                            + " give the option decimal, as point or comma.");
            throw new Refusal(Code.INVALID_AMOUNT, Refusal.quote(cell) + why);
        }
        return value;
    }

    BigDecimal atScale(BigDecimal amount, Asset asset) {
        BigDecimal rounded = amount.setScale(asset.scale(), RoundingMode.HALF_EVEN);
        if (layout.options.round() == null && rounded.compareTo(amount) != 0) {
            throw new Refusal(
                    Code.EXCESS_PRECISION,
                    amount.toPlainString() + " has more than the " + asset.scale() + " decimal places of "
                            + asset.code() + ". Give round=carry to keep the fractions,"
                            + " or round=half_even to round each row.");
        }
        // Counting it in units refuses an amount that is too large for the ledger.
        return asset.amount(asset.units("The amount", rounded));
    }

    /** Unrounded, and at the asset's scale if that loses nothing. */
    BigDecimal exactly(BigDecimal amount, Asset asset) {
        BigDecimal exact = amount.stripTrailingZeros();
        if (exact.scale() > SalesRow.MAX_DECIMALS) {
            throw new Refusal(
                    Code.EXCESS_PRECISION,
                    "The amount has more than " + SalesRow.MAX_DECIMALS + " decimal places; round it in the file.");
        }
        asset.units("The amount", exact.setScale(asset.scale(), RoundingMode.UP));
        return exact.setScale(Math.max(exact.scale(), asset.scale()), RoundingMode.UNNECESSARY);
    }

    /** Null if neither a column nor the option period says. */
    @Nullable
    Instant time(TableRow row) {
        if (layout.date == Header.NONE) {
            return period == null
                    ? null
                    : Times.inRange(period.first()
                            .atStartOfDay(requireNonNullElse(layout.options.timezone(), ZoneOffset.UTC))
                            .toInstant());
        }
        WrittenDate date = layout.dateOf(row);
        if (date == null) {
            String cell = row.cell(layout.date);
            throw new Refusal(
                    Code.INVALID_TIME,
                    cell.isEmpty()
                            ? "The date is empty; fill it in, or take it from the row above with the option fill_down."
                            : Refusal.quote(cell) + " is not a date"
                                    + (row.numberAt(layout.date) == null
                                            ? "; write it"
                                            : " but a number; format the column as dates,")
                                    + " like 2025-01-31, 31/01/2025 14:30, 31 Jan 2025 or 2025-01, or give the option period in place of date.");
        }
        return Times.inRange(day(row, date)
                .atTime(timeOfDay(row, date))
                .atZone(zone(row, date))
                .toInstant());
    }

    private LocalDate day(TableRow row, WrittenDate date) {
        LocalDate day = formats.dayOf(date, layout.date);
        if (day == null) {
            String why = formats.orderOf(layout.date)
                    .map(order -> " does not fit the column's order, " + Words.of(order)
                            + "; write all dates alike, or correct the option date_order.")
                    .orElse(" can be read in two ways, and no other date tells which;"
                            + " give the option date_order, as dmy or mdy.");
            throw new Refusal(Code.INVALID_TIME, Refusal.quote(row.cell(layout.date)) + why);
        }
        return day;
    }

    private LocalTime timeOfDay(TableRow row, WrittenDate date) {
        String cell = row.value(layout.time);
        LocalTime time = cell.isEmpty() ? date.time() : WrittenDate.readTime(cell);
        if (time == null) {
            throw new Refusal(Code.INVALID_TIME, Refusal.quote(cell) + " is not a time such as 14:30:00.");
        }
        return time;
    }

    /** What the file says wins over the option, unless it is unknown or has several meanings. */
    private ZoneId zone(TableRow row, WrittenDate date) {
        String written = date.zone().isEmpty() ? row.value(layout.zone) : date.zone();
        ZoneId given = layout.options.timezone();
        if (written.isEmpty()) {
            return given == null || headerSaysUtc() ? ZoneOffset.UTC : given;
        }
        return Zones.find(written)
                .filter(zone -> given == null || !Zones.isAmbiguous(written))
                .or(() -> Optional.ofNullable(given))
                .orElseThrow(() -> new Refusal(
                        Code.INVALID_TIME,
                        "The time zone " + Refusal.quote(written)
                                + " is not known; say which it is with the option timezone, such as Asia/Kolkata."));
    }

    private boolean headerSaysUtc() {
        return layout.header.row().cell(layout.date).toLowerCase(Locale.ROOT).endsWith("_utc");
    }
}
