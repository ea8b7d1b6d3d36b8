package prorata.intake.importing;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import prorata.intake.importing.Import.ImportState;
import prorata.intake.salesfile.Fault;
import prorata.intake.salesfile.Faults;
import prorata.ledger.distribution.RuleTotal;
import prorata.ledger.distribution.RuleTotals;
import prorata.ledger.distribution.Sale;
import prorata.ledger.distribution.SplitRehearsal;
import prorata.ledger.distribution.Splitter;
import prorata.ledger.earning.Earnings;
import prorata.ledger.earning.Part;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.governance.Rules;
import prorata.ledger.journal.Assets;
import prorata.ledger.payee.Payees;
import prorata.money.Asset;
import prorata.money.Proportions;
import prorata.platform.json.Json;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.table.Scratch;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** Works out how a checked file would end, by reading alone. */
@Component
final class DryRuns {
    /** What a payee has left of a sale. */
    private record Holding(Name payee, long units) {}

    private record RehearsedSale(Refundable sale, List<Holding> parts, boolean waits) {}

    private final Store store;
    private final Assets assets;
    private final Rules rules;
    private final Splitter splitter;
    private final Earnings earnings;
    private final Payees payees;
    private final RefundableSales sales;
    private final Placing placing;
    private final RuleTotals totals;

    DryRuns(
            Store store,
            Assets assets,
            Rules rules,
            Splitter splitter,
            Earnings earnings,
            Payees payees,
            RefundableSales sales,
            Placing placing,
            RuleTotals totals) {
        this.store = store;
        this.assets = assets;
        this.rules = rules;
        this.splitter = splitter;
        this.earnings = earnings;
        this.payees = payees;
        this.sales = sales;
        this.placing = placing;
        this.totals = totals;
    }

    Import of(CheckedFile checked, Scratch scratch) {
        Rehearsal rehearsal = new Rehearsal(checked, scratch);
        if (checked.hasBadRows()) {
            return rehearsal.outcome(ImportState.REJECTED, checked.faults());
        }
        checked.batches().each(json -> store.read(view -> rehearsal.take(view, StagedRow.ofBatch(json))));
        return rehearsal.outcome(rehearsal.progress.finalState(), rehearsal.faults.earliest());
    }

    private final class Rehearsal {
        private final PostingPlan plan;
        private final Scratch scratch;
        private final FeedCarry carry;
        private final PayeeAmounts amounts;
        private final SplitRehearsal splits = new SplitRehearsal(splitter, totals);
        private final Map<Id, ImportPreview.RuleVersionUse> versions =
                new TreeMap<>(Comparator.comparingLong(Id::value));
        private final Faults faults = new Faults();
        private ImportProgress progress;

        Rehearsal(CheckedFile checked, Scratch scratch) {
            this.plan = checked.plan();
            this.scratch = scratch;
            this.progress = checked.progress();
            this.carry = store.read(view -> new FeedCarry(view, checked.plan(), checked.progress()));
            this.amounts = new PayeeAmounts(scratch, "earned");
            scratch.run("CREATE TEMP TABLE sales (identity BLOB PRIMARY KEY, sale TEXT) WITHOUT ROWID");
        }

        Import outcome(ImportState state, List<Fault> found) {
            Instant now = store.read(View::now);
            return Import.ofDryRun(
                    new StoredImport(Import.NO_ID, state, plan, progress, null, now, now),
                    found,
                    null,
                    new ImportPreview(amounts.largest(), List.copyOf(versions.values())));
        }

        ImportProgress take(View view, List<StagedRow> rows) {
            // The check has dropped the known rows, so only sales are looked for.
            PostedRows posted = new PostedRows(
                    view, assets, plan.feed(), plan.schemeOrPlain(), plan.refundOfColumn() == null ? List.of() : rows);
            for (StagedRow row : rows) {
                try {
                    RowPosting posting = take(view, row, posted);
                    progress = posting == null ? progress.plusWaiting(row.rows()) : progress.plusPosted(row, posting);
                } catch (Refusal refusal) {
                    if (row.summed() == null) {
                        faults.add(row.number(), plan.columnAtFault(refusal), refusal);
                    }
                    progress = row.summed() == null ? progress.plusFailed() : progress.plusWaiting(row.rows());
                }
            }
            return progress;
        }

        /** Null if the row would wait. */
        private @Nullable RowPosting take(View view, StagedRow row, PostedRows posted) {
            RowIdentity named = row.sale(plan.feed());
            RehearsedSale sale = named == null ? null : sale(view, named, posted.saleOf(row));
            Asset asset = assets.get(view, row.postedAsset());
            RowPosting posting = sale != null && sale.waits()
                    ? null
                    : RowPosting.of(
                            row,
                            asset,
                            sale == null ? null : sale.sale(),
                            placing.of(view, row, plan),
                            plan,
                            carry.of(asset.code(), progress));
            if (row.amount().signum() > 0) {
                RehearsedSale made = sell(view, row, posting);
                RowIdentity key = plan.followsCharges() ? row.ownLink() : row.identity();
                if (key != null && plan.refundOfColumn() != null && !posted.has(key)) {
                    scratch.run("INSERT OR IGNORE INTO sales VALUES (?, ?)", key.bytes(), Json.text(made));
                }
                return posting;
            }
            if (posting != null && posting.refundByRule() > 0) {
                split(view, row, version(view, row, posting), posting, -posting.refundByRule());
            }
            if (posting != null && named != null && sale != null && posting.fromSale() > 0) {
                scratch.run(
                        "INSERT OR REPLACE INTO sales VALUES (?, ?)",
                        named.bytes(),
                        Json.text(clawBack(view, sale, posting)));
            }
            return posting;
        }

        private RehearsedSale sell(View view, StagedRow row, @Nullable RowPosting posting) {
            if (posting == null || posting.units() == 0) {
                return new RehearsedSale(
                        Refundable.unposted(row.postedAsset(), row.original()), List.of(), posting == null);
            }
            long units = posting.units();
            RuleVersion version = version(view, row, posting);
            return new RehearsedSale(
                    new Refundable(
                            row.postedAsset(),
                            units,
                            units,
                            posting.by(),
                            version.id(),
                            posting.roles(),
                            row.original(),
                            0),
                    split(view, row, version, posting, units).stream()
                            .map(part -> new Holding(part.payee(), part.units()))
                            .toList(),
                    false);
        }

        private RuleVersion version(View view, StagedRow row, RowPosting posting) {
            Id version = posting.version();
            return version == null || version.value() == 0
                    ? placing.version(view, posting.by(), timeOf(view, row))
                    : rules.version(view, version);
        }

        /** @param units negative for a refund */
        private List<Part> split(View view, StagedRow row, RuleVersion version, RowPosting posting, long units) {
            Roles roles = posting.version() == null
                    ? placing.allRoles(view, posting.by(), timeOf(view, row), posting.roles())
                    : Roles.orNone(posting.roles());
            List<Part> parts = earnings.forCurrentPayees(
                    view,
                    splits.split(
                            view,
                            version,
                            units > 0 ? Splitter.Flow.SALES : Splitter.Flow.REFUNDS,
                            new Sale(version.name(), posting.asset(), Math.abs(units), roles),
                            row.sold(null).quantity()));
            parts.forEach(part -> amounts.add(part.payee(), posting.asset(), Long.signum(units) * part.units()));
            if (posting.by().item() == null) {
                ImportPreview.RuleVersionUse used = versions.get(version.id());
                versions.put(
                        version.id(),
                        new ImportPreview.RuleVersionUse(
                                version.name(),
                                version.id(),
                                version.version(),
                                row.rows() + (used == null ? 0 : used.rows())));
            }
            return parts;
        }

        private static Instant timeOf(View view, StagedRow row) {
            return requireNonNullElse(row.occurredAt(), view.now());
        }

        /** As a clawback does: in proportion to what each payee has left. */
        private RehearsedSale clawBack(View view, RehearsedSale sale, RowPosting posting) {
            Map<Name, Long> byPayee = sale.parts().stream()
                    .collect(Collectors.toMap(Holding::payee, Holding::units, Long::sum, LinkedHashMap::new));
            // Only refunds come after it, so leaving its quantity in the total can matter only to those with no known
            // sale.
            RuleVersion version = placing.version(view, posting.by(), view.now());
            splits.count(
                    view, version.name(), posting.asset(), new RuleTotal.Count(-posting.fromSale(), BigDecimal.ZERO));
            Iterator<Long> taken = Proportions.ofUnits(byPayee.values())
                    .divide(posting.fromSale())
                    .iterator();
            List<Holding> left = new ArrayList<>();
            byPayee.forEach((payee, units) -> {
                long given = taken.next();
                amounts.add(payees.current(view, payee), posting.asset(), -given);
                left.add(new Holding(payee, units - given));
            });
            return new RehearsedSale(sale.sale().less(posting.fromSale()), left, false);
        }

        /** As the rows so far would leave it, or else as the ledger has it. */
        private @Nullable RehearsedSale sale(View view, RowIdentity identity, @Nullable PostedRow posted) {
            Optional<RehearsedSale> rehearsed = scratch.first(
                    "SELECT sale FROM sales WHERE identity = ?",
                    row -> Json.stored(row.getString(1), RehearsedSale.class),
                    identity.bytes());
            if (rehearsed.isPresent() || posted == null) {
                return rehearsed.orElse(null);
            }
            return new RehearsedSale(
                    sales.get(view, posted),
                    Stream.ofNullable(posted.entry())
                            .flatMap(sale -> earnings.holdingsOf(view, sale, earnings.partsOf(view, sale)).stream())
                            .map(part -> new Holding(part.part().payee(), part.remaining()))
                            .toList(),
                    WaitingRowTable.find(view, posted).isPresent());
        }
    }
}
