package prorata.ledger.catalogue;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Assets;
import prorata.ledger.payee.Payees;
import prorata.platform.store.View;
import prorata.platform.value.Name;

/** What an item has earned its payees, net of refunds, corrections and undos. It is summed when asked for, from the item's own sales. */
@Service
public class ItemEarnings {
    public record ItemEarning(Name payee, String asset, BigDecimal amount) {}

    private record Earner(Name payee, String asset) {}

    private final Assets assets;
    private final Payees payees;

    ItemEarnings(Assets assets, Payees payees) {
        this.assets = assets;
        this.payees = payees;
    }

    /** By asset, largest first. Merged names count as one. */
    public List<ItemEarning> of(View view, Name item) {
        Map<Earner, Long> sums = new HashMap<>();
        view.each(
                """
                SELECT payee, asset, CAST(SUM(units) AS BIGINT) AS units FROM (
                    SELECT g.payee, g.asset, g.amount - g.clawed_back AS units FROM distributions d JOIN earnings g ON g.entry_id = d.id WHERE d.item = ?
                    UNION ALL
                    SELECT g.payee, g.asset, g.amount FROM clawbacks c JOIN earnings g ON g.entry_id = c.id
                    WHERE c.item = ? AND NOT EXISTS (SELECT 1 FROM reversals r WHERE r.original = c.id)
                    UNION ALL
                    SELECT g.payee, g.asset, g.amount - g.clawed_back FROM corrections k JOIN earnings g ON g.entry_id = k.id
                    WHERE k.item = ? AND (g.amount > 0 OR EXISTS (SELECT 1 FROM clawbacks c WHERE c.id = k.corrects))) parts
                GROUP BY payee, asset""",
                row -> sums.merge(
                        new Earner(payees.current(view, row.name("payee")), row.text("asset")),
                        row.number("units"),
                        Math::addExact),
                item,
                item,
                item);
        return sums.entrySet().stream()
                .filter(sum -> sum.getValue() != 0)
                .map(sum -> new ItemEarning(
                        sum.getKey().payee(),
                        sum.getKey().asset(),
                        assets.get(view, sum.getKey().asset()).amount(sum.getValue())))
                .sorted(Comparator.comparing(ItemEarning::asset)
                        .thenComparing(ItemEarning::amount, Comparator.reverseOrder())
                        .thenComparing(ItemEarning::payee))
                .toList();
    }
}
