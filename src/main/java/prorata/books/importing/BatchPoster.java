package prorata.books.importing;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import prorata.ledger.clawback.ClawbackRequest;
import prorata.ledger.clawback.Clawbacks;
import prorata.ledger.distribution.Distribution;
import prorata.ledger.distribution.DistributionRequest;
import prorata.ledger.distribution.Distributions;
import prorata.ledger.governance.Roles;
import prorata.ledger.journal.Assets;
import prorata.platform.access.Caller;
import prorata.platform.access.Scope;
import prorata.platform.store.Outcome;
import prorata.platform.store.Transaction;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** Posts the rows of one batch. Each is looked up again, since another import may have posted it after the check. */
@Component
final class BatchPoster {
    private final Assets assets;
    private final Distributions distributions;
    private final Clawbacks clawbacks;

    BatchPoster(Assets assets, Distributions distributions, Clawbacks clawbacks) {
        this.assets = assets;
        this.distributions = distributions;
        this.clawbacks = clawbacks;
    }

    Tally post(Transaction tx, ImportTable.Stored subject, List<StagedRow> rows) {
        Plan plan = subject.plan();
        PostedRows posted = PostedRows.around(tx, assets, plan.feed(), rows);
        Tally tally = subject.tally();
        for (StagedRow row : rows) {
            Outcome<Optional<Id>> outcome =
                    tx.attempt(() -> posted.has(row) ? Optional.empty() : Optional.of(post(tx, subject, row, posted)));
            Refusal refusal = outcome.refusal();
            if (refusal != null) {
                ImportTable.addFault(tx, subject.id(), tally.failed(), NamedRefund.faultOf(row, plan, refusal));
                tally = tally.withFailed(1);
            } else {
                outcome.orThrow().ifPresent(entry -> posted.add(tx, row, entry));
                tally = outcome.orThrow().isPresent()
                        ? tally.withPosted(row.asset(), row.amount())
                        : tally.withAlreadyImported(1);
            }
        }
        return tally.withBatch();
    }

    private Id post(Transaction tx, ImportTable.Stored subject, StagedRow row, PostedRows posted) {
        Plan plan = subject.plan();
        Caller caller = new Caller(plan.principal(), Set.of(Scope.IMPORT), Set.of());
        String memo = "Import " + subject.id() + ", row " + row.row();
        if (row.amount().signum() > 0) {
            return distributions
                    .post(
                            tx,
                            caller,
                            new DistributionRequest(
                                    plan.rule(),
                                    row.asset(),
                                    row.amount(),
                                    row.roles(),
                                    null,
                                    null,
                                    row.reference(),
                                    memo,
                                    null,
                                    row.occurredAt()))
                    .id();
        }
        if (row.refundOf() == null) {
            return clawbacks
                    .post(tx, caller, byRule(row, plan.rule(), row.amount().negate(), row.roles(), memo))
                    .id();
        }
        Optional<PostedRows.Posted> sale =
                posted.find(RowKey.ofId(plan.feed(), row.refundOf())).filter(found -> found.units() > 0);
        NamedRefund refund = NamedRefund.of(
                row,
                sale.map(found -> NamedRefund.Refundable.of(tx, distributions, found))
                        .orElse(null),
                plan);
        if (sale.isEmpty()) {
            return clawbacks
                    .post(tx, caller, byRule(row, plan.rule(), refund.byRule(), row.roles(), memo))
                    .id();
        }
        List<ClawbackRequest> parts = new ArrayList<>();
        if (refund.fromSale().signum() > 0) {
            parts.add(new ClawbackRequest(
                    sale.get().entry(),
                    null,
                    null,
                    refund.fromSale(),
                    null,
                    "refund",
                    row.reference(),
                    memo,
                    null,
                    row.occurredAt()));
        }
        if (refund.byRule().signum() > 0) {
            Distribution original = distributions.get(tx, sale.get().entry());
            parts.add(byRule(
                    row,
                    original.rule(),
                    refund.byRule(),
                    original.roles(),
                    memo + ": the fee that the provider kept"));
        }
        return parts.stream()
                .map(part -> clawbacks.post(tx, caller, part).id())
                .toList()
                .get(0);
    }

    private static ClawbackRequest byRule(
            StagedRow row, Name rule, BigDecimal amount, @Nullable Roles roles, String memo) {
        return new ClawbackRequest(
                null, rule, row.asset(), amount, roles, "refund", row.reference(), memo, null, row.occurredAt());
    }
}
