package prorata.intake.importing;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import prorata.ledger.clawback.ClawbackRequest;
import prorata.ledger.clawback.Clawbacks;
import prorata.ledger.distribution.DistributionRequest;
import prorata.ledger.distribution.Distributions;
import prorata.ledger.distribution.Sold;
import prorata.ledger.governance.Roles;
import prorata.ledger.journal.Annotations;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.EntryKind;
import prorata.money.Asset;
import prorata.platform.access.Caller;
import prorata.platform.access.Scope;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** Posts the entries of one row. */
@Component
final class RowPoster {
    private static final String REASON = "refund";

    /** @param entry its first, or null if it came to no whole unit */
    record Posted(RowPosting posting, @Nullable Id entry) {}

    private final Assets assets;
    private final Distributions distributions;
    private final Clawbacks clawbacks;
    private final RefundableSales sales;
    private final Placing placing;

    RowPoster(Assets assets, Distributions distributions, Clawbacks clawbacks, RefundableSales sales, Placing placing) {
        this.assets = assets;
        this.distributions = distributions;
        this.clawbacks = clawbacks;
        this.sales = sales;
        this.placing = placing;
    }

    /**
     * Empty, with nothing written, if the row must wait for its item.
     *
     * @param sale the one that it names, if that is known
     */
    Optional<Posted> post(Transaction tx, StoredImport subject, StagedRow row, @Nullable PostedRow sale, Carry carry) {
        PostingPlan plan = subject.plan();
        Asset asset = assets.get(tx, row.postedAsset());
        RowPosting posting = RowPosting.of(
                row, asset, sale == null ? null : sales.get(tx, sale), placing.of(tx, row, plan), plan, carry);
        if (posting == null) {
            return Optional.empty();
        }
        List<Id> entries = enter(tx, subject, row, posting, sale);
        EntryKind kind = posting.units() > 0 ? EntryKind.DISTRIBUTION : EntryKind.CLAWBACK;
        entries.forEach(entry -> ImportEntryTable.insert(tx, entry, kind, subject.id(), row.number()));
        if (entries.isEmpty() && row.summed() != null) {
            Instant time = requireNonNullElse(row.occurredAt(), tx.now());
            CarriedPartTable.insert(
                    tx,
                    subject.id(),
                    row.number(),
                    posting.by().item(),
                    placing.version(tx, posting.by(), time),
                    placing.allRoles(tx, posting.by(), time, posting.roles()),
                    time);
        }
        return Optional.of(new Posted(posting, entries.isEmpty() ? null : entries.get(0)));
    }

    /** One entry; or none for a row that is carried whole, or two for a refund that exceeds its sale. */
    private List<Id> enter(
            Transaction tx, StoredImport subject, StagedRow row, RowPosting posting, @Nullable PostedRow sale) {
        Caller caller = new Caller(subject.plan().principal(), Set.of(Scope.IMPORT), Set.of());
        Original original = row.original();
        String memo = "Import " + subject.id() + ", row " + row.number()
                + (row.rows() == 1 ? "" : ": the sum of " + row.rows() + " rows");
        Annotations notes = new Annotations(
                row.reference(), memo, original == null ? null : original.asMetadata(), row.occurredAt());
        List<Id> entries = new ArrayList<>();
        if (posting.units() > 0) {
            entries.add(sell(tx, caller, row, posting, sale, notes));
        }
        if (posting.fromSale() > 0) {
            Id distribution = requireNonNull(requireNonNull(sale).entry());
            BigDecimal amount = posting.asset().amount(posting.fromSale());
            entries.add(clawbacks
                    .post(tx, caller, ClawbackRequest.ofSale(distribution, amount, REASON, notes))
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
            // What exceeds a sale is a fee, and returns nothing that was sold.
            Name item = posting.by().item();
            entries.add(refund(
                    tx,
                    caller,
                    posting,
                    entries.isEmpty() ? row.sold(item) : new Sold(item, BigDecimal.ZERO, null),
                    own));
        }
        return entries;
    }

    private Id sell(
            Transaction tx,
            Caller caller,
            StagedRow row,
            RowPosting posting,
            @Nullable PostedRow sale,
            Annotations notes) {
        Id version = posting.version();
        DistributionRequest request = DistributionRequest.of(
                posting.by().rule(),
                row.sold(posting.by().item()),
                posting.asset().code(),
                posting.asset().amount(posting.units()),
                version == null ? rolesOf(tx, posting, notes) : posting.roles(),
                notes);
        return (version == null
                        ? distributions.post(tx, caller, request)
                        : distributions.postUnder(
                                tx,
                                caller,
                                request,
                                version,
                                requireNonNull(requireNonNull(sale).entry())))
                .id();
    }

    private Id refund(Transaction tx, Caller caller, RowPosting posting, Sold sold, Annotations notes) {
        Asset asset = posting.asset();
        ClawbackRequest request = ClawbackRequest.withNoSale(
                posting.by().rule(),
                sold,
                asset.code(),
                asset.amount(posting.refundByRule()),
                rolesOf(tx, posting, notes),
                REASON,
                notes);
        return clawbacks.post(tx, caller, request).id();
    }

    private Roles rolesOf(View view, RowPosting posting, Annotations notes) {
        return placing.rolesFor(
                view, posting.by(), requireNonNullElse(notes.occurredAt(), view.now()), posting.roles());
    }
}
