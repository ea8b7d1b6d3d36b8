package prorata.intake.importing;

import org.springframework.stereotype.Component;
import prorata.ledger.clawback.Bases;
import prorata.ledger.clawback.Basis;
import prorata.ledger.distribution.Distribution;
import prorata.ledger.distribution.Distributions;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entries;
import prorata.ledger.journal.EntryKind;
import prorata.money.Asset;
import prorata.platform.store.View;
import prorata.platform.value.Id;

/** Reads a posted sale for a row that names it, as it was last restated. */
@Component
final class RefundableSales {
    private final Assets assets;
    private final Distributions distributions;
    private final Entries entries;
    private final Bases bases;

    RefundableSales(Assets assets, Distributions distributions, Entries entries, Bases bases) {
        this.assets = assets;
        this.distributions = distributions;
        this.entries = entries;
        this.bases = bases;
    }

    Refundable get(View view, PostedRow posted) {
        Id entry = posted.entry();
        if (entry == null) {
            return Refundable.unposted(posted.asset(), posted.original());
        }
        Distribution sale = distributions.get(view, entry);
        Basis now = bases.of(view, entry).now();
        Asset asset = assets.get(view, sale.asset());
        return new Refundable(
                sale.asset(),
                asset.units("amount", sale.amount()),
                asset.units("amount", sale.amount().subtract(sale.clawedBack())),
                Placing.SplitBy.ofSale(now.version().name(), sale.sold().item()),
                now.version().id(),
                now.roles(),
                posted.original(),
                sale.clawedBack().signum() == 0
                        ? 0
                        : entries.about(view, EntryKind.CLAWBACK, entry).size());
    }
}
