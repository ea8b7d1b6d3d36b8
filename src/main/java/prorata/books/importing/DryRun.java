package prorata.books.importing;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import prorata.books.importing.Import.ImportState;
import prorata.books.salesfile.Fault;
import prorata.books.salesfile.Faults;
import prorata.books.table.Scratch;
import prorata.ledger.distribution.Distributions;
import prorata.ledger.journal.Assets;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

/** Works out how a checked file would end, by reading alone. */
final class DryRun {
    private final Store store;
    private final Assets assets;
    private final Distributions distributions;
    private final CheckedFile checked;
    private final Scratch scratch;
    private final Faults faults = new Faults();
    private Tally tally;

    DryRun(Store store, Assets assets, Distributions distributions, CheckedFile checked, Scratch scratch) {
        this.store = store;
        this.assets = assets;
        this.distributions = distributions;
        this.checked = checked;
        this.scratch = scratch;
        this.tally = checked.tally();
    }

    Import outcome() {
        if (checked.hasBadRows()) {
            return outcome(ImportState.REJECTED, checked.faults());
        }
        scratch.run("CREATE TEMP TABLE refunded (sale TEXT PRIMARY KEY, amount TEXT) WITHOUT ROWID");
        checked.batches().each(json -> StagedRow.ofBatch(json).forEach(this::take));
        return outcome(tally.finalState(), faults.earliest());
    }

    private Import outcome(ImportState state, List<Fault> found) {
        Instant now = store.read(View::now);
        return Import.of(
                new ImportTable.Stored(new Id(0), state, checked.plan(), tally, now, now),
                found.stream().limit(Import.FAULTS_SHOWN).toList());
    }

    private void take(StagedRow row) {
        String saleId = row.refundOf();
        try {
            if (saleId != null) {
                refund(row, saleId);
            }
            tally = tally.plusPosted(row);
        } catch (Refusal refusal) {
            faults.add(row.number(), checked.plan().columnAtFault(refusal), refusal);
            tally = tally.plusFailed();
        }
    }

    /** Several rows may refund one sale, so what each would take of it is remembered. */
    private void refund(StagedRow row, String saleId) {
        BigDecimal taken = scratch.first(
                        "SELECT amount FROM refunded WHERE sale = ?",
                        found -> new BigDecimal(found.getString(1)),
                        saleId)
                .orElse(BigDecimal.ZERO);
        NamedRefund.Refundable sale = sale(RowIdentity.ofId(checked.plan().feed(), saleId))
                .map(found -> found.less(taken))
                .orElse(null);
        BigDecimal more = NamedRefund.of(row, sale, checked.plan()).fromSale();
        scratch.run(
                "INSERT OR REPLACE INTO refunded VALUES (?, ?)",
                saleId,
                taken.add(more).toPlainString());
    }

    /** In the ledger, or else among the rows of this file that would be posted first. */
    private Optional<NamedRefund.Refundable> sale(RowIdentity identity) {
        return store.read(view -> new PostedRows(view, assets, List.of(identity))
                        .find(identity)
                        .filter(PostedRows.Posted::isSale)
                        .map(posted -> NamedRefund.Refundable.of(distributions.get(view, posted.entry()))))
                .or(() -> checked.identities().sale(identity));
    }
}
