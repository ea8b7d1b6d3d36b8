package prorata.simulation;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Divides amounts by weights. It carries fractions by comparing what each was ever due with what each was ever paid. */
final class Division {
    private final List<Long> weights;
    private final long total;
    private final long[] paid;
    private long divided;

    Division(List<Long> weights) {
        this.weights = weights;
        this.total = weights.stream().mapToLong(Long::longValue).sum();
        this.paid = new long[weights.size()];
    }

    /** By largest remainder, with ties to the first. */
    static <K> Map<K, Long> among(Map<K, Long> weights, long amount) {
        Iterator<Long> parts = Arrays.stream(new Division(List.copyOf(weights.values())).parts(amount))
                .iterator();
        Map<K, Long> divided = new LinkedHashMap<>(weights);
        divided.replaceAll((key, weight) -> parts.next());
        return divided;
    }

    long[] parts(long amount) {
        long[] parts = new long[paid.length];
        List<Integer> inexact = new ArrayList<>();
        for (int i = 0; i < parts.length; i++) {
            BigInteger[] exact = BigInteger.valueOf(amount)
                    .multiply(BigInteger.valueOf(weights.get(i)))
                    .divideAndRemainder(BigInteger.valueOf(total));
            parts[i] = exact[0].longValueExact();
            if (exact[1].signum() != 0) {
                inexact.add(i);
            }
        }
        for (long left = amount - Arrays.stream(parts).sum(); left > 0; left--) {
            Integer best = inexact.get(0);
            for (Integer i : inexact) {
                best = owed(i, amount, parts) > owed(best, amount, parts) ? i : best;
            }
            parts[best]++;
            inexact.remove(best);
        }
        return parts;
    }

    /** Has later divisions count these parts. Negative ones have them forget. */
    void remember(long[] parts) {
        Arrays.setAll(paid, i -> paid[i] + parts[i]);
        divided += Arrays.stream(parts).sum();
    }

    /** The difference is small, so it is right even where the products wrap. */
    private long owed(int i, long amount, long[] parts) {
        return (divided + amount) * weights.get(i) - (paid[i] + parts[i]) * total;
    }
}
