package prorata.intake.importing;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import prorata.intake.salesfile.Fault;
import prorata.ledger.clawback.ClawbackRequest;
import prorata.ledger.clawback.Clawbacks;
import prorata.ledger.distribution.DistributionRequest;
import prorata.ledger.distribution.Distributions;
import prorata.ledger.journal.Annotations;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.EntryKind;
import prorata.money.Asset;
import prorata.platform.access.Caller;
import prorata.platform.access.Scope;
import prorata.platform.store.Outcome;
import prorata.platform.store.Transaction;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

/** Posts the rows of one batch. Each is looked up again, since another import may have posted it after the check. */
@Component
final class BatchPoster {
    private static final String REASON = "refund";

    private final Assets assets;
    private final Distributions distributions;
    private final Clawbacks clawbacks;
    private final RefundableSales sales;

    BatchPoster(Assets assets, Distributions distributions, Clawbacks clawbacks, RefundableSales sales) {
        this.assets = assets;
        this.distributions = distributions;
        this.clawbacks = clawbacks;
        this.sales = sales;
    }

    ImportProgress post(Transaction tx, StoredImport subject, List<StagedRow> rows) {
        PostingPlan plan = subject.plan();
        PostedRows posted = new PostedRows(tx, assets, plan.feed(), plan.schemeOrPlain(), rows);
        FeedCarry carry = new FeedCarry(tx, plan, subject.progress());
        ImportProgress progress = subject.progress();
        for (StagedRow row : rows) {
            ImportProgress before = progress;
            Outcome<ImportProgress> outcome = tx.attempt(() -> take(tx, subject, row, posted, carry, before));
            Refusal refusal = outcome.refusal();
            if (refusal == null) {
                progress = outcome.orThrow();
            } else {
                ImportTable.addFault(
                        tx,
                        subject.id(),
                        progress.failed(),
                        Fault.of(row.number(), plan.columnAtFault(refusal), refusal));
                progress = progress.plusFailed();
            }
        }
        carry.save(tx, progress);
        return progress.plusBatch();
    }

    private ImportProgress take(
            Transaction tx,
            StoredImport subject,
            StagedRow row,
            PostedRows posted,
            FeedCarry carry,
            ImportProgress progress) {
        PostedRow earlier = posted.earlier(row);
        if (earlier != null) {
            OverlapTable.add(tx, subject.id(), earlier.importId());
            return progress.plusAlreadyImported();
        }
        PostedRow sale = posted.saleOf(row);
        Asset asset = assets.get(tx, row.postedAsset());
        RowPosting posting = RowPosting.of(
                row,
                asset,
                sale == null ? null : sales.get(tx, sale, subject.plan()),
                subject.plan(),
                carry.of(asset.code(), progress));
        List<Id> entries = enter(tx, subject, row, posting, sale);
        // Nothing can refuse the row from here on.
        assets.markUsed(tx, asset);
        for (Id entry : entries) {
            ImportEntryTable.insert(
                    tx,
                    entry,
                    posting.units() > 0 ? EntryKind.DISTRIBUTION : EntryKind.CLAWBACK,
                    subject.id(),
                    row.number());
        }
        ImportedRowTable.addLine(tx, subject.id(), row, posting);
        posted.add(tx, subject.id(), row, posting, entries.isEmpty() ? null : entries.get(0));
        return progress.plusPosted(row, posting);
    }

    /** One entry; or none for a row that is carried whole, or two for a refund that exceeds its sale. */
    private List<Id> enter(
            Transaction tx, StoredImport subject, StagedRow row, RowPosting posting, @Nullable PostedRow sale) {
        Caller caller = new Caller(subject.plan().principal(), Set.of(Scope.IMPORT), Set.of());
        Original original = row.original();
        String memo = "Import " + subject.id() + ", row " + row.number();
        Annotations notes = new Annotations(
                row.reference(), memo, original == null ? null : original.asMetadata(), row.occurredAt());
        Asset asset = posting.asset();
        List<Id> entries = new ArrayList<>();
        if (posting.units() > 0) {
            DistributionRequest request = DistributionRequest.of(
                    posting.rule(), asset.code(), asset.amount(posting.units()), posting.roles(), notes);
            Id version = posting.version();
            entries.add((version == null
                            ? distributions.post(tx, caller, request)
                            : distributions.postUnder(tx, caller, request, version))
                    .id());
        }
        if (posting.fromSale() > 0) {
            Id distribution = requireNonNull(requireNonNull(sale).entry());
            entries.add(clawbacks
                    .post(
                            tx,
                            caller,
                            ClawbackRequest.ofSale(distribution, asset.amount(posting.fromSale()), REASON, notes))
                    .id());
        }
        if (posting.refundByRule() > 0) {
            String excess = subject.plan().afterKeptFees()
                    ? ": the fee that the provider kept"
                    : ": beyond what was left of its sale";
            Annotations own = new Annotations(
                    notes.reference(),
                    sale == null ? memo : memo + excess,
                    entries.isEmpty() ? notes.metadata() : null,
                    notes.occurredAt());
            entries.add(clawbacks
                    .post(
                            tx,
                            caller,
                            ClawbackRequest.byRule(
                                    posting.rule(),
                                    asset.code(),
                                    asset.amount(posting.refundByRule()),
                                    posting.roles(),
                                    REASON,
                                    own))
                    .id());
        }
        return entries;
    }
}
