package prorata.ledger.governance;

import java.util.Set;
import prorata.money.Proportions;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** The unchanging part of a version, ready for splitting. */
public record RuleVersion(Id id, Name name, int version, Terms terms, Proportions proportions, Set<Name> roles) {
    public boolean roundsByPayee() {
        return terms.rounding() == Terms.Rounding.PAYEE;
    }

    public static RuleVersion of(Id id, Name name, int version, Terms terms) {
        return new RuleVersion(
                id,
                name,
                version,
                terms,
                Proportions.ofFractions(
                        terms.shares().stream().map(Share::share).toList()),
                terms.roleNames());
    }
}
