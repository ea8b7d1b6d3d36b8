package prorata.ledger.deal;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import prorata.money.Fraction;
import prorata.money.Proportions;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** Who bears a cost, and through which of their deals. Both are in the order in which they first appear. */
final class CostShares {
    /** @param deal empty where none covers it yet */
    record Part(Name payee, Optional<Id> deal, long units) {}

    private final Map<Name, Map<Optional<Id>, Fraction>> shares = new LinkedHashMap<>();

    void add(Name payee, Optional<Id> deal, Fraction share) {
        shares.computeIfAbsent(payee, first -> new LinkedHashMap<>()).merge(deal, share, Fraction::plus);
    }

    int payees() {
        return shares.size();
    }

    /** By largest remainder: among the payees, and then each one's part among their deals. */
    List<Part> divide(long units) {
        Iterator<Long> ofPayees = Proportions.ofFractions(shares.values().stream()
                        .map(deals -> deals.values().stream().reduce(Fraction.ZERO, Fraction::plus))
                        .toList())
                .divide(units)
                .iterator();
        List<Part> parts = new ArrayList<>();
        shares.forEach((payee, deals) -> {
            Iterator<Long> ofDeals = Proportions.ofFractions(List.copyOf(deals.values()))
                    .divide(ofPayees.next())
                    .iterator();
            deals.keySet().forEach(deal -> parts.add(new Part(payee, deal, ofDeals.next())));
        });
        return parts;
    }
}
