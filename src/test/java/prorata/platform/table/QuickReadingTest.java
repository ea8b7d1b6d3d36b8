package prorata.platform.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The short ways give what the long ones do. Rows are known by their cells, so a difference would post one twice. */
class QuickReadingTest {
    private static final Encoding PLAIN = new Encoding(UTF_8, 0, null);

    private final Random random = new Random(1);

    @Test
    void textWithNoQuotesIsSplitAsTheParserSplitsIt() throws IOException {
        for (int i = 0; i < 300; i++) {
            String text = anyOf(random.nextInt(20), "a", "1", "é", ",", "\t", " ", "\u2003", "\n", "\r", "\r\n");
            char delimiter = i % 2 == 0 ? ',' : '\t';
            try (Upload upload = Upload.receive(new ByteArrayInputStream(text.getBytes(UTF_8)))) {
                assertThat(rowsOf(new UnquotedText(upload, PLAIN, delimiter)))
                        .isEqualTo(rowsOf(new DelimitedText(upload, PLAIN, delimiter, DelimitedText.Quoting.STRICT)));
            }
        }
    }

    @Test
    void noCellThatSettlesAMarkOrAnOrderIsPassedOver() {
        List<String> marks = new ArrayList<>();
        List<String> orders = new ArrayList<>();
        for (int i = 0; i < 50_000; i++) {
            String cell = anyOf(1 + random.nextInt(6), "1", "13", "2024", ".", ",", "，", "/", "-", " ", " 10:30");
            WrittenNumber number = WrittenNumber.read(cell);
            if (number != null && (number.withPoint() == null || number.withComma() == null)) {
                marks.add(cell);
            }
            WrittenDate date = WrittenDate.read(cell);
            if (date != null && (date.dayFirst() == null || date.monthFirst() == null)) {
                orders.add(cell);
            }
        }
        assertThat(marks).isNotEmpty().allMatch(WrittenNumber::mayShowMark);
        assertThat(orders).isNotEmpty().allMatch(WrittenDate::mayShowOrder);
    }

    @Test
    void aMemoIsBoundedAndKeepsColumnsAndAWorkbooksNumbersApart() {
        List<String> read = new ArrayList<>();
        CellMemo<String> memo = new CellMemo<>(new Header(TableRow.ofText(1, List.of("Id", "Shop"))), (row, column) -> {
            read.add(row.cell(column));
            return column + ":" + row.cell(column);
        });
        for (int id = 0; id < CellMemo.MAX_CELLS; id++) {
            memo.of(TableRow.ofText(2, List.of(String.valueOf(id))), 0);
            memo.of(TableRow.ofText(2, List.of(String.valueOf(id / 2))), 0);
        }
        read.clear();

        for (String cell : List.of("7", "16000", "7", "16000")) {
            TableRow row = TableRow.ofText(2, List.of(cell, cell));
            assertThat(memo.of(row, 0) + " " + memo.of(row, 1)).isEqualTo("0:" + cell + " 1:" + cell);
        }
        memo.of(TableRow.of(2, List.of("7"), BitSet.valueOf(new long[] {1})), 0);

        // Each shop once, the id that found no room each time, and the workbook's number.
        assertThat(read).containsExactly("7", "16000", "16000", "16000", "7");
    }

    private String anyOf(int count, String... pieces) {
        return random.ints(count, 0, pieces.length).mapToObj(i -> pieces[i]).collect(Collectors.joining());
    }

    private static List<TableRow> rowsOf(RowSource source) {
        List<TableRow> rows = new ArrayList<>();
        source.read(rows::add);
        return rows;
    }
}
