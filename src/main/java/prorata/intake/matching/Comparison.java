package prorata.intake.matching;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.SalesRow;
import prorata.platform.store.ListFilter;
import prorata.platform.table.Chunker;
import prorata.platform.table.Scratch;
import prorata.platform.value.Times;

/** Puts a file's rows into the lines, and beside them what the ledger has under their references and on their days. */
final class Comparison {
    private static final int REFERENCES_A_READ = 200;

    private record Referenced(String reference, boolean hasSale, boolean hasRefund) {}

    private final Scratch scratch;
    private final LedgerSide ledger;
    private final MatchOptions options;
    private final MatchLines lines;
    private final Set<String> assets = new HashSet<>();
    private @Nullable Instant earliest;
    private @Nullable Instant latest;

    Comparison(Scratch scratch, LedgerSide ledger, MatchOptions options, MatchLines lines) {
        this.scratch = scratch;
        this.ledger = ledger;
        this.options = options;
        this.lines = lines;
        Optional.ofNullable(options.file().asset()).ifPresent(assets::add);
        scratch.run(
                "CREATE TEMP TABLE file_references (reference TEXT PRIMARY KEY, has_sale INTEGER, has_refund INTEGER) WITHOUT ROWID");
    }

    void addFileRow(SalesRow row) {
        lines.addFileRow(row);
        assets.add(row.asset().code());
        cover(row.occurredAt());
        if (row.reference() != null) {
            scratch.run(
                    """
                    INSERT INTO file_references VALUES (?, ?, ?) ON CONFLICT DO UPDATE
                    SET has_sale = MAX(has_sale, excluded.has_sale), has_refund = MAX(has_refund, excluded.has_refund)""",
                    row.reference(),
                    row.amount().signum() > 0,
                    row.amount().signum() < 0);
        }
    }

    /** Call it after the file's last row. Says in which period it looked for what only the ledger has. */
    ListFilter addLedgerSide() {
        Chunker<Referenced> pages = new Chunker<>(REFERENCES_A_READ, (page, number) -> addCounterparts(page));
        scratch.each(
                "SELECT reference, has_sale, has_refund FROM file_references",
                row -> new Referenced(row.getString(1), row.getBoolean(2), row.getBoolean(3)),
                pages::add);
        pages.flush();
        ListFilter period = period();
        ledger.sales(period, options.rule())
                .filter(sale -> (assets.isEmpty() || assets.contains(sale.asset())) && fileLacks(sale, period))
                .forEach(lines::addMovement);
        return period;
    }

    private void addCounterparts(List<Referenced> page) {
        ledger.eachSale(references(page, Referenced::hasSale), sale -> {
            // A provider dates a sale later than the shop does, and the days in between are covered too.
            if (earliest != null) {
                cover(sale.occurredAt());
            }
            lines.addMovement(sale);
        });
        ledger.eachRefund(references(page, Referenced::hasRefund), lines::addMovement);
    }

    private static List<String> references(List<Referenced> page, Predicate<Referenced> wanted) {
        return page.stream().filter(wanted).map(Referenced::reference).toList();
    }

    /** The sale of an order that the file only refunds is missing from it only if it is known to be in the period. */
    private boolean fileLacks(LedgerSide.Movement sale, ListFilter period) {
        return scratch.first(
                        "SELECT has_sale FROM file_references WHERE reference = ?",
                        row -> row.getBoolean(1),
                        sale.reference())
                .map(hasSale -> !hasSale && period.from() != null)
                .orElse(true);
    }

    private void cover(@Nullable Instant time) {
        if (time != null) {
            earliest = earliest == null || time.isBefore(earliest) ? time : earliest;
            latest = latest == null ? time : Times.later(latest, time);
        }
    }

    /** Whole days in the file's zone, unless the options set an end. */
    private ListFilter period() {
        ZoneId zone = requireNonNullElse(options.file().timezone(), ZoneOffset.UTC);
        Instant from = options.from();
        Instant to = options.to();
        if (from == null && earliest != null) {
            from = LocalDate.ofInstant(earliest, zone).atStartOfDay(zone).toInstant();
        }
        if (to == null && latest != null) {
            to = LocalDate.ofInstant(latest, zone)
                    .plusDays(1)
                    .atStartOfDay(zone)
                    .toInstant();
        }
        return new ListFilter(null, from, to);
    }
}
