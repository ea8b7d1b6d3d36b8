package prorata.console.rule;

import java.util.List;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import prorata.console.page.Form;
import prorata.ledger.distribution.Impact;
import prorata.ledger.restatement.RestatementPreview;

/**
 * What new splits do to past sales, cut to what a page can show.
 *
 * @param refusal the cause for the first of the {@code refused}, if it is known
 * @param truncated whether older sales were not looked at
 * @param omitted how many payees with smaller differences are left out of {@code payees}
 * @param debtors how many would be in debt, those left out too
 */
public record ShownImpact(
        long sales,
        long refused,
        @Nullable String refusal,
        boolean truncated,
        List<Impact.PayeeImpact> payees,
        int omitted,
        long debtors) {
    private static final int AT_EACH_END = 100;

    /** What a refusal calls {@code restate_from}. */
    public static final String SINCE = "The day under “Correct past sales”";

    /** Of what a form asks for. */
    public static ShownImpact ofTyped(Supplier<RestatementPreview> preview) {
        return of(Form.calling("restate_from", SINCE, preview));
    }

    public static ShownImpact of(RestatementPreview preview) {
        return of(preview.sales(), preview.refused(), preview.refusal(), false, preview.data());
    }

    static ShownImpact of(Impact impact) {
        return of(impact.sales(), impact.refused(), null, impact.truncated(), impact.data());
    }

    /** Keeps those who lose most and those who gain most, in each asset. */
    private static ShownImpact of(
            long sales, long refused, @Nullable String refusal, boolean truncated, List<Impact.PayeeImpact> payees) {
        List<Impact.PayeeImpact> shown = payees.stream()
                .collect(Collectors.groupingBy(Impact.PayeeImpact::asset, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .flatMap(all -> IntStream.range(0, all.size())
                        .filter(i -> i < AT_EACH_END || i >= all.size() - AT_EACH_END)
                        .mapToObj(all::get))
                .toList();
        long debtors = payees.stream()
                .filter(line -> line.debt() != null)
                .map(Impact.PayeeImpact::payee)
                .distinct()
                .count();
        return new ShownImpact(sales, refused, refusal, truncated, shown, payees.size() - shown.size(), debtors);
    }
}
