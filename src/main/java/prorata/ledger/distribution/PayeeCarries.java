package prorata.ledger.distribution;

import java.math.BigInteger;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.springframework.stereotype.Component;
import prorata.ledger.earning.Part;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.payee.Payees;
import prorata.money.Asset;
import prorata.money.Proportions;
import prorata.platform.store.RowCache;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Name;

/**
 * What each payee is owed of a unit, or has had too much, over all rules that round by payee. Every change sums to zero,
 * so an asset's carries do too.
 */
@Component
class PayeeCarries {
    /** A refund that strays this far from the sale's exact proportions was divided by choice, and not by rounding. */
    private static final BigInteger ROUNDING = Proportions.FINE.shiftLeft(1);

    record Key(String asset, Name payee) {}

    private final RowCache<Key, Long> carries = new RowCache<>(
            (view, key) -> view.one(
                            "SELECT carry FROM payee_carries WHERE asset = ? AND payee = ?",
                            row -> row.number("carry"),
                            key.asset(),
                            key.payee())
                    .orElse(0L),
            (tx, key, carry) -> tx.defer("""
                    INSERT INTO payee_carries (asset, payee, carry) VALUES (?, ?, ?)
                    ON CONFLICT (asset, payee) DO UPDATE SET carry = excluded.carry""", key.asset(), key.payee(), carry));
    private final Payees payees;

    PayeeCarries(Payees payees) {
        this.payees = payees;
    }

    Key keyOf(View view, Asset asset, Name payee) {
        return new Key(asset.code(), payees.current(view, payee));
    }

    long get(View view, Key key) {
        return carries.get(view, key);
    }

    void add(Transaction tx, Asset asset, Map<Name, Long> changes, int sign) {
        changes.forEach((payee, change) -> {
            if (change != 0) {
                Key key = keyOf(tx, asset, payee);
                carries.put(tx, key, carries.get(tx, key) + sign * change);
            }
        });
    }

    void handOver(Transaction tx, Name from, Name into) {
        for (String asset :
                tx.list("SELECT asset FROM payee_carries WHERE payee = ?", row -> row.text("asset"), from)) {
            Key old = new Key(asset, from);
            Key kept = new Key(asset, into);
            carries.put(tx, kept, carries.get(tx, kept) + carries.get(tx, old));
            carries.put(tx, old, 0L);
        }
    }

    /** What the payees' holdings of a sale fall short of their exact parts by. Nothing unless it is rounded by payee. */
    Map<Name, Long> ofHeld(View view, RuleVersion version, Splitter.Flow flow, Sale sale, Map<Name, Long> held) {
        if (!version.roundsByPayee()) {
            return Map.of();
        }
        return ofRefund(
                version,
                Split.plain(version, flow, sale).parts().stream()
                        .map(part ->
                                new Part(payees.current(view, part.payee()), part.units(), part.kind(), part.role()))
                        .toList(),
                held);
    }

    /** What a split's shares fall short by. */
    static Map<Name, Long> ofSplit(RuleVersion version, List<Part> parts) {
        List<Part> shares =
                parts.stream().filter(part -> part.kind() != Part.Kind.FEE).toList();
        return shortfalls(
                version.proportions(), shares, shares.stream().map(Part::units).toList());
    }

    /** What the amounts that a refund takes fall short of the sale's exact proportions by. */
    static Map<Name, Long> ofRefund(RuleVersion version, List<Part> sale, Map<Name, Long> taken) {
        List<Long> fees = sale.stream()
                .filter(part -> part.kind() == Part.Kind.FEE)
                .map(Part::units)
                .toList();
        long rest = sale.stream()
                .filter(part -> part.kind() != Part.Kind.FEE)
                .mapToLong(Part::units)
                .sum();
        Set<Name> seen = new HashSet<>();
        return shortfalls(
                version.proportions().after(fees, rest),
                sale,
                sale.stream()
                        .map(part -> seen.add(part.payee()) ? taken.getOrDefault(part.payee(), 0L) : 0L)
                        .toList());
    }

    private static Map<Name, Long> shortfalls(Proportions exact, List<Part> parts, List<Long> amounts) {
        Iterator<BigInteger> each = exact.shortfalls(amounts).iterator();
        Map<Name, BigInteger> byPayee = new LinkedHashMap<>();
        parts.forEach(part -> byPayee.merge(part.payee(), each.next(), BigInteger::add));
        Map<Name, Long> shortfalls = new LinkedHashMap<>();
        BigInteger most =
                ROUNDING.max(Proportions.FINE.multiply(BigInteger.valueOf(parts.size() - byPayee.size() + 1L)));
        if (byPayee.values().stream().allMatch(shortfall -> shortfall.abs().compareTo(most) < 0)) {
            byPayee.forEach((payee, shortfall) -> shortfalls.put(payee, shortfall.longValueExact()));
        }
        return shortfalls;
    }
}
