package prorata.ledger.distribution;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.springframework.stereotype.Service;
import prorata.ledger.governance.RuleVersion;
import prorata.money.Asset;
import prorata.platform.store.RowCache;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;

/** Splits with the fractions carried from earlier amounts of the same rule version, asset and direction. */
@Service
public class Splitter {
    public enum Flow {
        SALES,
        REFUNDS
    }

    private record Key(Id rule, String asset, Flow flow) {}

    private final RowCache<Key, List<BigInteger>> carries = new RowCache<>(
            (view, key) -> view.one(
                            "SELECT carry FROM carries WHERE rule_id = ? AND asset = ? AND flow = ?",
                            row -> Arrays.stream(row.text("carry").split(",", -1))
                                    .map(BigInteger::new)
                                    .toList(),
                            key.rule(),
                            key.asset(),
                            key.flow())
                    .orElse(List.of()),
            (tx, key, carry) -> tx.defer(
                    """
                    INSERT INTO carries (rule_id, asset, flow, carry) VALUES (?, ?, ?, ?)
                    ON CONFLICT (rule_id, asset, flow) DO UPDATE SET carry = excluded.carry""",
                    key.rule(),
                    key.asset(),
                    key.flow(),
                    carry.stream().map(BigInteger::toString).collect(Collectors.joining(","))));

    /** Changes nothing; {@link #keepCarry} does, once the split has been posted. */
    public Split split(View view, RuleVersion version, Flow flow, Sale sale) {
        List<BigInteger> carry =
                carries.get(view, new Key(version.id(), sale.asset().code(), flow));
        return flow == Flow.SALES ? Split.ofSale(version, sale, carry) : Split.ofRefund(version, sale, carry);
    }

    public void keepCarry(Transaction tx, RuleVersion version, Flow flow, Asset asset, Split split) {
        if (!split.carry().isEmpty()) {
            carries.put(tx, new Key(version.id(), asset.code(), flow), split.carry());
        }
    }

    /** Leaves the carry as if these amounts, one for each share, had never been split off. */
    public void forget(Transaction tx, RuleVersion version, Flow flow, Asset asset, List<Long> shares) {
        Key key = new Key(version.id(), asset.code(), flow);
        List<BigInteger> carry = carries.get(tx, key);
        // A refund keeps one part for a payee with two shares, and then its fractions cannot be told apart.
        if (carry.size() == shares.size()) {
            carries.put(tx, key, version.proportions().carryWithout(shares, carry));
        }
    }
}
