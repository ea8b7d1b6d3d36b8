package prorata.intake.importing;

import static java.util.Objects.requireNonNullElse;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.Layout;
import prorata.intake.salesfile.SalesFile;
import prorata.intake.salesfile.SalesRow;
import prorata.intake.salesfile.Warning;
import prorata.ledger.journal.Assets;
import prorata.platform.access.Caller;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.table.ChunkPipe;
import prorata.platform.table.Scratch;
import prorata.platform.table.Table;
import prorata.platform.table.TableRow;
import prorata.platform.value.Name;
import prorata.platform.value.Words;
import prorata.refusal.Refusal;

/** Checks every row of one file against the ledger, and sets aside those that are new. It writes nothing to the ledger. */
final class FileCheck {
    private final Store store;
    private final ImportOptions options;
    private final SalesFile file;
    private final Layout layout;
    private final @Nullable Name feed;
    private final RowValues allColumns;
    private final RowValues lastingColumns;
    private final IdentityScheme scheme;
    private final StripeRows stripe;
    private final Identities identities;
    private final @Nullable Summaries summaries;
    private final NewRows rows;
    private long duplicates;

    /** @param withPeriod false to keep the file's period out of its rows' identities */
    FileCheck(
            Store store,
            Assets assets,
            RowTerms terms,
            ImportOptions options,
            SalesFile file,
            Scratch scratch,
            boolean withPeriod) {
        this.store = store;
        this.options = options;
        this.file = file;
        this.layout = file.layout();
        this.feed = feedOf(options, layout);
        this.allColumns = new RowValues(layout.header(), file.formats());
        this.lastingColumns = allColumns.without(requireNonNullElse(options.ignore(), List.<String>of()).stream()
                .map(name -> layout.columnOf("ignore", name))
                .toList());
        this.scheme = scheme(withPeriod);
        this.stripe = new StripeRows(layout, scratch);
        this.identities = new Identities(scratch, feed, scheme, stripe.otherFeeds(store, feed));
        this.summaries = options.summarises() ? summaries(scratch, terms) : null;
        RowCheck check = new RowCheck(options, terms, file, new PayeeNames(store, scratch, options));
        this.rows = new NewRows(store, assets, options, file, scratch, feed, scheme, stripe, check, summaries);
    }

    /** Empty if the file was imported before without its period. It keeps those identities, so check it again without. */
    Optional<CheckedFile> run(Caller caller) {
        Fingerprint fingerprint = read();
        RepeatedFiles earlier = new RepeatedFiles(fingerprint, feed, scheme, file.rows());
        if (scheme.period() != null && store.read(earlier::hadNoPeriod)) {
            return Optional.empty();
        }
        NewRows.Sorted sorted = rows.finish();
        List<Warning> warnings = new ArrayList<>(file.warnings());
        warnings.addAll(sorted.warnings());
        if (file.faults().count() == 0) {
            if (sorted.batchCount() > 0) {
                store.read(earlier::requireNew)
                        .filter(copy -> warnings.stream().noneMatch(other -> other.code() == copy.code()))
                        .ifPresent(warnings::add);
            }
            requireNoneIfAsked(warnings);
        }
        ImportProgress progress = ImportProgress.beforePosting(
                duplicates + sorted.known(), file.faults().count(), sorted.assets());
        return Optional.of(new CheckedFile(
                plan(caller, fingerprint, sorted, warnings),
                progress,
                file.faults().earliest(),
                sorted.batches(),
                sorted.overlaps(),
                summaries));
    }

    private Fingerprint read() {
        if (layout.idColumn() == null) {
            file.requireAllLegible();
        }
        Fingerprint.Builder fingerprint = new Fingerprint.Builder(layout);
        // This thread reads and identifies rows, while a second holds them against the ledger.
        try (ChunkPipe<StagedRow> identified = new ChunkPipe<>(NewRows.ROWS_A_READ, rows::add)) {
            SalesFile.Visitor visitor = (written, row) -> {
                RowValues.Digests values = allColumns.of(written);
                fingerprint.add(written, values, row);
                if (row != null) {
                    identify(written, row, values, identified);
                }
            };
            if (options.carries()) {
                file.readExactly(visitor);
            } else {
                file.read(visitor);
            }
            identities.eachLoneZeroRow(identified::add);
            identified.finish();
        }
        return fingerprint.build();
    }

    private void identify(TableRow written, SalesRow row, RowValues.Digests values, ChunkPipe<StagedRow> next) {
        if (row.isZero()) {
            identities.noteZeroRow(row);
            return;
        }
        RowValues.Digests lasting = options.ignore() == null ? values : lastingColumns.of(written);
        Optional<StagedRow> identified;
        try {
            identified = layout.idColumn() == null
                    ? Optional.of(identities.byValues(row, values, lasting))
                    : identities.byId(row, lasting);
        } catch (Refusal refusal) {
            file.faults().add(row.number(), layout.idColumn(), refusal);
            return;
        }
        identified.ifPresentOrElse(staged -> next.add(stripe.link(staged, row, written)), () -> duplicates++);
    }

    private PostingPlan plan(Caller caller, Fingerprint fingerprint, NewRows.Sorted sorted, List<Warning> warnings) {
        boolean linked = stripe.linksRefunds();
        return new PostingPlan(
                caller.principal(),
                options.rule(),
                feed,
                layout.presetName(),
                options.file().fileName(),
                fingerprint,
                file.rows(),
                sorted.batchCount(),
                Stream.concat(file.skippedRows().stream(), Stream.ofNullable(sorted.skipped()))
                        .toList(),
                file.otherRows(),
                layout.amountColumn(),
                linked ? layout.linkColumn() : layout.refundOfColumn(),
                options.unknownSale() == null ? linked : options.unknownSale() == ImportOptions.UnknownSale.RULE,
                layout.isAfterKeptFees(),
                linked,
                options.carries(),
                scheme,
                sorted.rates(),
                warnings,
                options.given(),
                summaries == null ? null : summaries.identities().close());
    }

    private Summaries summaries(Scratch scratch, RowTerms terms) {
        if (layout.refundOfColumn() != null || stripe.sharesIdentities(feed)) {
            throw Refusal.malformed("summarise cannot go with "
                    + (layout.refundOfColumn() == null ? "Stripe's report" : "refund_of")
                    + ", where a refund names its sale: a summary keeps no sale apart. Leave out summarise.");
        }
        return new Summaries(
                scratch,
                terms,
                scheme,
                requireNonNullElse(options.file().timezone(), ZoneOffset.UTC),
                store.read(View::now));
    }

    private IdentityScheme scheme(boolean withPeriod) {
        if (layout.idColumn() != null) {
            return IdentityScheme.PLAIN;
        }
        if (options.ignore() != null && lastingColumns.columnNames().isEmpty()) {
            throw Refusal.malformed(
                    "ignore leaves no column to know a row by. Name only those that change between exports.");
        }
        List<String> ignored = new ArrayList<>(allColumns.columnNames());
        lastingColumns.columnNames().forEach(ignored::remove);
        String period = withPeriod && layout.dateColumn() == null ? file.period() : null;
        return new IdentityScheme(period, period != null && options.file().period() != null, ignored);
    }

    private void requireNoneIfAsked(List<Warning> warnings) {
        if (options.warnings() == ImportOptions.Warnings.FAIL && !warnings.isEmpty()) {
            throw Table.invalid("Nothing was posted, because of warnings=fail. "
                    + warnings.stream()
                            .map(warning -> Words.of(warning.code()) + ": " + warning.detail())
                            .collect(Collectors.joining(" ")));
        }
    }

    static @Nullable Name feedOf(ImportOptions options, Layout layout) {
        if (layout.refundOfColumn() != null && layout.idColumn() == null) {
            throw Refusal.malformed("The option refund_of needs id, since it holds the id of a sale.");
        }
        String preset = layout.presetName();
        Name feed = options.feed() == null && preset != null ? new Name(preset) : options.feed();
        if (feed == null && layout.idColumn() != null) {
            throw Refusal.malformed("The option feed is required with id. It names where the ids come from,"
                    + " such as feed=webshop, so that two shops' order 1001 differ.");
        }
        return feed;
    }
}
