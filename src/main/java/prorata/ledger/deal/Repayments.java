package prorata.ledger.deal;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.springframework.stereotype.Component;
import prorata.ledger.journal.Accounts;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Journal;
import prorata.ledger.journal.Origin;
import prorata.ledger.journal.Postings;
import prorata.ledger.payee.Funds;
import prorata.money.Asset;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Name;

/** Posts a change in what a deal has recouped, in the twins where the money is. */
@Component
class Repayments {
    private final Assets assets;
    private final Journal journal;
    private final Funds funds;
    private final Events events;

    Repayments(Assets assets, Journal journal, Funds funds, Events events) {
        this.assets = assets;
        this.journal = journal;
        this.funds = funds;
        this.events = events;
    }

    /** @param change negative for what goes back to the payee */
    void post(Transaction tx, Standing deal, BigDecimal change, Cause cause) {
        Asset own = deal.terms().asset();
        BigDecimal left = change.abs();
        Map<Asset, BigDecimal> parts = new LinkedHashMap<>();
        Map<Asset, BigDecimal> sources = cause.entry() == null
                ? available(
                        tx,
                        change.signum() > 0
                                ? deal.terms().payee()
                                : deal.terms().to(),
                        own)
                : Map.of(assets.get(tx, cause.entry().asset()), left);
        for (Map.Entry<Asset, BigDecimal> source : sources.entrySet()) {
            int scale = Math.min(own.scale(), source.getKey().scale());
            BigDecimal part = left.min(source.getValue()).setScale(scale, RoundingMode.DOWN);
            parts.put(source.getKey(), part);
            left = left.subtract(part);
        }
        parts.merge(own, left, BigDecimal::add);
        parts.forEach((asset, amount) -> {
            if (amount.signum() > 0) {
                post(tx, deal, asset, change.signum() * asset.units("The recoupment", amount), cause);
            }
        });
        events.publish(tx, EventType.DEAL_RECOUPED, deal.id());
    }

    /** The asset itself first, and then its twins. */
    private Map<Asset, BigDecimal> available(View view, Name payee, Asset asset) {
        Map<Asset, BigDecimal> available = new LinkedHashMap<>();
        funds.position(view, payee, asset).holdings().stream()
                .filter(holding -> holding.units() > 0)
                .sorted(Comparator.comparing(
                                (Accounts.Holding holding) -> !holding.asset().equals(asset))
                        .thenComparing(holding -> holding.asset().code()))
                .forEach(holding ->
                        available.put(holding.asset(), holding.asset().amount(holding.units())));
        return available;
    }

    private void post(Transaction tx, Standing deal, Asset asset, long units, Cause cause) {
        DealTerms terms = deal.terms();
        Postings postings = new Postings(asset);
        if (units > 0) {
            funds.pass(tx, postings, terms.payee(), terms.to(), units);
        } else {
            funds.pass(tx, postings, terms.to(), terms.payee(), -units);
        }
        Origin origin = new Origin(cause.principal(), null, null, null, tx.now());
        RecoupmentTable.insert(
                tx, journal.post(tx, EntryKind.RECOUPMENT, deal.id(), origin, postings), terms, units, cause);
    }
}
