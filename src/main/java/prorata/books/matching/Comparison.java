package prorata.books.matching;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;
import prorata.books.salesfile.Line;
import prorata.books.table.Groups;
import prorata.books.table.Scratch;
import prorata.platform.json.Json;
import prorata.platform.store.ListFilter;
import prorata.platform.value.Id;
import prorata.platform.value.Times;

/** Gathers both sides on disk by reference and asset, and then turns each group into a line of the report. */
final class Comparison {
    private static final int REFERENCES_A_READ = 200;

    /** What stands for no reference, which can never be blank itself. */
    private static final String NO_REFERENCE = "";

    /** @param first a row's number or an entry's id */
    private record Sum(BigDecimal amount, long count, long first) {}

    private record Item(String reference, String asset, boolean inFile, Sum sum) {}

    private record Referenced(String reference, boolean hasSale, boolean hasRefund) {}

    private final Scratch scratch;
    private final LedgerSide ledger;
    private final Set<String> assets = new HashSet<>();
    private final Map<MatchLine.MatchStatus, Long> counts = new EnumMap<>(MatchLine.MatchStatus.class);
    private final SortedMap<String, StatementMatch.MatchTotals> totals = new TreeMap<>();
    private @Nullable Instant earliest;
    private @Nullable Instant latest;

    Comparison(Scratch scratch, LedgerSide ledger) {
        this.scratch = scratch;
        this.ledger = ledger;
        scratch.run(
                "CREATE TEMP TABLE file_references (reference TEXT PRIMARY KEY, has_sale INTEGER, has_refund INTEGER) WITHOUT ROWID");
        scratch.run(
                "CREATE TEMP TABLE items (reference TEXT, asset TEXT, in_file INTEGER, amount TEXT, position INTEGER)");
        scratch.run("CREATE TEMP TABLE report (status TEXT, line TEXT)");
    }

    void add(Line line) {
        String reference = line.reference();
        assets.add(line.asset().code());
        cover(line.occurredAt());
        addItem(reference, line.asset().code(), true, line.amount(), line.row());
        if (reference != null) {
            scratch.run(
                    "INSERT INTO file_references VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET has_sale = MAX(has_sale, excluded.has_sale), has_refund = MAX(has_refund, excluded.has_refund)",
                    reference,
                    line.amount().signum() > 0 ? 1 : 0,
                    line.amount().signum() < 0 ? 1 : 0);
        }
    }

    /** Call it after the last {@link #add}. Says in which period it looked for what only the ledger has. */
    ListFilter compare(MatchOptions options) {
        Groups<Referenced> pages = new Groups<>(REFERENCES_A_READ, (page, first) -> lookUp(page));
        scratch.each(
                "SELECT reference, has_sale, has_refund FROM file_references",
                row -> new Referenced(row.getString(1), row.getBoolean(2), row.getBoolean(3)),
                pages::add);
        pages.flush();
        ListFilter period = new ListFilter(
                null,
                options.from() != null || earliest == null ? options.from() : earliest.truncatedTo(ChronoUnit.DAYS),
                options.to() != null || latest == null
                        ? options.to()
                        : latest.truncatedTo(ChronoUnit.DAYS).plus(Duration.ofDays(1)));
        Optional.ofNullable(options.file().asset()).ifPresent(assets::add);
        // The sale of an order that the file only refunds is missing from it only if it is known to be in the period.
        boolean bounded = options.from() != null || earliest != null;
        ledger.sales(period, options.rule())
                .filter(sale -> assets.isEmpty() || assets.contains(sale.asset()))
                .filter(sale -> scratch.first(
                                "SELECT has_sale FROM file_references WHERE reference = ?",
                                row -> row.getBoolean(1),
                                sale.reference())
                        .map(hasSale -> !hasSale && bounded)
                        .orElse(true))
                .forEach(this::addMovement);
        report();
        return period;
    }

    long count(MatchLine.MatchStatus status) {
        return counts.getOrDefault(status, 0L);
    }

    SortedMap<String, StatementMatch.MatchTotals> totals() {
        return totals;
    }

    /** Gives the report in order, as JSON arrays of that many lines, each with its number. */
    void inBlocks(int size, ObjLongConsumer<String> action) {
        Groups<String> blocks =
                new Groups<>(size, (lines, first) -> action.accept("[" + String.join(",", lines) + "]", first / size));
        for (MatchLine.MatchStatus status : MatchLine.MatchStatus.values()) {
            scratch.each(
                    "SELECT line FROM report WHERE status = ? ORDER BY rowid",
                    row -> row.getString(1),
                    blocks::add,
                    status.name());
        }
        blocks.flush();
    }

    private void lookUp(List<Referenced> page) {
        ledger.eachSale(
                page.stream()
                        .filter(Referenced::hasSale)
                        .map(Referenced::reference)
                        .toList(),
                sale -> {
                    // A provider dates a sale later than the shop does, and the days in between are covered too.
                    cover(earliest == null ? null : sale.occurredAt());
                    addMovement(sale);
                });
        ledger.eachRefund(
                page.stream()
                        .filter(Referenced::hasRefund)
                        .map(Referenced::reference)
                        .toList(),
                this::addMovement);
    }

    private void cover(@Nullable Instant time) {
        if (time != null) {
            earliest = earliest == null || time.isBefore(earliest) ? time : earliest;
            latest = latest == null ? time : Times.later(latest, time);
        }
    }

    private void addMovement(LedgerSide.Movement movement) {
        addItem(
                movement.reference(),
                movement.asset(),
                false,
                movement.amount(),
                movement.entry().value());
    }

    private void addItem(@Nullable String reference, String asset, boolean inFile, BigDecimal amount, long position) {
        scratch.run(
                "INSERT INTO items VALUES (?, ?, ?, ?, ?)",
                requireNonNullElse(reference, NO_REFERENCE),
                asset,
                inFile ? 1 : 0,
                amount.toPlainString(),
                position);
    }

    /** Sums in Java, exactly: a group holds one item for each side, into which the later ones are added. */
    private void report() {
        Map<Boolean, Item> group = new HashMap<>();
        scratch.each(
                "SELECT * FROM items ORDER BY reference, asset, in_file, position",
                row -> new Item(
                        row.getString(1),
                        row.getString(2),
                        row.getBoolean(3),
                        new Sum(new BigDecimal(row.getString(4)), 1, row.getLong(5))),
                item -> {
                    // What has no reference can match nothing.
                    if (group.values().stream()
                            .anyMatch(other -> !other.reference().equals(item.reference())
                                    || !other.asset().equals(item.asset())
                                    || (item.reference().equals(NO_REFERENCE) && other.inFile() != item.inFile()))) {
                        close(group);
                    }
                    group.merge(
                            item.inFile(),
                            item,
                            (old, more) -> new Item(
                                    old.reference(),
                                    old.asset(),
                                    old.inFile(),
                                    new Sum(
                                            old.sum().amount().add(more.sum().amount()),
                                            old.sum().count() + 1,
                                            old.sum().first())));
                });
        if (!group.isEmpty()) {
            close(group);
        }
    }

    private void close(Map<Boolean, Item> group) {
        Item any = group.values().iterator().next();
        Sum nothing = new Sum(BigDecimal.ZERO.setScale(any.sum().amount().scale()), 0, 0);
        Sum file = Optional.ofNullable(group.get(true)).map(Item::sum).orElse(nothing);
        Sum books = Optional.ofNullable(group.get(false)).map(Item::sum).orElse(nothing);
        BigDecimal difference = file.amount().subtract(books.amount());
        MatchLine.MatchStatus status = books.count() == 0
                ? MatchLine.MatchStatus.ONLY_IN_FILE
                : file.count() == 0
                        ? MatchLine.MatchStatus.ONLY_IN_LEDGER
                        : difference.signum() == 0 ? MatchLine.MatchStatus.MATCHED : MatchLine.MatchStatus.DIFFERS;
        scratch.run(
                "INSERT INTO report VALUES (?, ?)",
                status.name(),
                Json.text(new MatchLine(
                        status,
                        any.reference().equals(NO_REFERENCE) ? null : any.reference(),
                        any.asset(),
                        file.amount(),
                        books.amount(),
                        difference,
                        file.count(),
                        books.count(),
                        file.count() == 0 ? null : file.first(),
                        books.count() == 0 ? null : new Id(books.first()))));
        counts.merge(status, 1L, Long::sum);
        totals.merge(
                any.asset(),
                new StatementMatch.MatchTotals(file.amount(), books.amount(), difference),
                StatementMatch.MatchTotals::plus);
        group.clear();
    }
}
