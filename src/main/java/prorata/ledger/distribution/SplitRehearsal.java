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

    public SplitRehearsal(Splitter splitter) {
        this.splitter = splitter;
    }

    public List<Part> split(View view, RuleVersion version, Splitter.Flow flow, Sale sale) {
        Key key = new Key(version.id(), sale.asset().code(), flow);
        List<BigInteger> carry = carries.get(key);
        Split split;
        if (carry == null) {
            split = splitter.split(view, version, flow, sale);
        } else {
            split = flow == Splitter.Flow.SALES
                    ? Split.ofSale(version, sale, carry)
                    : Split.ofRefund(version, sale, carry);
        }
        carries.put(key, split.carry());
        return split.parts();
    }
}
