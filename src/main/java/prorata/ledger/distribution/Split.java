package prorata.ledger.distribution;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import prorata.ledger.earning.Part;
import prorata.ledger.governance.Fee;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.governance.Share;
import prorata.ledger.governance.Terms;
import prorata.money.Proportions;

/** The parts of an amount under a version of a rule, in the rule's order, and the carry that they leave. */
public record Split(List<Part> parts, List<BigInteger> carry) {
    /** Fees come off first, each capped at what is left. */
    static Split ofSale(RuleVersion version, Sale sale, List<BigInteger> carry) {
        List<Part> parts = new ArrayList<>();
        long left = sale.units();
        for (Fee fee : version.terms().fees()) {
            if (fee.asset().equals(sale.asset().code())) {
                long units = Math.min(left, sale.asset().units("The rule's fee", fee.amount()));
                parts.add(new Part(fee.payee(), units, Part.Kind.FEE, null));
                left -= units;
            }
        }
        return addShares(parts, version, left, sale.roles(), carry);
    }

    /** A refund with no known sale returns no fees. */
    static Split ofRefund(RuleVersion version, Sale refund, List<BigInteger> carry) {
        return addShares(new ArrayList<>(), version, refund.units(), refund.roles(), carry);
    }

    private static Split addShares(
            List<Part> parts, RuleVersion version, long units, Roles roles, List<BigInteger> carry) {
        Proportions.Division division = version.proportions().divide(units, carry);
        List<Share> shares = version.terms().shares();
        for (int i = 0; i < shares.size(); i++) {
            parts.add(new Part(
                    shares.get(i).payeeGiven(roles),
                    division.parts().get(i),
                    Part.Kind.SHARE,
                    shares.get(i).role()));
        }
        return new Split(parts, version.terms().rounding() == Terms.Rounding.CARRY ? division.carry() : List.of());
    }
}
