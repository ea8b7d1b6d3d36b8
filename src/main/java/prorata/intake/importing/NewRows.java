package prorata.intake.importing;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.Remark;
import prorata.intake.salesfile.SalesFile;
import prorata.intake.salesfile.Warning;
import prorata.ledger.journal.Assets;
import prorata.money.Asset;
import prorata.platform.store.Store;
import prorata.platform.table.Scratch;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** Takes a file's identified rows, leaves out those that the ledger has, and puts the others into batches. */
final class NewRows {
    static final int ROWS_A_READ = 250;

    /**
     * @param known how many rows the ledger has by their identity
     * @param skipped the repeats that were left out, if any
     * @param assets those that the rows are posted in
     * @param overlaps the imports that posted the known rows and the skipped ones
     */
    record Sorted(
            Batches batches,
            long batchCount,
            long known,
            @Nullable Remark skipped,
            List<Warning> warnings,
            List<Asset> assets,
            @Nullable SortedMap<String, BigDecimal> rates,
            Set<Id> overlaps) {}

    /** @param like an imported row with its values, whose period is not known */
    private record Fresh(StagedRow row, @Nullable PostedRow like) {}

    private final Store store;
    private final Assets assets;
    private final ImportOptions options;
    private final SalesFile file;
    private final Scratch scratch;
    private final @Nullable Name feed;
    private final IdentityScheme scheme;
    private final StripeRows stripe;
    private final RowCheck check;
    private final ControlTotals totals;
    private final @Nullable Conversion conversion;
    private final RepeatedRows repeats;
    private final HeldRows held;
    private final ReferencesInUse references;
    private final @Nullable Summaries summaries;
    private final Batches batches;
    private final Set<Id> overlaps = new HashSet<>();
    private final Set<Id> importsOfSales = new HashSet<>();
    private long known;

    NewRows(
            Store store,
            Assets assets,
            ImportOptions options,
            SalesFile file,
            Scratch scratch,
            @Nullable Name feed,
            IdentityScheme scheme,
            StripeRows stripe,
            RowCheck check,
            @Nullable Summaries summaries) {
        this.summaries = summaries;
        this.store = store;
        this.assets = assets;
        this.options = options;
        this.file = file;
        this.scratch = scratch;
        this.feed = feed;
        this.scheme = scheme;
        this.stripe = stripe;
        this.check = check;
        this.totals = new ControlTotals(options);
        ConversionOptions convert = options.conversion();
        this.conversion = convert == null
                ? null
                : new Conversion(convert, store.read(view -> assets.get(view, convert.to())), options.carries());
        Map<Id, Summaries.Span> summed = store.read(SummaryTable::spans);
        this.references = new ReferencesInUse(summed.values());
        this.repeats = new RepeatedRows(scratch, new EarlierSales(store, assets), summed);
        this.held = new HeldRows(scratch, check::payeesOf);
        this.batches = new Batches(scratch);
    }

    /** Give it up to {@link #ROWS_A_READ} at a time, in the order of the file. */
    void add(List<StagedRow> rows) {
        List<Fresh> fresh = new ArrayList<>();
        Instant now = store.read(view -> {
            PostedRows posted = new PostedRows(view, assets, feed, scheme, rows);
            for (StagedRow row : rows) {
                StagedRow counted = row.amount().signum() == 0 ? row : count(row, posted.saleOf(row));
                if (isNew(row, posted)) {
                    fresh.add(new Fresh(counted, posted.ofUnknownPeriod(row)));
                }
            }
            references.lookUp(view, fresh.stream().map(Fresh::row).toList());
            return view.now();
        });
        fresh.forEach(each -> check.check(each.row(), now).ifPresent(row -> keep(row, isSuspect(row, each.like()))));
    }

    /** Call it after the last row. What concerns the whole file is judged only if its rows are sound. */
    Sorted finish() {
        Map<String, Asset> seen = new HashMap<>();
        Function<String, Asset> asset =
                code -> seen.computeIfAbsent(code, unused -> store.read(view -> assets.get(view, code)));
        RepeatChoice choice = new RepeatChoice(options, file, held, overlaps);
        if (file.faults().count() == 0) {
            if (conversion != null) {
                conversion.settleRates();
            }
            totals.requireAsExpected(asset, conversion);
            repeats.each(choice::apply);
            Stream.concat(overlaps.stream(), importsOfSales.stream())
                    .forEach(id -> store.read(view -> ImportTable.get(view, id).requireNotUndone()));
            batchHeldRows(asset);
        }
        return new Sorted(
                batches,
                batches.close(),
                known,
                choice.skipped(),
                Stream.of(
                                choice.warning(),
                                check.warning(),
                                Optional.ofNullable(conversion).flatMap(Conversion::warning))
                        .flatMap(Optional::stream)
                        .toList(),
                conversion == null ? totals.assets().stream().map(asset).toList() : List.of(conversion.target()),
                conversion == null ? null : conversion.rates(),
                overlaps);
    }

    private StagedRow count(StagedRow row, @Nullable PostedRow sale) {
        totals.add(row);
        if (sale != null) {
            importsOfSales.add(sale.importId());
        }
        return conversion == null ? row : conversion.note(row, sale);
    }

    private boolean isNew(StagedRow row, PostedRows posted) {
        PostedRow earlier;
        try {
            earlier = posted.earlier(row);
        } catch (Refusal refusal) {
            file.faults().add(row.number(), file.layout().amountColumn(), refusal);
            return false;
        }
        if (earlier == null) {
            return row.amount().signum() != 0;
        }
        // A zero row is counted among the skipped ones.
        known += row.amount().signum() == 0 ? 0 : 1;
        overlaps.add(earlier.importId());
        if (row.reference() != null) {
            repeats.speakFor(earlier);
        }
        stripe.noteKnown(row, earlier, posted);
        return false;
    }

    private boolean isSuspect(StagedRow row, @Nullable PostedRow like) {
        String reference = row.reference();
        if (like != null) {
            repeats.pair(row, like);
        } else if (reference != null && references.mayRepeat(reference, row.occurredAt())) {
            repeats.suspect(row, reference);
        } else {
            return false;
        }
        return true;
    }

    private void keep(StagedRow row, boolean mayBeARepeat) {
        boolean mayBeSkipped = mayBeARepeat && options.repeats() == ImportOptions.Repeats.SKIP;
        if (summaries != null && !mayBeSkipped) {
            summaries.add(row);
        } else if (mayBeSkipped || row.refundOf() != null || conversion != null || options.carries()) {
            held.add(row);
        } else {
            batches.add(row);
        }
    }

    /** Rows that name their sale go after all sales. */
    private void batchHeldRows(Function<String, Asset> asset) {
        if (summaries != null) {
            held.drain(summaries::add);
            summaries.each(held::add);
        }
        Consumer<StagedRow> batch = row -> batches.add(conversion == null ? row : conversion.convert(row));
        if (options.carries()) {
            new CarryOrder(scratch, held, conversion, asset).each(store.read(view -> CarryTable.of(view, feed)), batch);
        } else {
            held.each(false, batch);
        }
        batches.close();
        held.each(true, row -> batch.accept(stripe.relink(row)));
    }
}
