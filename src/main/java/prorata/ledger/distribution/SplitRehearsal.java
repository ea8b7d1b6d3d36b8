package prorata.ledger.distribution;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import prorata.ledger.earning.Part;
import prorata.ledger.governance.RuleVersion;
import prorata.platform.store.View;
import prorata.platform.value.Id;

/** Splits one amount after another as posting them would, but keeps the carries to itself. */
public final class SplitRehearsal {
    private record Key(Id rule, String asset, Splitter.Flow flow) {}

    private final Splitter splitter;
    private final Map<Key, List<BigInteger>> carries = new HashMap<>();

    private final Map<PayeeCarries.Key, Long> payeeChanges = new HashMap<>();

    public SplitRehearsal(Splitter splitter) {
        this.splitter = splitter;
    }

    public List<Part> split(View view, RuleVersion version, Splitter.Flow flow, Sale sale) {
        if (version.roundsByPayee()) {
            return splitByPayee(view, version, flow, sale);
        }
        Key key = new Key(version.id(), sale.asset().code(), flow);
        List<BigInteger> carry = carries.get(key);
        Split split = carry == null
                ? splitter.split(view, version, flow, sale)
                : Split.of(version, flow, sale, Split.Rounder.byShare(version, carry));
        carries.put(key, split.carry());
        return split.parts();
    }

    private List<Part> splitByPayee(View view, RuleVersion version, Splitter.Flow flow, Sale sale) {
        PayeeCarries stored = splitter.payeeCarries();
        List<Part> parts = Split.of(version, flow, sale, Split.Rounder.byPayee(version, flow, payee -> {
                    PayeeCarries.Key key = stored.keyOf(view, sale.asset(), payee);
                    return stored.get(view, key) + payeeChanges.getOrDefault(key, 0L);
                }))
                .parts();
        PayeeCarries.ofSplit(version, parts)
                .forEach((payee, change) ->
                        payeeChanges.merge(stored.keyOf(view, sale.asset(), payee), flow.sign * change, Long::sum));
        return parts;
    }
}
