package prorata.ledger.distribution;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Times;

/**
 * One of the rows behind a summary, as its file had it.
 *
 * @param amount negative for a refund, and not converted
 */
public record SummedLine(
        long row,
        BigDecimal amount,
        @Nullable Instant occurredAt,
        @Nullable String country,
        @Nullable BigDecimal quantity,
        @Nullable String reference) {
    private static final String NONE = "\\";

    /** The lines of a piece of summed_lines. */
    public static List<SummedLine> readAll(String piece) {
        List<SummedLine> lines = new ArrayList<>();
        SummedLine above = null;
        for (String text : piece.lines().toList()) {
            String[] cells = text.split("\t", -1);
            above = new SummedLine(
                    Long.parseLong(cells[0]),
                    new BigDecimal(cells[1]),
                    read(cells[2], above, SummedLine::occurredAt, micros -> Times.ofMicros(Long.parseLong(micros))),
                    read(cells[3], above, SummedLine::country, SummedLine::decode),
                    read(cells[4], above, SummedLine::quantity, BigDecimal::new),
                    read(cells[5], above, SummedLine::reference, SummedLine::decode));
            lines.add(above);
        }
        return lines;
    }

    /**
     * This is stored, so it must never change. After the amount, an empty cell is the same as the one above, and a lone
     * backslash is nothing. Texts are encoded as in a URL.
     *
     * @param above only its time and reference count, since the other cells are too short to be worth leaving out
     */
    public void write(StringBuilder piece, @Nullable SummedLine above) {
        piece.append(row).append('\t').append(amount.toPlainString()).append('\t');
        if (above == null || !Objects.equals(occurredAt, above.occurredAt)) {
            piece.append(occurredAt == null ? NONE : Long.toString(Times.micros(occurredAt)));
        }
        piece.append('\t').append(encode(country));
        piece.append('\t')
                .append(quantity == null ? NONE : quantity.toPlainString())
                .append('\t');
        if (above == null || !Objects.equals(reference, above.reference)) {
            piece.append(encode(reference));
        }
        piece.append('\n');
    }

    public boolean hasTimeAndReferenceOf(SummedLine other) {
        return Objects.equals(occurredAt, other.occurredAt) && Objects.equals(reference, other.reference);
    }

    private static <T> @Nullable T read(
            String cell,
            @Nullable SummedLine above,
            Function<SummedLine, @Nullable T> field,
            Function<String, T> parse) {
        if (cell.isEmpty()) {
            return field.apply(requireNonNull(above));
        }
        return cell.equals(NONE) ? null : parse.apply(cell);
    }

    private static String encode(@Nullable String text) {
        return text == null ? NONE : URLEncoder.encode(text, UTF_8);
    }

    private static String decode(String text) {
        return URLDecoder.decode(text, UTF_8);
    }
}
