package prorata.books.importing;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import prorata.books.salesfile.Fault;
import prorata.books.salesfile.Layout;
import prorata.books.salesfile.Line;
import prorata.books.salesfile.SalesFile;
import prorata.books.table.Scratch;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.Rules;
import prorata.ledger.governance.Share;
import prorata.ledger.journal.Assets;
import prorata.platform.access.Caller;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Checks every row of one file against the ledger, and sets aside those that are new. It writes nothing to the ledger. */
final class FileCheck {
    private static final int ROWS_A_READ = 250;

    /** @param tally before anything is posted */
    record Checked(Plan plan, Tally tally, List<Fault> faults, Batches batches, Identities identities) {}

    private final Store store;
    private final Assets assets;
    private final Rules rules;
    private final ImportOptions options;
    private final SalesFile file;
    private final Layout layout;
    private final @Nullable Name feed;
    private final Identities identities;
    private final Spellings spellings;
    private final Batches batches;
    private final List<StagedRow> unchecked = new ArrayList<>();
    private Tally tally = Tally.NONE;

    FileCheck(Store store, Assets assets, Rules rules, ImportOptions options, SalesFile file, Scratch scratch) {
        this.store = store;
        this.assets = assets;
        this.rules = rules;
        this.options = options;
        this.file = file;
        this.layout = file.layout();
        this.feed = feedOf(options, layout);
        this.identities = new Identities(scratch, feed, layout.idColumn() != null);
        this.spellings = new Spellings(store, scratch, options);
        this.batches = new Batches(scratch);
    }

    Checked run(Caller caller) {
        if (layout.idColumn() == null) {
            file.requireAllLegible();
        }
        RowValues rowValues = new RowValues(layout.header(), file.formats());
        Fingerprint.Builder fingerprint = new Fingerprint.Builder(layout, rowValues.columnNames());
        file.read((row, line) -> {
            RowValues.Digests values = rowValues.of(row);
            fingerprint.add(row, values, line);
            if (line != null) {
                take(line, values);
            }
        });
        identities.eachLoneZeroRow(row -> {
            unchecked.add(row);
            checkIfEnough();
        });
        checkAgainstLedger();
        Plan plan = new Plan(
                caller.principal(),
                options.rule(),
                feed,
                layout.presetName(),
                options.fileName(),
                fingerprint.build(),
                file.rows(),
                batches.close(),
                file.skipped(),
                file.notData(),
                layout.amountColumn(),
                layout.refundOfColumn(),
                options.unknownSale() == ImportOptions.UnknownSale.RULE,
                layout.isAfterKeptFees());
        return new Checked(
                plan, tally.withFailed(file.faults().count()), file.faults().earliest(), batches, identities);
    }

    private static @Nullable Name feedOf(ImportOptions options, Layout layout) {
        if (layout.refundOfColumn() != null && layout.idColumn() == null) {
            throw Refusal.malformed("The option refund_of needs id, since it holds the id of a sale.");
        }
        String preset = layout.presetName();
        Name feed = options.feed() == null && preset != null ? new Name(preset) : options.feed();
        if (feed == null && layout.idColumn() != null) {
            throw Refusal.malformed(
                    "The option feed is required with id. It names where the ids come from, such as feed=webshop, so that two shops' order 1001 differ.");
        }
        return feed;
    }

    private void take(Line line, RowValues.Digests values) {
        if (line.amount().signum() == 0) {
            if (line.id() != null) {
                identities.noteZeroRow(line, line.id());
            }
        } else {
            if (!tally.totals().containsKey(line.asset().code())) {
                tally = tally.withPosted(line.asset().code(), line.asset().amount(0));
            }
            passes(
                    line.row(),
                    layout.idColumn(),
                    () -> identities
                            .identify(line, values)
                            .ifPresentOrElse(unchecked::add, this::countAlreadyImported));
        }
        checkIfEnough();
    }

    private void checkIfEnough() {
        if (unchecked.size() >= ROWS_A_READ) {
            checkAgainstLedger();
        }
    }

    private void checkAgainstLedger() {
        tally = store.read(view -> {
            PostedRows posted = PostedRows.around(view, assets, feed, unchecked);
            for (StagedRow row : unchecked) {
                passes(row.row(), layout.amountColumn(), () -> {
                    if (posted.has(row)) {
                        countAlreadyImported();
                    } else if (row.amount().signum() != 0) {
                        checkNew(view, row);
                    }
                });
            }
            return tally;
        });
        unchecked.clear();
    }

    private void checkNew(View view, StagedRow row) {
        Instant time = requireNonNullElse(row.occurredAt(), view.now());
        if (time.isAfter(view.now())) {
            file.faults()
                    .add(
                            new Fault(
                                    row.row(),
                                    layout.dateColumn(),
                                    Code.INVALID_TIME,
                                    time
                                            + " is in the future; check the options timezone and date_order, or import the row later."));
            return;
        }
        SortedMap<Name, Name> payees = new TreeMap<>();
        for (Map.Entry<Name, Name> role : Roles.orNone(row.roles()).payees().entrySet()) {
            if (!passes(
                    row.row(),
                    layout.roleColumn(role.getKey()),
                    () -> payees.put(role.getKey(), spellings.resolve(role.getValue(), row.row())))) {
                return;
            }
        }
        // A refund that names its sale has that sale's payees.
        for (Share share : row.refundOf() == null
                ? rules.inForce(view, options.rule(), time).terms().shares()
                : List.<Share>of()) {
            Name role = share.role();
            if (role != null && share.fallback() == null && !payees.containsKey(role)) {
                file.faults()
                        .add(new Fault(
                                row.row(),
                                layout.roleColumn(role),
                                Code.MISSING_ROLE,
                                "Nobody fills the role " + Refusal.quote(role) + ", which has no fallback; "
                                        + (layout.roleColumn(role) == null
                                                ? "name its column with the option role." + role
                                                : "fill in the cell")
                                        + "."));
                return;
            }
        }
        batches.add(row.withRoles(new Roles(payees)));
    }

    private void countAlreadyImported() {
        tally = tally.withAlreadyImported(1);
    }

    private boolean passes(long row, @Nullable String column, Runnable check) {
        try {
            check.run();
            return true;
        } catch (Refusal refusal) {
            if (refusal.code() == Code.UNAVAILABLE) {
                throw refusal;
            }
            file.faults().add(Fault.of(row, column, refusal));
            return false;
        }
    }
}
