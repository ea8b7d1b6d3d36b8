package prorata.books.period;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.books.statement.Subtotal;
import prorata.money.Asset;

/** Adds up a statement's earnings by something, such as their item. Beyond its limit, new keys go under the rest. */
final class Breakdown<K> {
    /** @param key null for the rest */
    record Line<K>(@Nullable K key, Subtotal sum) {}

    private record Slot<K>(Asset asset, @Nullable K key) {}

    private static final class Sum {
        long earned;
        long refunded;
        long corrected;

        @Nullable
        BigDecimal quantity;
    }

    private final Map<Slot<K>, Sum> sums = new LinkedHashMap<>();
    private final int limit;

    Breakdown(int limit) {
        this.limit = limit;
    }

    void add(@Nullable K key, EarnedPart part) {
        Slot<K> slot = new Slot<>(part.asset(), key);
        Sum sum = sums.computeIfAbsent(
                sums.size() < limit || sums.containsKey(slot) ? slot : new Slot<>(part.asset(), null),
                unused -> new Sum());

        switch (part.kind().heading) {
            case EARNED -> sum.earned += part.units();
            case REFUNDED -> sum.refunded -= part.units();
            default -> sum.corrected += part.units();
        }
        if (part.quantity() != null) {
            sum.quantity = sum.quantity == null ? part.quantity() : sum.quantity.add(part.quantity());
        }
    }

    /** By asset; then the largest first, and the rest last. */
    Stream<Line<K>> largestFirst() {
        return sums.entrySet().stream()
                .map(each ->
                        new Line<>(each.getKey().key(), subtotal(each.getKey().asset(), each.getValue())))
                .sorted(Comparator.comparing((Line<K> line) -> line.sum().asset())
                        .thenComparing(line -> line.key() == null)
                        .thenComparing(line -> line.sum().net().negate()));
    }

    private static Subtotal subtotal(Asset asset, Sum sum) {
        return new Subtotal(
                asset.code(),
                sum.quantity,
                asset.amount(sum.earned),
                asset.amount(sum.refunded),
                asset.amount(sum.corrected),
                asset.amount(sum.earned - sum.refunded + sum.corrected));
    }
}
