package prorata.ledger.deal;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import prorata.ledger.earning.SettledEarnings;
import prorata.ledger.journal.Assets;
import prorata.money.Asset;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** For a preview: what deals would move if some settled earnings changed all at once. It only reads, and may span many reads. */
public final class Forecast {
    /** @param units negative for what the payee would give */
    public record Gain(Name payee, Asset asset, long units) {}

    private final DealTable table;
    private final Assets assets;
    private final Map<Id, Map<Asset, BigDecimal>> earned = new LinkedHashMap<>();

    Forecast(DealTable table, Assets assets) {
        this.table = table;
        this.assets = assets;
    }

    /** For money that is taken back from an earning, or given back to it. */
    public void add(View view, Asset asset, SettledEarnings.Change change) {
        if (table.of(view, change.payee(), asset).isEmpty()) {
            return;
        }
        Counted counted = CountedTable.of(view, List.of(change.earnedIn()))
                .get(new EarningKey(change.earnedIn(), change.nameInSale()));
        if (counted != null) {
            note(counted.deal(), asset, counted.plus(change.units()).units() - counted.units());
        }
    }

    /** For a page of entries whose earnings would all be taken back. */
    public void removeAll(View view, Collection<Id> entries) {
        if (!table.isEmpty(view)) {
            CountedTable.totalsOf(view, entries)
                    .forEach(total -> note(total.deal(), assets.get(view, total.asset()), -total.units()));
        }
    }

    /** For a new earning or loss, such as a correction's, once it is settled. */
    public void addNew(View view, Asset asset, Name payee, Name rule, @Nullable Name item, long units) {
        List<Standing> deals = table.of(view, payee, asset);
        if (units != 0 && !deals.isEmpty()) {
            Standing.covering(deals, Source.of(view, rule, item)).ifPresent(deal -> note(deal.id(), asset, units));
        }
    }

    /** Each movement twice: for the deal's payee, and for whoever is repaid. */
    public List<Gain> gains(View view) {
        List<Gain> gains = new ArrayList<>();
        earned.forEach((id, byAsset) -> {
            Standing deal = table.standing(view, id);
            for (Map.Entry<Asset, BigDecimal> change : byAsset.entrySet()) {
                Asset asset = change.getKey();
                deal = deal.earning(change.getValue());
                long units = asset.units("The recoupment", deal.owing().setScale(asset.scale(), RoundingMode.DOWN));
                gains.add(new Gain(deal.terms().payee(), asset, -units));
                gains.add(new Gain(deal.terms().to(), asset, units));
                deal = deal.recouping();
            }
        });
        return gains;
    }

    private void note(Id deal, Asset asset, long units) {
        earned.computeIfAbsent(deal, first -> new LinkedHashMap<>()).merge(asset, asset.amount(units), BigDecimal::add);
    }
}
