package prorata.intake.importing;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.ColumnFormats;
import prorata.platform.table.Header;
import prorata.platform.table.TableRow;
import prorata.platform.table.WrittenDate;
import prorata.platform.table.WrittenNumber;
import prorata.platform.value.Hash;
import prorata.platform.value.Sha256;

/**
 * Digests a row's values so that neither the options nor a re-save change the result: the order of the columns, the
 * case of their headers, empty cells, and the spelling of numbers and dates make no difference.
 */
final class RowValues {
    private static final Pattern SPACES = Pattern.compile("\\s+");

    /** @param hour the row's first date, to the hour, or nothing */
    record Digest(Hash hash, String hour) {
        private Digest within(@Nullable String period) {
            return new Digest(
                    new Sha256().text("within").text(period).bytes(hash.bytes()).finish(), hour);
        }
    }

    /**
     * The two differ where a cell such as 01/02/2024 is open to two readings. Another export may settle it differently
     * or not at all, so such a row is known by both what it means and how it is spelt.
     */
    record Digests(Digest meaning, Digest spelling) {
        /** For a row whose identity has a period, or lacks some columns. These never equal a plain row's. */
        Digests within(@Nullable String period) {
            return new Digests(meaning.within(period), spelling.within(period));
        }
    }

    private record Column(int index, String name) {}

    private record Value(String meaning, String spelling, boolean isDate) {
        Value(String plain) {
            this(plain, plain, false);
        }
    }

    private final ColumnFormats formats;
    private final List<Column> columns;

    RowValues(Header header, ColumnFormats formats) {
        this.formats = formats;
        // A column with no header is a row number that some program added.
        this.columns = IntStream.range(0, header.width())
                .filter(index -> !header.names().get(index).isEmpty())
                .mapToObj(index -> new Column(
                        index,
                        header.names().get(index).toLowerCase(Locale.ROOT).replaceAll("[\\s_-]", "")))
                .sorted(Comparator.comparing(Column::name))
                .toList();
    }

    private RowValues(ColumnFormats formats, List<Column> columns) {
        this.formats = formats;
        this.columns = columns;
    }

    /** @param ignored the indexes of some columns */
    RowValues without(List<Integer> ignored) {
        return new RowValues(
                formats,
                columns.stream()
                        .filter(column -> !ignored.contains(column.index()))
                        .toList());
    }

    List<String> columnNames() {
        return columns.stream().map(Column::name).toList();
    }

    Digests of(TableRow row) {
        Map<Column, Value> values = new LinkedHashMap<>();
        for (Column column : columns) {
            if (!row.value(column.index()).isEmpty()) {
                values.put(column, valueOf(row, column.index()));
            }
        }
        Digest meaning = digest(values, Value::meaning);
        boolean alike =
                values.values().stream().allMatch(value -> value.meaning().equals(value.spelling()));
        return new Digests(meaning, alike ? meaning : digest(values, Value::spelling));
    }

    private static Digest digest(Map<Column, Value> values, Function<Value, String> form) {
        StringBuilder all = new StringBuilder();
        String hour = "";
        for (Map.Entry<Column, Value> cell : values.entrySet()) {
            String name = cell.getKey().name();
            String text = form.apply(cell.getValue());
            all.append(name.length())
                    .append(':')
                    .append(name)
                    .append(text.length())
                    .append(':')
                    .append(text);
            if (hour.isEmpty() && cell.getValue().isDate()) {
                hour = text.substring(0, Math.min(text.length(), "2024-01-31T12".length()));
            }
        }
        return new Digest(new Sha256().text(all).finish(), hour);
    }

    private Value valueOf(TableRow row, int column) {
        String cell = row.cell(column);
        WrittenNumber number = row.numberAt(column);
        if (number != null) {
            return ofNumber(number, column);
        }
        WrittenDate date = WrittenDate.read(cell);
        if (date != null) {
            return ofDate(date, column);
        }
        LocalTime time = cell.indexOf(':') < 0 ? null : WrittenDate.readTime(cell);
        if (time != null) {
            return new Value(time.withNano(0).toString());
        }
        boolean truth = cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false");
        return new Value(
                truth ? cell.toLowerCase(Locale.ROOT) : SPACES.matcher(cell).replaceAll(" "));
    }

    private Value ofNumber(WrittenNumber number, int column) {
        String either = plain(requireNonNullElse(number.withPoint(), number.withComma()));
        if (number.isAmbiguous()) {
            BigDecimal value = formats.valueOf(number, column);
            return new Value(value == null ? "?" + either : plain(value), "?" + either, false);
        }
        // Another export may write 20240131 as 2024-01-31. If it is a mere number, it stays apart from others all the
        // same.
        WrittenDate date = WrittenDate.readCompact(either);
        return date == null ? new Value(either) : ofDate(date, column);
    }

    private Value ofDate(WrittenDate date, int column) {
        String either = plain(requireNonNullElse(date.dayFirst(), date.monthFirst()), date);
        if (date.isAmbiguous()) {
            LocalDate day = formats.dayOf(date, column);
            return new Value(day == null ? "?" + either : plain(day, date), "?" + either, true);
        }
        return new Value(either, either, true);
    }

    private static String plain(BigDecimal value) {
        return value.stripTrailingZeros().toPlainString();
    }

    /** To the second, as a workbook keeps it. UTC is what a bare time means by default. */
    private static String plain(LocalDate day, WrittenDate written) {
        LocalDateTime time =
                day.atTime(written.time()).plus(Duration.ofMillis(500)).withNano(0);
        String zone = written.zone().replace(":", "");
        return time + (Set.of("Z", "z", "UTC", "GMT", "+00", "+0000").contains(zone) ? "" : zone);
    }
}
