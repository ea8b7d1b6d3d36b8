package prorata.books.importing;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import prorata.books.salesfile.Faults;
import prorata.books.table.Scratch;
import prorata.ledger.distribution.Distributions;
import prorata.ledger.journal.Assets;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Works out how a checked file would end, by reading alone. */
final class Forecast {
    private final Store store;
    private final Assets assets;
    private final Distributions distributions;
    private final FileCheck.Checked checked;
    private final Scratch scratch;
    private final Faults faults = new Faults();
    private Tally tally;

    Forecast(Store store, Assets assets, Distributions distributions, FileCheck.Checked checked, Scratch scratch) {
        this.store = store;
        this.assets = assets;
        this.distributions = distributions;
        this.checked = checked;
        this.scratch = scratch;
        this.tally = checked.tally();
    }

    Import outcome() {
        boolean rejected = !checked.faults().isEmpty();
        checked.faults().forEach(faults::add);
        if (!rejected) {
            scratch.run("CREATE TEMP TABLE refunded (sale TEXT PRIMARY KEY, amount TEXT) WITHOUT ROWID");
            checked.batches().each(json -> take(StagedRow.ofBatch(json)));
        }
        Instant now = store.read(View::now);
        return Import.of(
                new Id(0),
                rejected ? Import.ImportState.REJECTED : tally.finalState(),
                checked.plan(),
                tally,
                faults.earliest().stream().limit(Import.FAULTS_SHOWN).toList(),
                now,
                now);
    }

    private void take(List<StagedRow> batch) {
        for (StagedRow row : batch) {
            String sale = row.refundOf();
            try {
                if (sale != null) {
                    refund(row, sale);
                }
                tally = tally.withPosted(row.asset(), row.amount());
            } catch (Refusal refusal) {
                if (refusal.code() == Code.UNAVAILABLE) {
                    throw refusal;
                }
                faults.add(NamedRefund.faultOf(row, checked.plan(), refusal));
                tally = tally.withFailed(1);
            }
        }
    }

    private void refund(StagedRow row, String id) {
        RowKey key = RowKey.ofId(checked.plan().feed(), id);
        BigDecimal taken = scratch.first(
                        "SELECT amount FROM refunded WHERE sale = ?", found -> new BigDecimal(found.getString(1)), id)
                .orElse(BigDecimal.ZERO);
        NamedRefund.Refundable sale = store.read(view -> new PostedRows(view, assets, List.of(key))
                        .find(key)
                        .map(posted -> NamedRefund.Refundable.of(view, distributions, posted)))
                .or(() -> checked.identities().sale(key))
                .map(found -> new NamedRefund.Refundable(
                        found.asset(), found.amount(), found.left().subtract(taken)))
                .orElse(null);
        scratch.run(
                "INSERT OR REPLACE INTO refunded VALUES (?, ?)",
                id,
                taken.add(NamedRefund.of(row, sale, checked.plan()).fromSale()).toPlainString());
    }
}
