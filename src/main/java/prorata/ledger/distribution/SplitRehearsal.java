package prorata.ledger.distribution;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import prorata.ledger.earning.NewPart;
import prorata.ledger.earning.Part;
import prorata.ledger.governance.RuleVersion;
import prorata.money.Asset;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** Splits one amount after another as posting them would, but keeps the carries and the totals to itself. */
public final class SplitRehearsal implements Resplitting {
    private record Key(Id rule, String asset, Splitter.Flow flow) {}

    private final Splitter splitter;
    private final RuleTotals totals;
    private final Map<Key, List<BigInteger>> carries = new HashMap<>();
    private final Map<PayeeCarries.Key, Long> payeeChanges = new HashMap<>();
    private final Map<Name, RuleTotal> counted = new HashMap<>();

    public SplitRehearsal(Splitter splitter, RuleTotals totals) {
        this.splitter = splitter;
        this.totals = totals;
    }

    /** For a new sale, or a refund with no known sale. A sale's parts are in their stored order, which decides its refunds' ties. */
    public List<Part> split(
            View view, RuleVersion terms, Splitter.Flow flow, Sale sale, @Nullable BigDecimal quantity) {
        RuleTotal.Count sold = RuleTotal.Count.of(sale.units(), quantity);
        RuleTotal.Count count = flow == Splitter.Flow.SALES ? sold : sold.negate();
        RuleVersion version = totals.at(
                view,
                terms,
                totals.reached(view, terms, sale.asset(), totalOf(view, terms.name())),
                sale.asset(),
                count);
        List<Part> parts = resplit(view, version, flow, sale);
        if (version.roundsByPayee()) {
            add(view, sale.asset(), PayeeCarries.ofSplit(version, parts), flow.sign);
        }
        count(view, version.name(), sale.asset(), count);
        return flow == Splitter.Flow.SALES
                ? Reserves.setAside(version, parts, view.now()).stream()
                        .map(NewPart::part)
                        .toList()
                : parts;
    }

    /** For a refund of a known sale. */
    public void count(View view, Name rule, Asset asset, RuleTotal.Count count) {
        counted.put(rule, totalOf(view, rule).plus(asset.code(), count));
    }

    @Override
    public List<Part> resplit(View view, RuleVersion version, Splitter.Flow flow, Sale sale) {
        if (version.roundsByPayee()) {
            PayeeCarries stored = splitter.payeeCarries();
            return Split.of(
                            version,
                            flow,
                            sale,
                            Split.Rounder.byPayee(
                                    version,
                                    flow,
                                    payee -> stored.keyOf(view, sale.asset(), payee),
                                    key -> stored.get(view, key) + payeeChanges.getOrDefault(key, 0L)))
                    .parts();
        }
        Key key = new Key(version.id(), sale.asset().code(), flow);
        List<BigInteger> carry = carries.get(key);
        Split split = carry == null
                ? splitter.split(view, version, flow, sale)
                : Split.of(version, flow, sale, Split.Rounder.byShare(version, carry));
        carries.put(key, split.carry());
        return split.parts();
    }

    @Override
    public void countHeld(
            View view, RuleVersion version, Splitter.Flow flow, Sale sale, Map<Name, Long> held, int sign) {
        add(view, sale.asset(), splitter.payeeCarries().ofHeld(view, version, flow, sale, held), flow.sign * sign);
    }

    private RuleTotal totalOf(View view, Name rule) {
        return counted.computeIfAbsent(rule, unused -> totals.get(view, RuleTotals.LIVE, rule));
    }

    private void add(View view, Asset asset, Map<Name, Long> changes, int sign) {
        changes.forEach((payee, change) ->
                payeeChanges.merge(splitter.payeeCarries().keyOf(view, asset, payee), sign * change, Long::sum));
    }
}
