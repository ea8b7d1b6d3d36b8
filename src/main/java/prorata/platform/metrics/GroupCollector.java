package prorata.platform.metrics;

import static java.util.Objects.requireNonNullElse;

import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import prorata.platform.metrics.GaugeGroup.Figure;

/** Reads a group off the scrape's thread: a database that hangs is just when the other metrics are wanted. */
final class GroupCollector implements MultiCollector {
    private static final Duration PATIENCE = Duration.ofSeconds(2);
    private static final Logger LOG = LoggerFactory.getLogger(GroupCollector.class);

    private final GaugeGroup group;
    private final ExecutorService readers;
    private Future<List<Figure>> reading = CompletableFuture.completedFuture(List.of());
    private boolean readable = true;

    GroupCollector(GaugeGroup group, ExecutorService readers) {
        this.group = group;
        this.readers = readers;
    }

    @Override
    public synchronized MetricSnapshots collect() {
        List<Figure> figures = new ArrayList<>(read());
        figures.add(Figure.flag(
                "prorata_" + group.name() + "_readable",
                "Whether the " + group.name() + " gauges could be read",
                readable));
        return new MetricSnapshots(
                figures.stream().map(GroupCollector::snapshot).toList());
    }

    private List<Figure> read() {
        // One reading at a time, however many scrapes give up on it.
        if (reading.isDone()) {
            reading = readers.submit(group.read()::get);
        }
        try {
            List<Figure> figures = reading.get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
            readable = true;
            return figures;
        } catch (ExecutionException | TimeoutException e) {
            if (readable) {
                LOG.warn(
                        "The {} gauges cannot be read: {}",
                        group.name(),
                        requireNonNullElse(e.getCause(), e).toString());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        readable = false;
        return List.of();
    }

    private static MetricSnapshot snapshot(Figure figure) {
        return GaugeSnapshot.builder()
                .name(figure.name())
                .help(figure.help())
                .dataPoint(GaugeSnapshot.GaugeDataPointSnapshot.builder()
                        .value(figure.value())
                        .build())
                .build();
    }
}
