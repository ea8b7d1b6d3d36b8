package prorata.intake.importing;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import prorata.intake.salesfile.Fault;
import prorata.ledger.clawback.ClawbackRequest;
import prorata.ledger.clawback.Clawbacks;
import prorata.ledger.distribution.Distribution;
import prorata.ledger.distribution.DistributionRequest;
import prorata.ledger.distribution.Distributions;
import prorata.ledger.governance.Roles;
import prorata.ledger.journal.Annotations;
import prorata.ledger.journal.Assets;
import prorata.platform.access.Caller;
import prorata.platform.access.Scope;
import prorata.platform.store.Outcome;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** Posts the rows of one batch. Each is looked up again, since another import may have posted it after the check. */
@Component
final class BatchPoster {
    private static final String REASON = "refund";

    private final Assets assets;
    private final Distributions distributions;
    private final Clawbacks clawbacks;

    BatchPoster(Assets assets, Distributions distributions, Clawbacks clawbacks) {
        this.assets = assets;
        this.distributions = distributions;
        this.clawbacks = clawbacks;
    }

    ImportProgress post(Transaction tx, StoredImport subject, List<StagedRow> rows) {
        PostingPlan plan = subject.plan();
        PostedRows posted = PostedRows.around(tx, assets, plan.feed(), rows);
        ImportProgress progress = subject.progress();
        for (StagedRow row : rows) {
            Outcome<Optional<Id>> outcome = tx.attempt(
                    () -> posted.has(row) ? Optional.empty() : Optional.of(postRow(tx, subject, row, posted)));
            Refusal refusal = outcome.refusal();
            if (refusal != null) {
                ImportTable.addFault(
                        tx,
                        subject.id(),
                        progress.failed(),
                        Fault.of(row.number(), plan.columnAtFault(refusal), refusal));
                progress = progress.plusFailed();
            } else if (outcome.orThrow().isEmpty()) {
                progress = progress.plusAlreadyImported();
            } else {
                posted.add(tx, row, outcome.orThrow().orElseThrow());
                progress = progress.plusPosted(row);
            }
        }
        return progress.plusBatch();
    }

    /** Gives the row's first entry. */
    private Id postRow(Transaction tx, StoredImport subject, StagedRow row, PostedRows posted) {
        PostingPlan plan = subject.plan();
        Caller caller = new Caller(plan.principal(), Set.of(Scope.IMPORT), Set.of());
        String memo = "Import " + subject.id() + ", row " + row.number();
        if (row.amount().signum() > 0) {
            return distributions.post(tx, caller, sale(row, plan.rule(), memo)).id();
        }
        List<Id> entries = new ArrayList<>();
        for (ClawbackRequest part : refund(tx, plan, row, posted, memo)) {
            entries.add(clawbacks.post(tx, caller, part).id());
        }
        return entries.get(0);
    }

    /** One clawback, or two where the refund exceeds its sale by a fee that the provider kept. */
    private List<ClawbackRequest> refund(View view, PostingPlan plan, StagedRow row, PostedRows posted, String memo) {
        if (row.refundOf() == null) {
            return List.of(byRule(row, plan.rule(), row.amount().negate(), row.roles(), memo));
        }
        Distribution sale = posted.find(RowIdentity.ofId(plan.feed(), row.refundOf()))
                .filter(PostedRows.Posted::isSale)
                .map(found -> distributions.get(view, found.entry()))
                .orElse(null);
        NamedRefund refund = NamedRefund.of(row, sale == null ? null : NamedRefund.Refundable.of(sale), plan);
        if (sale == null) {
            return List.of(byRule(row, refund.rule(), refund.byRule(), refund.roles(), memo));
        }
        List<ClawbackRequest> parts = new ArrayList<>();
        if (refund.fromSale().signum() > 0) {
            parts.add(fromSale(row, sale.id(), refund.fromSale(), memo));
        }
        if (refund.byRule().signum() > 0) {
            parts.add(byRule(
                    row, refund.rule(), refund.byRule(), refund.roles(), memo + ": the fee that the provider kept"));
        }
        return parts;
    }

    private static DistributionRequest sale(StagedRow row, Name rule, String memo) {
        return new DistributionRequest(
                rule,
                row.asset(),
                row.amount(),
                row.roles(),
                null,
                null,
                row.reference(),
                memo,
                null,
                row.occurredAt());
    }

    private static ClawbackRequest fromSale(StagedRow row, Id sale, BigDecimal amount, String memo) {
        return ClawbackRequest.ofSale(
                sale, amount, REASON, new Annotations(row.reference(), memo, null, row.occurredAt()));
    }

    private static ClawbackRequest byRule(
            StagedRow row, Name rule, BigDecimal amount, @Nullable Roles roles, String memo) {
        return ClawbackRequest.byRule(
                rule,
                row.asset(),
                amount,
                roles,
                REASON,
                new Annotations(row.reference(), memo, null, row.occurredAt()));
    }
}
