package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.node.ObjectNode;

/** The model's item. */
final class Item {
    static final List<String> GROUPS = List.of("Night Ferry", "Singles", "Live");
    /** The level of one that neither contains nor is contained, and so may have tiers. */
    static final int BOOK = 3;

    record Revision(Change change, Splits splits) {}

    private record Earner(String payee, Coin coin) {}

    final Identifier id;
    /** 0 for a track, 1 for an album and 2 for a box. It contains only lower levels. */
    final int level;

    final List<Identifier> aliases = new ArrayList<>();
    /** In order of approval. */
    final List<Revision> revisions = new ArrayList<>();

    final List<Sale> sales = new ArrayList<>();
    /** Those with no known sale. */
    final List<Refund> refunds = new ArrayList<>();

    /** Null if it has none. */
    String group;

    Item(Identifier id, int level) {
        this.id = id;
        this.level = level;
    }

    /** Of those that had started by then, the one approved last; or else the first. */
    Revision revisionAt(Instant time, Instant now) {
        return revisions.stream()
                .reduce((earlier, later) -> later.change.governs(time, now) ? later : earlier)
                .orElseThrow();
    }

    Splits splitsAt(Instant time, Instant now) {
        return revisionAt(time, now).splits;
    }

    ObjectNode expected(Books books) {
        Map<Earner, Long> earned = new HashMap<>();
        for (Sale sale : sales) {
            sale.holdings()
                    .forEach((name, units) ->
                            earned.merge(new Earner(books.current(name), sale.coin), units, Long::sum));
        }
        refunds.stream()
                .filter(refund -> refund.reversedBy == null)
                .forEach(refund -> refund.holdings()
                        .forEach((name, units) ->
                                earned.merge(new Earner(books.current(name), refund.coin), -units, Long::sum)));
        List<ObjectNode> earnings = earned.keySet().stream()
                .filter(earner -> earned.get(earner) != 0)
                .sorted(Comparator.<Earner, String>comparing(earner -> earner.coin.name())
                        .thenComparingLong(earner -> -earned.get(earner))
                        .thenComparing(Earner::payee))
                .map(earner -> object(
                        "payee", earner.payee, "asset", earner.coin, "amount", earner.coin.text(earned.get(earner))))
                .toList();
        return object("id", id, "group", Documents.orAbsent(group), "aliases", aliases, "earnings", earnings);
    }
}
