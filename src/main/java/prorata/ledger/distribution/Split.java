package prorata.ledger.distribution;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import prorata.ledger.earning.Part;
import prorata.ledger.governance.Fee;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.governance.Share;
import prorata.ledger.governance.Terms;
import prorata.money.Proportions;
import prorata.platform.value.Name;

/**
 * The parts of an amount under a version of a rule, in the rule's order.
 *
 * @param carry what they leave to each share, where the rule's version keeps a carry of its own
 */
public record Split(List<Part> parts, List<BigInteger> carry) {
    /** Divides among the shares, given what is left for them and who fills each. */
    interface Rounder {
        Proportions.Division divide(long units, List<Name> payees);

        static Rounder byShare(RuleVersion version, List<BigInteger> carry) {
            return (units, payees) -> version.proportions().divide(units, carry);
        }

        /** A refund takes its odd units from those who are owed least. A payee with two shares counts once. */
        static Rounder byPayee(
                RuleVersion version,
                Splitter.Flow flow,
                Function<Name, PayeeCarries.Key> keyOf,
                ToLongFunction<PayeeCarries.Key> owed) {
            return (units, payees) -> {
                List<PayeeCarries.Key> owners = payees.stream().map(keyOf).toList();
                return new Proportions.Division(
                        version.proportions().divideOwing(units, owners, key -> flow.sign * owed.applyAsLong(key)),
                        List.of());
            };
        }
    }

    /** Rounded on its own. */
    static Split plain(RuleVersion version, Splitter.Flow flow, Sale sale) {
        return of(version, flow, sale, Rounder.byShare(version, List.of()));
    }

    /** A sale's fees come off first, each capped at what is left. A refund with no known sale returns none. */
    static Split of(RuleVersion version, Splitter.Flow flow, Sale sale, Rounder rounder) {
        List<Part> parts = new ArrayList<>();
        long left = sale.units();
        for (Fee fee : version.terms().fees()) {
            if (flow == Splitter.Flow.SALES && fee.asset().equals(sale.asset().code())) {
                long units = Math.min(left, sale.asset().units("The rule's fee", fee.amount()));
                parts.add(new Part(fee.payee(), units, Part.Kind.FEE, null));
                left -= units;
            }
        }
        List<Share> shares = version.shares();
        List<Name> payees =
                shares.stream().map(share -> share.payeeGiven(sale.roles())).toList();
        Proportions.Division division = rounder.divide(left, payees);
        for (int i = 0; i < shares.size(); i++) {
            parts.add(new Part(
                    payees.get(i),
                    division.parts().get(i),
                    Part.Kind.SHARE,
                    shares.get(i).role()));
        }
        return new Split(
                parts, version.terms().rounding() == Terms.Rounding.LARGEST_REMAINDER ? List.of() : division.carry());
    }
}
