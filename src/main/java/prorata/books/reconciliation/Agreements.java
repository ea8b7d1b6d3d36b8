package prorata.books.reconciliation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import prorata.platform.json.Json;
import prorata.platform.store.View;

/** What each deal says. A merge may change its names meanwhile, so compare those only by {@link #samePayee}. */
final class Agreements {
    private final Run run;
    private final Map<Long, Agreed> byId = new HashMap<>();
    private final Map<String, List<Agreed>> byPayee = new HashMap<>();
    private final Map<String, String> currencies = new HashMap<>();
    private long loaded = Long.MIN_VALUE;

    /** @param since the last entry before it was this payee's */
    record Agreed(long id, String payee, String to, String currency, String cover, Set<String> covered, long since) {}

    private record Covered(List<String> names) {}

    Agreements(Run run) {
        this.run = run;
    }

    /** Call it first, once the head is fixed. */
    void load() {
        run.sweep("deals", 200, this::load);
    }

    /** Adds those made since. */
    void catchUp(View view) {
        load(view, new Range(loaded, Long.MAX_VALUE));
    }

    @Nullable
    Agreed get(long id) {
        return byId.get(id);
    }

    List<Agreed> of(String payee) {
        return byPayee.getOrDefault(payee, List.of());
    }

    /** The same for an asset and its twins. */
    String currencyOf(View view, String asset) {
        return currencies.computeIfAbsent(
                asset,
                code -> view.one(
                                "SELECT COALESCE(currency, code) AS currency FROM assets WHERE code = ?",
                                row -> row.text("currency"),
                                code)
                        .orElse(code));
    }

    static boolean samePayee(View view, String one, String other) {
        return one.equals(other) || holderOf(view, one).equals(holderOf(view, other));
    }

    /** Damage may have made a circle. */
    private static String holderOf(View view, String name) {
        Set<String> seen = new HashSet<>();
        String holder = name;
        while (seen.add(holder)) {
            holder = view.one("SELECT into_payee FROM merges WHERE payee = ?", row -> row.text("into_payee"), holder)
                    .orElse(holder);
        }
        return holder;
    }

    private void load(View view, Range range) {
        range.each(view, "SELECT * FROM deals WHERE id > ? AND id <= ? ORDER BY id", row -> {
            Agreed deal = new Agreed(
                    row.number("id"),
                    row.text("payee"),
                    row.text("to_payee"),
                    currencyOf(view, row.text("asset")),
                    row.text("cover"),
                    Set.copyOf(Json.stored(row.text("covered"), Covered.class).names()),
                    row.number("since_entry"));
            byId.put(deal.id(), deal);
            byPayee.computeIfAbsent(deal.payee(), payee -> new ArrayList<>()).add(deal);
            loaded = deal.id();
        });
    }
}
