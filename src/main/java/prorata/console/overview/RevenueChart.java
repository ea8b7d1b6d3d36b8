package prorata.console.overview;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.console.page.Days;
import prorata.ledger.earning.Revenue;
import prorata.platform.value.Words;

/**
 * The geometry of the revenue chart: earnings above the line, clawbacks below. Across, it is in percent and down, in
 * pixels, so that the chart fits any width while its text keeps its size. Only positions are floating point.
 */
public record RevenueChart(
        String step, List<Bar> bars, List<Gridline> gridlines, int baseline, BigDecimal earned, BigDecimal clawedBack) {
    static final int HEIGHT = 200;
    private static final int MOST_BARS = 96;
    private static final int LABELS = 4;

    /** @param tick what the axis says under this bar, if anything */
    record Bar(Days days, String label, @Nullable String tick, BigDecimal earned, BigDecimal clawedBack, Place place) {}

    /** @param left of the bar, which is narrower than its slot */
    record Place(String slotLeft, String slotWidth, String left, String width, String middle, int up, int down) {}

    record Gridline(int y, String label) {}

    private record Scale(BigDecimal step, int linesUp, double pixelsPerUnit) {
        int pixels(BigDecimal amount) {
            return amount.signum() == 0 ? 0 : (int) Math.max(1, Math.round(amount.doubleValue() * pixelsPerUnit));
        }
    }

    private enum Step {
        DAY(ChronoUnit.DAYS, "d MMM uuuu", "d MMM"),
        MONTH(ChronoUnit.MONTHS, "MMMM uuuu", "MMM uuuu"),
        YEAR(ChronoUnit.YEARS, "uuuu", "uuuu");

        final ChronoUnit unit;
        final DateTimeFormatter label;
        final DateTimeFormatter tick;

        Step(ChronoUnit unit, String label, String tick) {
            this.unit = unit;
            this.label = DateTimeFormatter.ofPattern(label, Locale.ENGLISH);
            this.tick = DateTimeFormatter.ofPattern(tick, Locale.ENGLISH);
        }

        LocalDate startOf(LocalDate day) {
            return switch (this) {
                case DAY -> day;
                case MONTH -> day.withDayOfMonth(1);
                case YEAR -> day.withDayOfYear(1);
            };
        }
    }

    /** @param days at least one, all from {@code first} through {@code last} */
    static RevenueChart of(List<Revenue.RevenueDay> days, LocalDate first, LocalDate last) {
        return of(days, first, last, Step.DAY);
    }

    /** By year, if there would be too many bars. */
    public static RevenueChart byMonth(List<Revenue.RevenueDay> days) {
        List<LocalDate> dates = days.stream().map(Revenue.RevenueDay::day).toList();
        return of(days, Collections.min(dates), Collections.max(dates), Step.MONTH);
    }

    private static RevenueChart of(List<Revenue.RevenueDay> days, LocalDate first, LocalDate last, Step finest) {
        Step step = Arrays.stream(Step.values())
                .filter(each -> each.compareTo(finest) >= 0 && each.unit.between(first, last) < MOST_BARS)
                .findFirst()
                .orElse(Step.YEAR);
        BigDecimal zero = BigDecimal.ZERO.setScale(days.get(0).earned().scale());
        Map<LocalDate, BigDecimal> earned = sums(days, step, Revenue.RevenueDay::earned);
        Map<LocalDate, BigDecimal> clawedBack = sums(days, step, Revenue.RevenueDay::clawedBack);
        Scale scale = scale(Collections.max(earned.values()), Collections.max(clawedBack.values()));
        int baseline = scale.pixels(scale.step().multiply(BigDecimal.valueOf(scale.linesUp())));

        List<LocalDate> starts = Stream.iterate(
                        step.startOf(first), day -> !day.isAfter(last), day -> day.plus(1, step.unit))
                .toList();
        int every = (starts.size() + LABELS - 1) / LABELS;
        List<Bar> bars = new ArrayList<>();
        for (int i = 0; i < starts.size(); i++) {
            LocalDate start = starts.get(i);
            BigDecimal up = earned.getOrDefault(start, zero);
            BigDecimal down = clawedBack.getOrDefault(start, zero);
            bars.add(new Bar(
                    new Days(start, start.plus(1, step.unit).minusDays(1)),
                    step.label.format(start),
                    i % every == every / 2 ? step.tick.format(start) : null,
                    up,
                    down,
                    place(i, starts.size(), scale.pixels(up), scale.pixels(down))));
        }
        List<Gridline> gridlines = IntStream.rangeClosed(0, scale.linesUp())
                .mapToObj(i -> scale.step().multiply(BigDecimal.valueOf(i)))
                .map(value -> new Gridline(baseline - scale.pixels(value), brief(value)))
                .toList();
        return new RevenueChart(
                Words.of(step),
                bars,
                gridlines,
                baseline,
                earned.values().stream().reduce(zero, BigDecimal::add),
                clawedBack.values().stream().reduce(zero, BigDecimal::add));
    }

    public BigDecimal net() {
        return earned.subtract(clawedBack);
    }

    public int height() {
        return HEIGHT;
    }

    private static Map<LocalDate, BigDecimal> sums(
            List<Revenue.RevenueDay> days, Step step, Function<Revenue.RevenueDay, BigDecimal> amount) {
        return days.stream().collect(Collectors.toMap(day -> step.startOf(day.day()), amount, BigDecimal::add));
    }

    /** Gridlines fall on 1, 2 or 5 times a power of ten, at most five of them above the line. */
    private static Scale scale(BigDecimal highest, BigDecimal lowest) {
        BigDecimal fifth = highest.max(lowest).multiply(new BigDecimal("0.2"));
        BigDecimal power = BigDecimal.ONE.scaleByPowerOfTen(fifth.precision() - fifth.scale() - 1);
        BigDecimal step = Stream.of(1, 2, 5, 10)
                .map(factor -> power.multiply(BigDecimal.valueOf(factor)))
                .filter(candidate -> candidate.compareTo(fifth) >= 0)
                .findFirst()
                .orElseThrow();
        int linesUp = highest.divide(step, 0, RoundingMode.UP).intValue();
        return new Scale(step, linesUp, HEIGHT / (step.doubleValue() * linesUp + lowest.doubleValue()));
    }

    private static Place place(int index, int count, int up, int down) {
        double slot = 100.0 / count;
        double width = Math.min(slot * 0.72, 8);
        double middle = slot * (index + 0.5);
        return new Place(
                percent(slot * index),
                percent(slot),
                percent(middle - width / 2),
                percent(width),
                percent(middle),
                up,
                down);
    }

    private static String percent(double value) {
        return String.format(Locale.ROOT, "%.3f%%", value);
    }

    /** Short enough for the margin: 2.5k, 40M, 1E-7. */
    private static String brief(BigDecimal value) {
        List<String> suffixes = List.of("", "k", "M", "B", "T");
        int thousands = value.compareTo(BigDecimal.ONE) < 0
                ? 0
                : Math.min(suffixes.size() - 1, (value.precision() - value.scale() - 1) / 3);
        BigDecimal number = value.movePointLeft(3 * thousands).stripTrailingZeros();
        String plain = number.toPlainString() + suffixes.get(thousands);
        return plain.length() <= 6
                ? plain
                : new DecimalFormat("0.#E0", DecimalFormatSymbols.getInstance(Locale.ROOT)).format(value);
    }
}
