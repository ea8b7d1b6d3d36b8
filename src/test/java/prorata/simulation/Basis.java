package prorata.simulation;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How the whole of an entry is split.
 *
 * @param version the placement's, with the shares of the tiers that the entry reached
 * @param split its fees and shares, before any reserve is taken out
 */
record Basis(Subject.Placement placed, Version version, List<Version.Part> split) {
    /** As a sale lists them: reserves, fees, and what is left of the shares. */
    List<Version.Part> parts() {
        List<Version.Part> reserves = new ArrayList<>();
        List<Version.Part> others = new ArrayList<>();
        Iterator<Version.Share> shares = version.terms.shares().iterator();
        for (Version.Part part : split) {
            Version.Reserve reserve =
                    part.kind().equals("fee") ? null : shares.next().reserve();
            long kept = reserve == null ? 0 : reserve.of(part.units());
            if (reserve != null) {
                reserves.add(new Version.Part(part.payee(), kept, "reserve"));
            }
            others.add(new Version.Part(part.payee(), part.units() - kept, part.kind()));
        }
        reserves.addAll(others);
        return reserves;
    }

    boolean crossesAStep() {
        return version.terms.total() != placed.version().terms.total();
    }

    /** How long each of its parts is pending. */
    List<Duration> holds() {
        return Stream.concat(
                        version.terms.shares().stream()
                                .map(Version.Share::reserve)
                                .filter(Objects::nonNull)
                                .map(this::holdOf),
                        Collections.nCopies(split.size(), version.terms.holdOrDefault()).stream())
                .toList();
    }

    Duration holdOf(Version.Reserve reserve) {
        return Collections.max(List.of(reserve.time(), version.terms.holdOrDefault()));
    }

    /** That of the first of these names' shares to have one, or null. */
    Version.Reserve reserveOf(Predicate<String> named) {
        List<Version.Share> shares = version.terms.shares();
        int fees = split.size() - shares.size();
        return IntStream.range(0, shares.size())
                .filter(i -> named.test(split.get(fees + i).payee()))
                .mapToObj(i -> shares.get(i).reserve())
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    /** What each of its names would have had with no rounding. */
    Map<String, BigDecimal> exactByName() {
        Map<String, BigDecimal> exact = new LinkedHashMap<>();
        split.forEach(part -> exact.merge(part.payee(), BigDecimal.valueOf(part.units()), BigDecimal::add));
        version.portions(split).forEach(share -> exact.merge(share.payee(), share.shortfall(), BigDecimal::add));
        return exact;
    }

    /** Other tiers never do, since they may yet differ at another total. */
    boolean splitsAs(Subject.Placement other, Version blended) {
        Version.Terms was = placed.version().terms;
        Version.Terms is = other.version().terms;
        return version.name.equals(blended.name)
                && (was.equals(is) || (was.tiers() == null && is.tiers() == null))
                && was.fees().equals(is.fees())
                && was.rounding() == is.rounding()
                && version.terms.exactShares().equals(blended.terms.exactShares())
                && is.shares().stream()
                        .map(Version.Share::role)
                        .filter(Objects::nonNull)
                        .allMatch(role -> Objects.equals(
                                placed.roles().get(role), other.roles().get(role)));
    }
}
