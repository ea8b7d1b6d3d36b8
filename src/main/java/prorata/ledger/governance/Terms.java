package prorata.ledger.governance;

import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Assets;
import prorata.money.Fraction;
import prorata.money.Proportions;
import prorata.platform.store.View;
import prorata.platform.value.Hash;
import prorata.platform.value.Name;
import prorata.platform.value.Sha256;
import prorata.platform.value.Words;
import prorata.refusal.Code;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/**
 * What a version of a rule says.
 *
 * @param restateFrom once in force, it also applies to the sales that occurred since then
 */
public record Terms(
        List<Share> shares,
        List<Fee> fees,
        Duration hold,
        Rounding rounding,
        @Nullable Tiers tiers,
        @Nullable Instant restateFrom) {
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
        requireWhole("shares", shares);
        Limits.count("fees", fees, 0, MAX_FEES);
        if (tiers != null) {
            Limits.count("tiers.steps", tiers.steps(), 1, Tiers.MAX_STEPS);
            if (shares.size() + tiers.shares().count() > MAX_SHARES) {
                throw new Refusal(
                        Code.INVALID_RULE, "shares and tiers.steps have more than " + MAX_SHARES + " shares together.");
            }
            // A share's own carry would mean nothing once the shares have changed.
            rounding = rounding == Rounding.CARRY ? Rounding.PAYEE : rounding;
        }
    }

    static void requireWhole(String field, List<Share> shares) {
        Limits.count(field, shares, 1, MAX_SHARES);
        List<Fraction> fractions = shares.stream().map(Share::share).toList();
        if (Proportions.commonDenominator(fractions).compareTo(MAX_COMMON_DENOMINATOR) > 0) {
            throw new Refusal(
                    Code.INVALID_RULE, field + " need a common denominator above 10^30; use simpler fractions.");
        }
        Fraction sum = fractions.stream().reduce(Fraction.ZERO, Fraction::plus);
        if (!sum.equals(Fraction.ONE)) {
            throw new Refusal(
                    Code.INVALID_RULE,
                    field + " sum to " + sum + " and must sum to exactly 100%. For thirds, write \"1/3\".");
        }
    }

    /** The most parts that a sale under them has. */
    public int parts() {
        return everyShare().mapToInt(share -> share.reserve() == null ? 1 : 2).sum() + fees.size();
    }

    /** Its own, and those of all its steps. */
    public Stream<Share> everyShare() {
        return Stream.concat(shares.stream(), tiers == null ? Stream.empty() : tiers.shares());
    }

    public Set<Name> roleNames() {
        return everyShare()
                .map(Share::role)
                .filter(Objects::nonNull)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    public Stream<Name> namedPayees() {
        return Stream.concat(
                        fees.stream().map(Fee::payee),
                        everyShare().flatMap(share -> Stream.of(share.payee(), share.fallback())))
                .filter(Objects::nonNull);
    }

    /** Refuses what only the ledger can tell to be wrong. */
    public void requireSound(View view, Assets assets) {
        requirePayable(view, assets);
        requirePast(restateFrom, view.now());
    }

    /** For terms that may be those of a version in force, whose date stays good if the clock is set back. */
    public void requirePayable(View view, Assets assets) {
        fees.forEach(fee -> assets.get(view, fee.asset()).positiveUnits("A fee's amount", fee.amount()));
        String counted = tiers == null ? null : tiers.asset();
        if (counted != null && assets.find(view, counted).isEmpty()) {
            throw new Refusal(
                    Code.UNKNOWN_ASSET, "tiers.asset is " + Refusal.quote(counted) + ", which is no known asset.");
        }
    }

    public static void requirePast(@Nullable Instant restateFrom, Instant now) {
        if (restateFrom != null && restateFrom.isAfter(now)) {
            throw new Refusal(
                    Code.INVALID_TIME, "restate_from is in the future, but is for sales that have already occurred.");
        }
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
                        .collect(Collectors.joining(", ", "", "; hold " + hold + "; rounding " + Words.of(rounding)))
                + (tiers == null ? "" : "; " + tiers.describe())
                + (restateFrom == null ? "" : "; restating sales from " + restateFrom);
    }
}
