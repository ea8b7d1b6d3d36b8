package prorata.console.rule;

import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import prorata.ledger.distribution.Impact;

/**
 * What a version would have done to past sales, cut to what a page can show.
 *
 * @param omitted how many payees with smaller differences are left out of {@code payees}
 */
record ShownImpact(Impact whole, List<Impact.PayeeImpact> payees, int omitted) {
    private static final int AT_EACH_END = 100;

    /** Keeps those who lose most and those who gain most, in each asset. */
    static ShownImpact of(Impact impact) {
        List<Impact.PayeeImpact> shown = impact.data().stream()
                .collect(Collectors.groupingBy(Impact.PayeeImpact::asset, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .flatMap(all -> IntStream.range(0, all.size())
                        .filter(i -> i < AT_EACH_END || i >= all.size() - AT_EACH_END)
                        .mapToObj(all::get))
                .toList();
        return new ShownImpact(impact, shown, impact.data().size() - shown.size());
    }
}
