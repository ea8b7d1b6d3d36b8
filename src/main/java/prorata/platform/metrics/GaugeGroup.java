package prorata.platform.metrics;

import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;

/**
 * Declared as a bean, gauges that are read together at each scrape. If the reading fails or takes over two seconds they
 * are left out, {@code prorata_<name>_readable} is 0, and the rest of the scrape goes out.
 */
public record GaugeGroup(String name, Supplier<List<Figure>> read) {
    /** @param name as Prometheus shows it */
    public record Figure(String name, String help, double value) {
        public static Figure flag(String name, String help, boolean value) {
            return new Figure(name, help, value ? 1 : 0);
        }

        public static Figure seconds(String name, String help, Duration value) {
            return new Figure(name, help, Math.max(0, value.toMillis()) / 1000.0);
        }
    }
}
