package prorata.intake.importing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.ColumnFormats;
import prorata.platform.table.CellMemo;
import prorata.platform.table.Header;
import prorata.platform.table.TableRow;
import prorata.platform.table.WrittenDate;
import prorata.platform.table.WrittenNumber;
import prorata.platform.value.Hash;
import prorata.platform.value.Sha256;

/**
 * Digests a row's values so that neither the options nor a re-save change the result: the order of the columns, the
 * case of their headers, empty cells, and the spelling of numbers and dates make no difference. It is for one
 * thread.
 */
final class RowValues {
    private static final Pattern SPACES = Pattern.compile("\\s+");

    /** @param hour the row's first date, to the hour, or nothing */
    record Digest(Hash hash, String hour) {
        private Digest within(@Nullable String period) {
            return new Digest(
                    new Sha256().text("within").text(period).hash(hash).finish(), hour);
        }
    }

    /**
     * The two differ where a cell such as 01/02/2024 is open to two readings. Another export may settle it differently
     * or not at all, so such a row is known by both what it means and how it is spelt.
     */
    record Digests(Digest meaning, Digest spelling) {
        @SuppressWarnings("ReferenceEquality") // It is the short way for most rows.
        boolean isSpeltAsMeant() {
            return meaning == spelling || meaning.equals(spelling);
        }

        /** For a row whose identity has a period, or lacks some columns. These never equal a plain row's. */
        Digests within(@Nullable String period) {
            return new Digests(meaning.within(period), spelling.within(period));
        }
    }

    /** @param field the name, as it is digested */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Column(int index, String name, byte[] field) {
        Column(int index, String name) {
            this(index, name, fieldOf(name));
        }
    }

    /**
     * @param field as it is digested
     * @param hour nothing, unless it is a date
     * @param spelling null where that is its meaning
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Value(
            byte[] field, String hour, @Nullable Value spelling) {
        Value(String plain) {
            this(fieldOf(plain), "", null);
        }

        static Value ofDate(String text) {
            return new Value(fieldOf(text), text.substring(0, Math.min(text.length(), "2024-01-31T12".length())), null);
        }

        Value spelt(Value other) {
            return new Value(field, hour, other);
        }
    }

    private final ColumnFormats formats;
    private final CellMemo<Value> cells;
    private final List<Column> columns;
    private final Sha256 sha = new Sha256();
    private ByteBuffer fields = ByteBuffer.allocate(0);

    RowValues(Header header, ColumnFormats formats) {
        this.formats = formats;
        this.cells = new CellMemo<>(header, this::valueOf);
        // A column with no header is a row number that some program added.
        this.columns = IntStream.range(0, header.width())
                .filter(index -> !header.names().get(index).isEmpty())
                .mapToObj(index -> new Column(
                        index,
                        header.names().get(index).toLowerCase(Locale.ROOT).replaceAll("[\\s_-]", "")))
                .sorted(Comparator.comparing(Column::name))
                .toList();
    }

    private RowValues(RowValues all, List<Column> columns) {
        this.formats = all.formats;
        this.cells = all.cells;
        this.columns = columns;
    }

    /** @param ignored the indexes of some columns */
    RowValues without(List<Integer> ignored) {
        return new RowValues(
                this,
                columns.stream()
                        .filter(column -> !ignored.contains(column.index()))
                        .toList());
    }

    List<String> columnNames() {
        return columns.stream().map(Column::name).toList();
    }

    Digests of(TableRow row) {
        @Nullable Value[] values = new Value[columns.size()];
        boolean alike = true;
        for (int i = 0; i < values.length; i++) {
            int column = columns.get(i).index();
            if (!row.value(column).isEmpty()) {
                Value value = cells.of(row, column);
                values[i] = value;
                alike &= value.spelling() == null;
            }
        }
        Digest meaning = digest(values, false);
        return new Digests(meaning, alike ? meaning : digest(values, true));
    }

    /** @param values one for each of the columns, and null for an empty cell */
    private Digest digest(@Nullable Value[] values, boolean asSpelt) {
        fields.clear();
        String hour = "";
        for (int i = 0; i < values.length; i++) {
            Value value = values[i];
            if (value != null) {
                Value form = asSpelt ? requireNonNullElse(value.spelling(), value) : value;
                append(columns.get(i).field());
                append(form.field());
                hour = hour.isEmpty() ? form.hour() : hour;
            }
        }
        return new Digest(sha.number(fields.position()).bytes(fields.flip()).finish(), hour);
    }

    private void append(byte[] field) {
        if (fields.remaining() < field.length) {
            fields = ByteBuffer.allocate(2 * fields.capacity() + field.length).put(fields.flip());
        }
        fields.put(field);
    }

    private static byte[] fieldOf(String text) {
        return (text.length() + ":" + text).getBytes(UTF_8);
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
        return new Value(truth ? cell.toLowerCase(Locale.ROOT) : withSingleSpaces(cell));
    }

    private static String withSingleSpaces(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < ' ' || text.startsWith("  ", i)) {
                return SPACES.matcher(text).replaceAll(" ");
            }
        }
        return text;
    }

    private Value ofNumber(WrittenNumber number, int column) {
        String either = plain(requireNonNullElse(number.withPoint(), number.withComma()));
        if (number.isAmbiguous()) {
            BigDecimal value = formats.valueOf(number, column);
            return new Value(value == null ? "?" + either : plain(value)).spelt(new Value("?" + either));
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
            return Value.ofDate(day == null ? "?" + either : plain(day, date)).spelt(Value.ofDate("?" + either));
        }
        return Value.ofDate(either);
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
