package prorata.ledger.catalogue;

import static java.util.Objects.requireNonNullElse;

import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import prorata.ledger.governance.Reserve;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.Share;
import prorata.ledger.governance.Terms;
import prorata.money.Fraction;
import prorata.money.Proportions;
import prorata.platform.value.Name;

/** The shares of an item that contains others: each of those counts alike. */
final class MeanShares {
    /** A percentage's ten decimals. */
    private static final long FINEST = 1_000_000_000_000L;

    private record Taker(
            @Nullable Name payee,
            @Nullable Name role,
            @Nullable Name fallback,
            @Nullable Reserve reserve) {}

    private final Map<Taker, Fraction> sums = new LinkedHashMap<>();
    private Duration longestHold = Duration.ZERO;
    private int count;

    /** A role that the contained item fills is that payee's from here on. Its fees are for its own sales. */
    void add(Terms terms, Roles roles) {
        for (Share share : terms.shares()) {
            Name filled = share.role() == null ? share.payee() : roles.payees().get(share.role());
            sums.merge(
                    filled == null
                            ? new Taker(null, share.role(), share.fallback(), share.reserve())
                            : new Taker(filled, null, null, share.reserve()),
                    share.share(),
                    Fraction::plus);
        }
        longestHold = Collections.max(List.of(longestHold, terms.hold()));
        count++;
    }

    /** Exact, unless a rule could not spell the fractions: they are then rounded to a percentage's ten decimals. */
    Terms terms(@Nullable Duration hold) {
        List<Fraction> exact =
                sums.values().stream().map(sum -> sum.dividedBy(count)).toList();
        boolean fits = exact.stream().allMatch(Fraction::canBeWritten)
                && Proportions.commonDenominator(exact).compareTo(Terms.MAX_COMMON_DENOMINATOR) <= 0;
        Iterator<Fraction> fractions = (fits
                        ? exact
                        : Proportions.ofFractions(exact).divide(FINEST).stream()
                                .map(part -> new Fraction(BigInteger.valueOf(part), BigInteger.valueOf(FINEST)))
                                .toList())
                .iterator();
        List<Share> shares = new ArrayList<>();
        for (Taker taker : sums.keySet()) {
            Fraction share = fractions.next();
            if (!share.equals(Fraction.ZERO)) {
                shares.add(new Share(taker.payee(), taker.role(), taker.fallback(), share, taker.reserve()));
            }
        }
        return new Terms(shares, List.of(), requireNonNullElse(hold, longestHold), Terms.Rounding.PAYEE, null, null);
    }
}
