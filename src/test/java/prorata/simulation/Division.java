package prorata.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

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

    long[] parts(long amount) {
        long[] parts = new long[paid.length];
        List<Integer> inexact = new ArrayList<>();
        for (int i = 0; i < parts.length; i++) {
            long exact = Math.multiplyExact(amount, weights.get(i));
            parts[i] = exact / total;
            if (exact % total != 0) {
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

    private long owed(int i, long amount, long[] parts) {
        return (divided + amount) * weights.get(i) - (paid[i] + parts[i]) * total;
    }
}
