package prorata.ledger.distribution;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.springframework.stereotype.Service;
import prorata.ledger.earning.Part;
import prorata.ledger.governance.RuleVersion;
import prorata.money.Asset;
import prorata.platform.store.RowCache;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** Splits with the fractions carried from earlier amounts: those of the same rule version, asset and direction, or the payees' own. */
@Service
public class Splitter {
    public enum Flow {
        SALES(1),
        REFUNDS(-1);

        public final int sign;

        Flow(int sign) {
            this.sign = sign;
        }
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

    private final PayeeCarries payeeCarries;

    Splitter(PayeeCarries payeeCarries) {
        this.payeeCarries = payeeCarries;
    }

    /** Changes nothing; {@link #keepCarry} does, once the split has been posted. */
    public Split split(View view, RuleVersion version, Flow flow, Sale sale) {
        Asset asset = sale.asset();
        return Split.of(
                version,
                flow,
                sale,
                version.roundsByPayee()
                        ? Split.Rounder.byPayee(
                                version,
                                flow,
                                payee -> payeeCarries.keyOf(view, asset, payee),
                                key -> payeeCarries.get(view, key))
                        : Split.Rounder.byShare(version, carries.get(view, new Key(version.id(), asset.code(), flow))));
    }

    public void keepCarry(Transaction tx, RuleVersion version, Flow flow, Asset asset, Split split) {
        if (version.roundsByPayee()) {
            payeeCarries.add(tx, asset, PayeeCarries.ofSplit(version, split.parts()), flow.sign);
        } else if (!split.carry().isEmpty()) {
            carries.put(tx, new Key(version.id(), asset.code(), flow), split.carry());
        }
    }

    /**
     * Where a sale was rounded by payee, takes a refund's share of the sale's fractions out of the carries.
     *
     * @param flow {@code SALES} puts them back, for a reversal
     */
    public void noteRefund(
            Transaction tx, RuleVersion version, Flow flow, Asset asset, List<Part> sale, Map<Name, Long> taken) {
        if (version.roundsByPayee()) {
            payeeCarries.add(tx, asset, PayeeCarries.ofRefund(version, sale, taken), flow.sign);
        }
    }

    /** Leaves the carry as if these positive parts, one for each share, had never been split off. */
    public void forget(Transaction tx, RuleVersion version, Flow flow, Asset asset, List<Part> shares) {
        // A refund keeps one part for a payee with two shares, and then its fractions cannot be told apart.
        if (shares.size() != version.shares().size()) {
            return;
        }
        Key key = new Key(version.id(), asset.code(), flow);
        if (version.roundsByPayee() && flow == Flow.REFUNDS) {
            payeeCarries.add(tx, asset, PayeeCarries.ofSplit(version, shares), Flow.SALES.sign);
        } else if (!carries.get(tx, key).isEmpty()) {
            carries.put(
                    tx,
                    key,
                    version.proportions()
                            .carryWithout(shares.stream().map(Part::units).toList(), carries.get(tx, key)));
        }
    }

    /** For splitting posted sales anew. */
    public Resplitting anew(Transaction tx) {
        return new Resplitting() {
            @Override
            public List<Part> resplit(View view, RuleVersion version, Flow flow, Sale sale) {
                Split split = split(tx, version, flow, sale);
                if (!version.roundsByPayee()) {
                    keepCarry(tx, version, flow, sale.asset(), split);
                }
                return split.parts();
            }

            @Override
            public void countHeld(
                    View view, RuleVersion version, Flow flow, Sale sale, Map<Name, Long> held, int sign) {
                payeeCarries.add(
                        tx, sale.asset(), payeeCarries.ofHeld(tx, version, flow, sale, held), flow.sign * sign);
            }
        };
    }

    /** Call it before the merge, while the old name is still its own. */
    public void handOver(Transaction tx, Name from, Name into) {
        payeeCarries.handOver(tx, from, into);
    }

    PayeeCarries payeeCarries() {
        return payeeCarries;
    }
}
