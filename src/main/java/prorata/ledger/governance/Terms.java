package prorata.ledger.governance;

import java.math.BigInteger;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import prorata.money.Fraction;
import prorata.money.Proportions;
import prorata.platform.value.Hash;
import prorata.platform.value.Name;
import prorata.platform.value.Sha256;
import prorata.platform.value.Words;
import prorata.refusal.Code;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/** What a version of a rule says. */
public record Terms(List<Share> shares, List<Fee> fees, Duration hold, Rounding rounding) {
    public static final Duration DEFAULT_HOLD = Duration.ofDays(2);
    public static final int MAX_SHARES = 250;
    public static final int MAX_FEES = 20;
    public static final BigInteger MAX_COMMON_DENOMINATOR = BigInteger.TEN.pow(30);

    public enum Rounding {
        /** The odd units go to those who are owed most over all sales so far. */
        CARRY,
        /** Each sale is rounded on its own. */
        LARGEST_REMAINDER,
        /** As with the carry, but counted for each payee over all such rules, whatever role they fill. */
        PAYEE
    }

    public Terms {
        Limits.count("shares", shares, 1, MAX_SHARES);
        Limits.count("fees", fees, 0, MAX_FEES);
        List<Fraction> fractions = shares.stream().map(Share::share).toList();
        if (Proportions.commonDenominator(fractions).compareTo(MAX_COMMON_DENOMINATOR) > 0) {
            throw new Refusal(
                    Code.INVALID_RULE, "shares need a common denominator above 10^30; use simpler fractions.");
        }
        Fraction sum = fractions.stream().reduce(Fraction.ZERO, Fraction::plus);
        if (!sum.equals(Fraction.ONE)) {
            throw new Refusal(
                    Code.INVALID_RULE,
                    "shares sum to " + sum + " and must sum to exactly 100%. For thirds, write \"1/3\".");
        }
    }

    /** The most parts that a sale under them has. */
    public int parts() {
        return shares.size() + fees.size();
    }

    public Set<Name> roleNames() {
        return shares.stream()
                .map(Share::role)
                .filter(Objects::nonNull)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    public Stream<Name> namedPayees() {
        return Stream.concat(
                        fees.stream().map(Fee::payee),
                        shares.stream().flatMap(share -> Stream.of(share.payee(), share.fallback())))
                .filter(Objects::nonNull);
    }

    /**
     * Ties a stored version to its proposal in the audit log. Stored ledgers depend on this layout, so it never changes.
     *
     * @param json the terms as they are stored
     */
    public static Hash hash(String rule, long version, String json) {
        return new Sha256().text(rule).number(version).text(json).finish();
    }

    String describe() {
        return Stream.concat(fees.stream().map(Fee::describe), shares.stream().map(Share::describe))
                .collect(Collectors.joining(", ", "", "; hold " + hold + "; rounding " + Words.of(rounding)));
    }
}
