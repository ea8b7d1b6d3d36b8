package prorata.books.reconciliation;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import prorata.platform.json.Json;
import prorata.platform.store.Row;

/** What an import says that it has posted, read from its stored JSON. */
@JsonIgnoreProperties(ignoreUnknown = true)
record ImportFigures(
        long distributed,
        long refunded,
        Map<String, Sums> totals,
        @Nullable Map<String, BigDecimal> carried,
        @Nullable Long waiting,
        @Nullable Dismissed dismissed) {
    @JsonIgnoreProperties(ignoreUnknown = true)
    record Dismissed(long rows) {}

    record Sums(BigDecimal sales, BigDecimal refunds, BigDecimal net) {
        static final Sums ZERO = of(BigDecimal.ZERO);

        /** @param amount negative for a refund */
        static Sums of(BigDecimal amount) {
            return new Sums(amount.max(BigDecimal.ZERO), amount.negate().max(BigDecimal.ZERO), amount);
        }

        Sums plus(Sums other) {
            return new Sums(sales.add(other.sales), refunds.add(other.refunds), net.add(other.net));
        }

        private String text() {
            return "sales of " + plain(sales) + ", refunds of " + plain(refunds) + " and a net of " + plain(net);
        }
    }

    static ImportFigures read(Row row) {
        return Json.stored(row.text("tally"), ImportFigures.class);
    }

    static String plain(BigDecimal amount) {
        return amount.stripTrailingZeros().toPlainString();
    }

    /** The rows that it keeps without having posted them. */
    long unposted() {
        return (waiting == null ? 0 : waiting) + (dismissed == null ? 0 : dismissed.rows());
    }

    /** Whether they are still the import's. Its waiting rows may be posted, dismissed or dropped at any time. */
    boolean stillHold(Run run, long id) {
        return run.read(view -> view.one("SELECT tally FROM imports WHERE id = ?", ImportFigures::read, id))
                .equals(Optional.of(this));
    }

    Map<String, BigDecimal> carriedOrNone() {
        return requireNonNullElse(carried, Map.of());
    }

    /** @param source plural */
    void expectTotals(Run run, long id, String source, Map<String, Sums> due) {
        for (String asset : keysOf(totals, due)) {
            String stated = totals.getOrDefault(asset, Sums.ZERO).text();
            String found = due.getOrDefault(asset, Sums.ZERO).text();
            if (!stated.equals(found)) {
                run.found(
                        Check.IMPORTS,
                        "In " + asset + ", import " + id + " states " + stated + ", but " + source + " have " + found
                                + ".");
            }
        }
    }

    /** @param source plural */
    static void expectAmounts(
            Run run, String what, Map<String, BigDecimal> stated, String source, Map<String, BigDecimal> due) {
        for (String asset : keysOf(stated, due)) {
            BigDecimal carry = stated.getOrDefault(asset, BigDecimal.ZERO);
            BigDecimal found = due.getOrDefault(asset, BigDecimal.ZERO);
            if (carry.compareTo(found) != 0) {
                run.found(
                        Check.IMPORTS,
                        what + " is " + plain(carry) + " " + asset + ", but " + source + " make it " + plain(found)
                                + ".");
            }
        }
    }

    static Set<String> keysOf(Map<String, ?> some, Map<String, ?> others) {
        Set<String> keys = new TreeSet<>(some.keySet());
        keys.addAll(others.keySet());
        return keys;
    }
}
