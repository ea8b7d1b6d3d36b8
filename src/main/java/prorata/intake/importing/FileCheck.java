package prorata.intake.importing;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.Layout;
import prorata.intake.salesfile.SalesFile;
import prorata.intake.salesfile.SalesRow;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.Rules;
import prorata.ledger.governance.Share;
import prorata.ledger.journal.Assets;
import prorata.money.Asset;
import prorata.platform.access.Caller;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.table.Chunker;
import prorata.platform.table.Scratch;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Checks every row of one file against the ledger, and sets aside those that are new. It writes nothing to the ledger. */
final class FileCheck {
    private static final int ROWS_A_READ = 250;

    private final Store store;
    private final Assets assets;
    private final Rules rules;
    private final ImportOptions options;
    private final SalesFile file;
    private final Layout layout;
    private final @Nullable Name feed;
    private final Identities identities;
    private final PayeeNames names;
    private final Batches batches;
    private final Chunker<StagedRow> unchecked;
    private final Set<Asset> assetsSeen = new HashSet<>();
    private long alreadyImported;

    FileCheck(Store store, Assets assets, Rules rules, ImportOptions options, SalesFile file, Scratch scratch) {
        this.store = store;
        this.assets = assets;
        this.rules = rules;
        this.options = options;
        this.file = file;
        this.layout = file.layout();
        this.feed = feedOf(options, layout);
        this.identities = new Identities(scratch, feed);
        this.names = new PayeeNames(store, scratch, options);
        this.batches = new Batches(scratch);
        this.unchecked = new Chunker<>(ROWS_A_READ, (rows, number) -> checkAgainstLedger(rows));
    }

    CheckedFile run(Caller caller) {
        if (layout.idColumn() == null) {
            file.requireAllLegible();
        }
        RowValues rowValues = new RowValues(layout.header(), file.formats());
        Fingerprint.Builder fingerprint = new Fingerprint.Builder(layout, rowValues.columnNames());
        file.read((written, row) -> {
            RowValues.Digests values = rowValues.of(written);
            fingerprint.add(written, values, row);
            if (row != null) {
                identify(row, values);
            }
        });
        identities.eachLoneZeroRow(unchecked::add);
        unchecked.flush();
        PostingPlan plan = new PostingPlan(
                caller.principal(),
                options.rule(),
                feed,
                layout.presetName(),
                options.file().fileName(),
                fingerprint.build(),
                file.rows(),
                batches.finish(),
                file.skippedRows(),
                file.otherRows(),
                layout.amountColumn(),
                layout.refundOfColumn(),
                options.unknownSale() == ImportOptions.UnknownSale.RULE,
                layout.isAfterKeptFees());
        ImportProgress progress =
                ImportProgress.beforePosting(alreadyImported, file.faults().count(), assetsSeen);
        return new CheckedFile(plan, progress, file.faults().earliest(), batches);
    }

    private static @Nullable Name feedOf(ImportOptions options, Layout layout) {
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

    private void identify(SalesRow row, RowValues.Digests values) {
        if (row.isZero()) {
            identities.noteZeroRow(row);
            return;
        }
        assetsSeen.add(row.asset());
        Optional<StagedRow> identified;
        try {
            identified = layout.idColumn() == null
                    ? Optional.of(identities.byValues(row, values))
                    : identities.byId(row, values);
        } catch (Refusal refusal) {
            file.faults().add(row.number(), layout.idColumn(), refusal);
            return;
        }
        identified.ifPresentOrElse(unchecked::add, () -> alreadyImported++);
    }

    private void checkAgainstLedger(List<StagedRow> rows) {
        List<StagedRow> fresh = store.read(view -> {
            PostedRows posted = PostedRows.around(view, assets, feed, rows);
            return rows.stream()
                    .flatMap(row -> check(view, posted, row).stream())
                    .toList();
        });
        fresh.forEach(batches::add);
    }

    /** Gives the row as it is to be posted, if it is. A row gets one fault at most, so that faults count rows. */
    private Optional<StagedRow> check(View view, PostedRows posted, StagedRow row) {
        String columnAtFault = layout.amountColumn();
        try {
            if (posted.has(row)) {
                alreadyImported++;
                return Optional.empty();
            }
            if (row.amount().signum() == 0) {
                return Optional.empty();
            }
            columnAtFault = layout.dateColumn();
            Instant time = occurredAt(view, row);
            SortedMap<Name, Name> payees = new TreeMap<>();
            for (Map.Entry<Name, Name> role : Roles.orNone(row.roles()).payees().entrySet()) {
                columnAtFault = layout.roleColumn(role.getKey());
                payees.put(role.getKey(), names.resolve(role.getValue(), row.number()));
            }
            for (Name role : requiredRoles(view, row, time)) {
                if (!payees.containsKey(role)) {
                    columnAtFault = layout.roleColumn(role);
                    throw missing(role);
                }
            }
            return Optional.of(row.withRoles(new Roles(payees)));
        } catch (Refusal refusal) {
            file.faults().add(row.number(), columnAtFault, refusal);
            return Optional.empty();
        }
    }

    private static Instant occurredAt(View view, StagedRow row) {
        Instant time = requireNonNullElse(row.occurredAt(), view.now());
        if (time.isAfter(view.now())) {
            throw new Refusal(
                    Code.INVALID_TIME,
                    time + " is in the future; check the options timezone and date_order, or import the row later.");
        }
        return time;
    }

    /** A refund that names its sale has that sale's payees. Only posting shows whether it needs its own instead. */
    private List<Name> requiredRoles(View view, StagedRow row, Instant time) {
        if (row.refundOf() != null) {
            return List.of();
        }
        return rules.inForce(view, options.rule(), time).terms().shares().stream()
                .filter(share -> share.fallback() == null)
                .map(Share::role)
                .filter(Objects::nonNull)
                .toList();
    }

    private Refusal missing(Name role) {
        String remedy =
                layout.roleColumn(role) == null ? "name its column with the option role." + role : "fill in the cell";
        return new Refusal(
                Code.MISSING_ROLE,
                "Nobody fills the role " + Refusal.quote(role) + ", which has no fallback; " + remedy + ".");
    }
}
