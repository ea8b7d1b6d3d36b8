package prorata.books.salesfile;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import prorata.books.table.Figure;
import prorata.books.table.TableRow;
import prorata.books.table.WrittenDate;
import prorata.money.Asset;
import prorata.platform.value.Times;
import prorata.platform.value.Words;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Reads the amounts and times in cells, or refuses them with the option that would help. */
record Cells(Layout layout, Formats formats) {
    private static final Pattern COMPACT_DATE = Pattern.compile("((?:19|20)[0-9]{2})([0-9]{2})([0-9]{2})");

    BigDecimal number(TableRow row, int column, @Nullable Asset asset) {
        String cell = row.cell(column);
        Figure figure = row.figure(column);
        if (figure == null) {
            throw new Refusal(
                    Code.INVALID_AMOUNT,
                    cell.isEmpty()
                            ? "The amount is empty; fill it in, or leave the row out with the option where."
                            : Refusal.quote(cell) + " is not an amount such as 1,653.75 or -5,50.");
        }
        if (asset != null) {
            CurrencySigns.require(figure.currency(), asset);
        }
        BigDecimal value = formats.valueOf(figure, column);
        if (value == null) {
            throw new Refusal(
                    Code.INVALID_AMOUNT,
                    Refusal.quote(cell)
                            + formats.markOf(column)
                                    .map(mark -> " does not fit the column's decimal " + Words.of(mark)
                                            + "; write all amounts alike, or correct the option decimal.")
                                    .orElse(
                                            " can be read in two ways, and no other amount tells which; give the option decimal, as point or comma."));
        }
        return value;
    }

    BigDecimal atScale(BigDecimal amount, Asset asset) {
        boolean tooFine =
                amount.scale() > asset.scale() && amount.stripTrailingZeros().scale() > asset.scale();
        if (tooFine && layout.options.round() == null) {
            throw new Refusal(
                    Code.EXCESS_PRECISION,
                    amount.toPlainString() + " has more than the " + asset.scale() + " decimal places of "
                            + asset.code()
                            + ". Either use an asset with a finer scale (PUT /assets/{code}), or allow rounding with round=half_even.");
        }
        return asset.amount(
                asset.units("The amount", amount.setScale(asset.scale(), java.math.RoundingMode.HALF_EVEN)));
    }

    Instant time(TableRow row) {
        String cell = row.cell(layout.date);
        Matcher compact = COMPACT_DATE.matcher(cell);
        WrittenDate date = WrittenDate.read(compact.matches() ? compact.replaceFirst("$1-$2-$3") : cell);
        if (date == null) {
            throw new Refusal(
                    Code.INVALID_TIME,
                    (cell.isEmpty() ? "The date is empty" : Refusal.quote(cell) + " is not a date")
                            + (row.figure(layout.date) == null
                                    ? "; write it"
                                    : " but a number; format the column as dates,")
                            + " like 2025-01-31, 31/01/2025 14:30 or 31 Jan 2025.");
        }
        LocalDate day = formats.dayOf(date, layout.date);
        if (day == null) {
            throw new Refusal(
                    Code.INVALID_TIME,
                    Refusal.quote(cell)
                            + formats.orderOf(layout.date)
                                    .map(order -> " does not fit the column's order, " + Words.of(order)
                                            + "; write all dates alike, or correct the option date_order.")
                                    .orElse(
                                            " can be read in two ways, and no other date tells which; give the option date_order, as dmy or mdy."));
        }
        LocalTime time = row.value(layout.time).isEmpty() ? date.time() : WrittenDate.readTime(row.cell(layout.time));
        if (time == null) {
            throw new Refusal(
                    Code.INVALID_TIME, Refusal.quote(row.cell(layout.time)) + " is not a time such as 14:30:00.");
        }
        return Times.inRange(day.atTime(time)
                .atZone(zone(date.zone().isEmpty() ? row.value(layout.zone) : date.zone()))
                .toInstant());
    }

    private ZoneId zone(String written) {
        ZoneId given = layout.options.timezone();
        if (written.isEmpty()) {
            return given == null
                            || layout.header
                                    .row()
                                    .cell(layout.date)
                                    .toLowerCase(Locale.ROOT)
                                    .endsWith("_utc")
                    ? ZoneOffset.UTC
                    : given;
        }
        return Zones.find(written)
                .filter(zone -> given == null || !Zones.isAmbiguous(written))
                .or(() -> Optional.ofNullable(given))
                .orElseThrow(() -> new Refusal(
                        Code.INVALID_TIME,
                        "The time zone " + Refusal.quote(written)
                                + " is not known; say which it is with the option timezone, such as Asia/Kolkata."));
    }
}
