package prorata.platform.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import javax.xml.stream.XMLStreamException;
import prorata.money.Decimals;

/** One sheet of a workbook. Dates come out in ISO 8601, and a formula as the value that was saved with it. */
record Sheet(Workbook workbook, String part) implements RowSource {
    /** All that a spreadsheet shows or keeps true; further digits are the noise of binary fractions. */
    private static final MathContext SHOWN = new MathContext(15, RoundingMode.HALF_EVEN);

    private static final BigDecimal SECONDS_A_DAY = BigDecimal.valueOf(86_400);
    private static final int LETTERS = 26;
    private static final int MAX_EXPONENT = 400;
    private static final int MAX_DAY_DIGITS = 6;

    @Override
    public void read(Predicate<TableRow> visitor) {
        Cursor cursor = new Cursor();
        workbook.read(part, xml -> !xml.is("row") || visitor.test(cursor.row(xml)));
    }

    private final class Cursor {
        private long number;
        private long characters;

        TableRow row(XmlPart xml) throws XMLStreamException {
            String stated = xml.attribute("r");
            number = Math.max(number + 1, stated.isEmpty() ? 0 : Integer.parseInt(stated));
            List<String> cells = new ArrayList<>();
            BitSet numbers = new BitSet();
            long length = 0;
            int column = -1;
            for (int outer = xml.depth(); xml.nextWithin(outer); ) {
                if (xml.is("c")) {
                    column = Math.max(column + 1, columnOf(xml.attribute("r")));
                    String type = xml.attribute("t");
                    boolean date = workbook.isDateStyle(Integer.parseInt("0" + xml.attribute("s")));
                    String cell = show(type, date, xml.text());
                    if (!cell.isEmpty()) {
                        length += cell.length();
                        TableRow.requireWithinLimits(number, column + 1, length);
                        cells.addAll(Collections.nCopies(column - cells.size(), ""));
                        cells.add(cell);
                        numbers.set(column, type.isEmpty() || type.equals("n"));
                    }
                }
            }
            // A shared string can be used any number of times, which is a second way to inflate.
            characters += length;
            if (characters > XmlPart.mostBytes(workbook.size())) {
                throw XmlPart.inflatesTooFar();
            }
            return TableRow.of(number, cells, numbers).withoutEmptyEnd();
        }
    }

    private String show(String type, boolean date, String stored) {
        if (stored.isEmpty()) {
            return "";
        }
        return switch (type) {
            case "s" -> workbook.sharedString(Integer.parseInt(stored.strip()));
            case "b" -> stored.equals("0") ? "FALSE" : "TRUE";
            case "", "n" -> showNumber(stored.strip(), date);
            default -> stored;
        };
    }

    private String showNumber(String stored, boolean date) {
        BigDecimal value = stored.length() > Decimals.MAX_LENGTH ? null : new BigDecimal(stored);
        if (value == null || Math.abs((long) value.scale()) > MAX_EXPONENT) {
            return stored;
        }
        if (date && value.signum() >= 0 && value.precision() - value.scale() <= MAX_DAY_DIGITS) {
            LocalDateTime time = workbook.dayZero()
                    .atStartOfDay()
                    .plusSeconds(value.multiply(SECONDS_A_DAY)
                            .setScale(0, RoundingMode.HALF_UP)
                            .longValue());
            return (value.compareTo(BigDecimal.ONE) < 0
                            ? DateTimeFormatter.ISO_LOCAL_TIME
                            : DateTimeFormatter.ISO_LOCAL_DATE_TIME)
                    .format(time);
        }
        // A long whole number keeps its exponent, which shows that its last digits are lost.
        return value.scale() <= 0
                ? value.toString()
                : value.round(SHOWN).stripTrailingZeros().toPlainString();
    }

    private static int columnOf(String reference) {
        int column = 0;
        for (int i = 0; i < Math.min(4, reference.length()) && reference.charAt(i) >= 'A'; i++) {
            column = column * LETTERS + Character.toUpperCase(reference.charAt(i)) - 'A' + 1;
        }
        return column - 1;
    }
}
