package prorata.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static prorata.platform.table.TableFiles.gzip;
import static prorata.platform.table.TableFiles.zip;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.poi.hssf.usermodel.HSSFRow;
import org.apache.poi.hssf.usermodel.HSSFSheet;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import prorata.platform.table.HeaderSearch;
import prorata.platform.table.Scratch;
import prorata.platform.table.Table;
import prorata.platform.table.Upload;

/** The heap that reading takes in each format, up to the most rows that an .xls holds. No two cells are alike. */
class FileFormatBenchmark {
    private static final int SMALL = 6_500;
    private static final int LARGE = 65_000;
    private static final int COLUMNS = 12;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "zip", "xlsx", "xls", "ods"})
    void tenTimesTheRows(String format) throws IOException {
        double small = mostLiveMegabytes(write(format, SMALL), SMALL);
        double large = mostLiveMegabytes(write(format, LARGE), LARGE);
        Subject.say("%s: %.1f MB of live heap, then %.1f MB; ratio %.2f", format, small, large, large / small);
    }

    /** It includes what the test's JVM holds anyway. */
    private static double mostLiveMegabytes(Path file, int rows) throws IOException {
        AtomicLong most = new AtomicLong();
        Runnable sample = () -> {
            System.gc();
            long live = ManagementFactory.getMemoryPoolMXBeans().stream()
                    .filter(pool -> pool.getCollectionUsage() != null)
                    .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                    .sum();
            most.accumulateAndGet(live, Math::max);
        };
        ScheduledExecutorService sampler = Executors.newSingleThreadScheduledExecutor();
        var unused = sampler.scheduleWithFixedDelay(sample, 0, 500, TimeUnit.MILLISECONDS);
        try (Upload upload = Upload.of(file);
                Scratch scratch = new Scratch()) {
            AtomicLong cells = new AtomicLong();
            Table.open(upload, scratch, null, null, HeaderSearch.forRow(header -> header.width() == COLUMNS))
                    .readAll(row -> {
                        if (cells.addAndGet(row.cells().size()) == (long) rows * COLUMNS) {
                            sample.run();
                        }
                    });
            assertThat(cells).hasValue((long) rows * COLUMNS);
        } finally {
            sampler.shutdownNow();
        }
        return most.get() / 1e6;
    }

    private Path write(String format, int rows) throws IOException {
        return Files.write(
                folder.resolve(rows + "." + format),
                switch (format) {
                    case "gzip" -> gzip(csv(rows));
                    case "zip" -> zip(Map.of("sales.csv", csv(rows)));
                    case "xlsx" -> xlsx(rows);
                    case "xls" -> xls(rows);
                    default -> ods(rows);
                });
    }

    private static String cell(int row, int column) {
        return UUID.nameUUIDFromBytes((row + "," + column).getBytes(UTF_8)).toString();
    }

    private static String joined(int rows, String betweenCells, String betweenRows) {
        return IntStream.range(0, rows)
                .mapToObj(row -> IntStream.range(0, COLUMNS)
                        .mapToObj(column -> cell(row, column))
                        .collect(Collectors.joining(betweenCells)))
                .collect(Collectors.joining(betweenRows));
    }

    private static byte[] csv(int rows) {
        return joined(rows, ",", "\n").getBytes(UTF_8);
    }

    private static byte[] ods(int rows) throws IOException {
        String open = "<table-row><table-cell><p>";
        String close = "</p></table-cell></table-row>";
        String content = "<spreadsheet><table>" + open + joined(rows, "</p></table-cell><table-cell><p>", close + open)
                + close + "</table></spreadsheet>";
        return zip(
                Map.of("META-INF/manifest.xml", "<manifest/>".getBytes(UTF_8), "content.xml", content.getBytes(UTF_8)));
    }

    private static byte[] xlsx(int rows) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook workbook = new Workbook(bytes, "Benchmark", "1.0")) {
            Worksheet sheet = workbook.newWorksheet("Sales");
            for (int row = 0; row < rows; row++) {
                for (int column = 0; column < COLUMNS; column++) {
                    sheet.value(row, column, cell(row, column));
                }
            }
        }
        return bytes.toByteArray();
    }

    private static byte[] xls(int rows) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (HSSFWorkbook workbook = new HSSFWorkbook()) {
            HSSFSheet sheet = workbook.createSheet();
            for (int row = 0; row < rows; row++) {
                HSSFRow cells = sheet.createRow(row);
                for (int column = 0; column < COLUMNS; column++) {
                    cells.createCell(column).setCellValue(cell(row, column));
                }
            }
            workbook.write(bytes);
        }
        return bytes.toByteArray();
    }
}
