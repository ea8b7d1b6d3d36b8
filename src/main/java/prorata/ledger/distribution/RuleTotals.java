package prorata.ledger.distribution;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.governance.Tiers;
import prorata.ledger.journal.Assets;
import prorata.money.Asset;
import prorata.platform.store.RowCache;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** Keeps every rule's total, since any may gain tiers, and says where that puts a sale among them. */
@Service
public class RuleTotals {
    /** The book of the totals as they now are. A restatement keeps one under its own id. */
    public static final Id LIVE = new Id(0);

    private record Key(Id book, Name rule) {}

    private final RowCache<Key, RuleTotal> totals = new RowCache<>(RuleTotals::load, RuleTotals::save);
    private final Assets assets;

    RuleTotals(Assets assets) {
        this.assets = assets;
    }

    public RuleTotal get(View view, Id book, Name rule) {
        return totals.get(view, new Key(book, rule));
    }

    public void add(Transaction tx, Id book, Name rule, Asset asset, RuleTotal.Count count) {
        Key key = new Key(book, rule);
        totals.put(tx, key, totals.get(tx, key).plus(asset.code(), count));
    }

    public void discard(Transaction tx, Id book) {
        tx.update("DELETE FROM rule_totals WHERE book = ?", book);
    }

    /** The figure that a sale in an asset starts from now. Null if the version has no tiers. */
    public @Nullable BigDecimal reached(View view, RuleVersion version, Asset asset) {
        return version.terms().tiers() == null ? null : reached(view, version, asset, get(view, LIVE, version.name()));
    }

    public @Nullable BigDecimal reached(View view, RuleVersion version, Asset asset, RuleTotal total) {
        Tiers tiers = version.terms().tiers();
        return tiers == null
                ? null
                : total.byAsset().entrySet().stream()
                        .map(each -> measure(view, tiers, asset, assets.get(view, each.getKey()), each.getValue()))
                        .reduce(requireNonNullElse(tiers.opening(), BigDecimal.ZERO), BigDecimal::add);
    }

    /**
     * The version with the shares for a sale, which climbs from the figure reached, or for a refund, which unwinds from it.
     *
     * @param count negative for a refund
     */
    public RuleVersion at(
            View view, RuleVersion version, @Nullable BigDecimal reached, Asset asset, RuleTotal.Count count) {
        Tiers tiers = version.terms().tiers();
        if (tiers == null || reached == null) {
            return version;
        }
        BigDecimal after = reached.add(measure(view, tiers, asset, asset, count));
        return version.between(reached.min(after), reached.max(after));
    }

    /** What a count in one asset adds to the figure for a sale in another. */
    private BigDecimal measure(View view, Tiers tiers, Asset ofSale, Asset asset, RuleTotal.Count count) {
        if (tiers.by() == Tiers.By.QUANTITY) {
            return count.quantity();
        }
        Asset counted = tiers.asset() == null ? ofSale : assets.get(view, tiers.asset());
        return asset.paysOutLike(counted) ? asset.amount(count.units()) : BigDecimal.ZERO;
    }

    private static RuleTotal load(View view, Key key) {
        Map<String, RuleTotal.Count> byAsset = new HashMap<>();
        view.each(
                "SELECT asset, amount, quantity FROM rule_totals WHERE book = ? AND rule = ?",
                row -> byAsset.put(
                        row.text("asset"),
                        new RuleTotal.Count(row.number("amount"), new BigDecimal(row.text("quantity")))),
                key.book(),
                key.rule());
        return new RuleTotal(byAsset);
    }

    private static void save(Transaction tx, Key key, RuleTotal total) {
        total.byAsset()
                .forEach((asset, count) -> tx.defer(
                        """
                INSERT INTO rule_totals (book, rule, asset, amount, quantity) VALUES (?, ?, ?, ?, ?)
                ON CONFLICT (book, rule, asset) DO UPDATE SET amount = excluded.amount, quantity = excluded.quantity""",
                        key.book(),
                        key.rule(),
                        asset,
                        count.units(),
                        count.quantity().toPlainString()));
    }
}
