package prorata.ledger.clawback;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import prorata.ledger.distribution.Distribution;
import prorata.ledger.distribution.Reserves;
import prorata.ledger.earning.Part;
import prorata.ledger.earning.StoredPart;
import prorata.money.Asset;
import prorata.money.Proportions;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** What each name still has of one sale, and how a refund is divided among them. */
final class SaleShares {
    private final Distribution sale;
    private final Asset asset;
    private final Bases.Found bases;
    private final List<Part> parts;
    private final Map<Name, List<StoredPart>> byName;

    /** @param holdings its own earnings, and then any that corrections have added */
    SaleShares(Distribution sale, Bases.Found bases, List<StoredPart> holdings) {
        this.sale = sale;
        this.asset = bases.now().asset();
        this.bases = bases;
        this.parts = Reserves.putBack(
                bases.asPosted().version(),
                holdings.stream()
                        .filter(earning -> earning.entry().equals(sale.id()))
                        .map(StoredPart::part)
                        .toList());
        this.byName = holdings.stream()
                .collect(Collectors.groupingBy(
                        earning -> earning.part().payee(), LinkedHashMap::new, Collectors.toList()));
    }

    Distribution sale() {
        return sale;
    }

    Asset asset() {
        return asset;
    }

    Bases.Found bases() {
        return bases;
    }

    Basis basis() {
        return bases.now();
    }

    boolean isRestated() {
        return basis().restatedParts() != null;
    }

    long refunded() {
        return asset.units("amount", sale.clawedBack());
    }

    /** As the sale first gave them, each share with its reserve. */
    List<Part> parts() {
        return parts;
    }

    /** In the sale's order. */
    List<StoredPart> earningsOf(Name name) {
        return requireNonNull(byName.get(name));
    }

    /** Divides over what each has not yet given back, so that partial refunds never drift. Null is all that is left. */
    Map<Name, Long> divide(@Nullable BigDecimal amount) {
        long left = asset.units("amount", sale.amount().subtract(sale.clawedBack()));
        long units = amount == null ? left : asset.positiveUnits("amount", amount);
        if (units > left || left == 0) {
            throw new Refusal(
                    Code.EXCEEDS_DISTRIBUTION,
                    "amount is more than the " + asset.format(left) + " of distribution " + sale.id()
                            + " that has not been clawed back.");
        }
        Iterator<Long> amounts = Proportions.ofUnits(
                        byName.keySet().stream().map(this::leftOf).toList())
                .divide(units)
                .iterator();
        Map<Name, Long> taken = new LinkedHashMap<>();
        byName.keySet().forEach(name -> taken.put(name, amounts.next()));
        return taken;
    }

    /** @param current gives the payee that a name now is, so that a merged payee is found under either name */
    Map<Name, Long> assign(List<Clawback.ClawbackPart> parts, UnaryOperator<Name> current) {
        Map<Name, Long> taken = new LinkedHashMap<>();
        for (Clawback.ClawbackPart part : parts) {
            long wanted = asset.positiveUnits("The amount of " + Refusal.quote(part.payee()), part.amount());
            long missing = wanted;
            Name payee = current.apply(part.payee());
            for (Name name : byName.keySet()) {
                if (current.apply(name).equals(payee)) {
                    long units = Math.min(missing, leftOf(name) - taken.getOrDefault(name, 0L));
                    taken.merge(name, units, Long::sum);
                    missing -= units;
                }
            }
            if (missing > 0) {
                throw new Refusal(
                        Code.EXCEEDS_DISTRIBUTION,
                        "parts takes " + asset.format(wanted) + " from " + Refusal.quote(part.payee()) + ", who has "
                                + asset.format(wanted - missing) + " left of distribution " + sale.id() + ".");
            }
        }
        return taken;
    }

    List<Clawback.ClawbackPart> left() {
        return byName.keySet().stream()
                .map(name -> new Clawback.ClawbackPart(name, asset.amount(leftOf(name))))
                .toList();
    }

    private long leftOf(Name name) {
        return earningsOf(name).stream().mapToLong(StoredPart::remaining).sum();
    }
}
