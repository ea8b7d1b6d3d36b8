package prorata.intake.importing;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import prorata.intake.importing.Import.ImportState;
import prorata.intake.importing.NamedRefund.Refundable;
import prorata.intake.salesfile.Fault;
import prorata.intake.salesfile.Faults;
import prorata.ledger.distribution.Distributions;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.governance.Rules;
import prorata.ledger.journal.Assets;
import prorata.platform.json.Json;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.table.Scratch;
import prorata.refusal.Refusal;

/** Works out how a checked file would end, by reading alone. */
final class DryRun {
    private final Store store;
    private final Assets assets;
    private final Rules rules;
    private final Distributions distributions;
    private final CheckedFile checked;
    private final Scratch scratch;
    private final Faults faults = new Faults();
    private ImportProgress progress;

    DryRun(Store store, Assets assets, Rules rules, Distributions distributions, CheckedFile checked, Scratch scratch) {
        this.store = store;
        this.assets = assets;
        this.rules = rules;
        this.distributions = distributions;
        this.checked = checked;
        this.scratch = scratch;
        this.progress = checked.progress();
    }

    Import outcome() {
        if (checked.hasBadRows()) {
            return outcome(ImportState.REJECTED, checked.faults());
        }
        scratch.run("CREATE TEMP TABLE sales (identity BLOB PRIMARY KEY, refundable TEXT) WITHOUT ROWID");
        checked.batches().each(json -> StagedRow.ofBatch(json).forEach(this::take));
        return outcome(progress.finalState(), faults.earliest());
    }

    private Import outcome(ImportState state, List<Fault> found) {
        Instant now = store.read(View::now);
        return Import.of(
                new StoredImport(Import.NO_ID, state, checked.plan(), progress, now, now),
                found.stream().limit(Import.FAULTS_SHOWN).toList());
    }

    private void take(StagedRow row) {
        String saleId = row.refundOf();
        try {
            if (saleId != null) {
                refund(row, RowIdentity.ofId(checked.plan().feed(), saleId));
            } else if (row.amount().signum() > 0 && checked.plan().refundOfColumn() != null) {
                remember(
                        row.identity(),
                        new Refundable(
                                row.asset(),
                                row.amount(),
                                row.amount(),
                                checked.plan().rule(),
                                row.roles()));
            }
            progress = progress.plusPosted(row);
        } catch (Refusal refusal) {
            faults.add(row.number(), checked.plan().columnAtFault(refusal), refusal);
            progress = progress.plusFailed();
        }
    }

    private void refund(StagedRow row, RowIdentity saleIdentity) {
        Refundable sale = sale(saleIdentity).orElse(null);
        NamedRefund refund = NamedRefund.of(row, sale, checked.plan());
        if (refund.byRule().signum() > 0) {
            requireRolesFilled(row, refund);
        }
        if (sale != null) {
            remember(saleIdentity, sale.less(refund.fromSale()));
        }
    }

    private void requireRolesFilled(StagedRow row, NamedRefund refund) {
        RuleVersion version = store.read(
                view -> rules.inForce(view, refund.rule(), requireNonNullElse(row.occurredAt(), view.now())));
        version.terms().shares().forEach(share -> share.payeeGiven(Roles.orNone(refund.roles())));
    }

    private void remember(RowIdentity identity, Refundable sale) {
        scratch.run("INSERT OR REPLACE INTO sales VALUES (?, ?)", identity.bytes(), Json.text(sale));
    }

    /** As the rows so far would leave it, or else as the ledger has it. */
    private Optional<Refundable> sale(RowIdentity identity) {
        return scratch.first(
                        "SELECT refundable FROM sales WHERE identity = ?",
                        row -> Json.stored(row.getString(1), Refundable.class),
                        identity.bytes())
                .or(() -> store.read(view -> new PostedRows(view, assets, List.of(identity))
                        .find(identity)
                        .filter(PostedRows.Posted::isSale)
                        .map(posted -> Refundable.of(distributions.get(view, posted.entry())))));
    }
}
