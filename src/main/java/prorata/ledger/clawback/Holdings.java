package prorata.ledger.clawback;

import static java.util.Objects.requireNonNull;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.stereotype.Service;
import prorata.ledger.distribution.Reserves;
import prorata.ledger.distribution.Resplitting;
import prorata.ledger.distribution.Sale;
import prorata.ledger.earning.Earnings;
import prorata.ledger.earning.Part;
import prorata.ledger.earning.StoredPart;
import prorata.ledger.governance.Share;
import prorata.ledger.payee.Payees;
import prorata.money.Proportions;
import prorata.platform.store.View;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/**
 * What each payee has of a sale, or has given for a refund with no known sale, and what they would have under a basis.
 * Payees are as they now are, and amounts are positive for a refund too.
 */
@Service
public class Holdings {
    /**
     * @param earnings a sale's, in the order in which they are taken from; none for a refund
     * @param refunded what a sale's refunds have taken
     */
    public record Held(Map<Name, Long> byPayee, List<StoredPart> earnings, long refunded) {}

    /** A basis worked out anew, and what it leaves each payee. */
    public record Resplit(Basis basis, Map<Name, Long> due) {}

    private final Payees payees;
    private final Earnings earnings;

    Holdings(Payees payees, Earnings earnings) {
        this.payees = payees;
        this.earnings = earnings;
    }

    public Held held(View view, Basis basis) {
        Map<Name, Long> byPayee = new LinkedHashMap<>();
        if (!basis.isSale()) {
            Stream.concat(Stream.of(basis.id()), CorrectionTable.idsOf(view, basis.id()).stream())
                    .flatMap(entry -> earnings.partsOf(view, entry).stream())
                    .forEach(stored -> byPayee.merge(
                            payees.current(view, stored.part().payee()),
                            -stored.part().units(),
                            Long::sum));
            return new Held(byPayee, List.of(), 0);
        }
        List<StoredPart> own = earnings.holdingsOf(view, basis.id(), earnings.partsOf(view, basis.id()));
        own.forEach(
                earning -> byPayee.merge(payees.current(view, earning.part().payee()), earning.remaining(), Long::sum));
        return new Held(
                byPayee,
                own,
                basis.units() - own.stream().mapToLong(StoredPart::remaining).sum());
    }

    /**
     * Splits the whole amount as if it had always had the right basis, and then takes its refunds out again. A refusal comes
     * before any carry is changed.
     */
    public Resplit resplit(View view, Resplitting carries, Basis now, Held held, Basis right) {
        Sale sale = right.toSplit();
        for (Share share : right.version().shares()) {
            requireNotPayer(view, right, share.payeeGiven(sale.roles()));
        }
        right.version().terms().fees().forEach(fee -> requireNotPayer(view, right, fee.payee()));
        carries.countHeld(view, now.version(), now.flow(), now.toSplit(), held.byPayee(), -1);
        List<Part> parts = earnings.forCurrentPayees(view, carries.resplit(view, right.version(), right.flow(), sale));
        Basis basis = right.under(right.version(), right.roles(), right.tierTotal(), parts);
        Map<Name, Long> due = due(view, basis, held.refunded());
        carries.countHeld(view, right.version(), right.flow(), sale, due, 1);
        return new Resplit(basis, due);
    }

    /** For a basis that has been restated. */
    Map<Name, Long> due(View view, Basis basis, long refunded) {
        Map<Name, Long> left = new LinkedHashMap<>();
        Reserves.setAside(basis.version(), requireNonNull(basis.restatedParts()), basis.occurredAt())
                .forEach(each -> left.merge(
                        payees.current(view, each.part().payee()), each.part().units(), Long::sum));
        if (refunded > 0) {
            ClawbackTable.standingOf(view, basis.id()).forEach(refund -> takeAgain(view, left, refund));
        }
        return left;
    }

    /** A refund in chosen parts comes from the same payees as far as they have anything, and any other amount from all. */
    private void takeAgain(View view, Map<Name, Long> left, ClawbackTable.Stored refund) {
        long rest = refund.units();
        for (StoredPart chosen : refund.byParts() ? earnings.partsOf(view, refund.id()) : List.<StoredPart>of()) {
            Name payee = payees.current(view, chosen.part().payee());
            long units = Math.min(-chosen.part().units(), left.getOrDefault(payee, 0L));
            left.computeIfPresent(payee, (same, has) -> has - units);
            rest -= units;
        }
        if (rest > 0) {
            Iterator<Long> taken =
                    Proportions.ofUnits(left.values()).divide(rest).iterator();
            left.replaceAll((payee, has) -> has - taken.next());
        }
    }

    private void requireNotPayer(View view, Basis basis, Name name) {
        Name payer = basis.payer();
        if (payer != null && payees.current(view, payer).equals(payees.current(view, name))) {
            throw new Refusal(Code.PAYER_IS_PAYEE, "The payer of sale " + basis.id() + " would receive a part of it.");
        }
    }
}
