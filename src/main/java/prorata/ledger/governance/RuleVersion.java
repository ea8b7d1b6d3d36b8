package prorata.ledger.governance;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import prorata.money.Fraction;
import prorata.money.Proportions;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/**
 * The unchanging part of a version, ready for splitting.
 *
 * @param shares with their proportions, those that split a sale: the terms' own, unless {@link #between} has chosen others
 */
public record RuleVersion(
        Id id, Name name, int version, Terms terms, List<Share> shares, Proportions proportions, Set<Name> roles) {
    public static RuleVersion of(Id id, Name name, int version, Terms terms) {
        return new RuleVersion(
                id, name, version, terms, terms.shares(), proportionsOf(terms.shares()), terms.roleNames());
    }

    public boolean roundsByPayee() {
        return terms.rounding() == Terms.Rounding.PAYEE;
    }

    /** For a sale or a refund that moves the total of its tiers between these figures. */
    public RuleVersion between(BigDecimal low, BigDecimal high) {
        List<Share> chosen = requireNonNull(terms.tiers()).between(terms.shares(), low, high);
        return chosen.equals(shares)
                ? this
                : new RuleVersion(id, name, version, terms, chosen, proportionsOf(chosen), roles);
    }

    /** Each payee's shares together, in a sale with these roles. A role that nobody fills is left out. */
    public Map<Name, Fraction> byPayee(Roles filled) {
        Map<Name, Fraction> byPayee = new LinkedHashMap<>();
        for (Share share : shares) {
            Name payee =
                    share.role() == null ? share.payee() : filled.payees().getOrDefault(share.role(), share.fallback());
            if (payee != null) {
                byPayee.merge(payee, share.share(), Fraction::plus);
            }
        }
        return byPayee;
    }

    private static Proportions proportionsOf(List<Share> shares) {
        return Proportions.ofFractions(shares.stream().map(Share::share).toList());
    }
}
