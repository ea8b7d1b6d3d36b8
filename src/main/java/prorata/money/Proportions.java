package prorata.money;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Weights by which amounts are divided. The parts of an amount always sum to it, and each is the floor or the ceiling
 * of its exact value.
 */
public final class Proportions {
    /** The parts into which {@link #shortfalls} and {@link #divideOwing} cut a unit. */
    public static final BigInteger FINE = BigInteger.TEN.pow(15);

    private final List<BigInteger> weights;
    private final BigInteger total;

    /**
     * The parts of one amount.
     *
     * @param carry what each weight is still owed (or was overpaid), in units times the total weight; sums to zero
     */
    public record Division(List<Long> parts, List<BigInteger> carry) {}

    public Proportions(List<BigInteger> weights) {
        this.weights = List.copyOf(weights);
        this.total = weights.stream().reduce(BigInteger.ZERO, BigInteger::add);
        if (total.signum() <= 0 || weights.stream().anyMatch(weight -> weight.signum() < 0)) {
            throw new IllegalArgumentException("Weights must not be negative, nor all zero");
        }
    }

    public static Proportions ofUnits(Collection<Long> units) {
        return new Proportions(units.stream().map(BigInteger::valueOf).toList());
    }

    public static Proportions ofFractions(List<Fraction> fractions) {
        BigInteger common = commonDenominator(fractions);
        return new Proportions(fractions.stream()
                .map(fraction -> fraction.numerator().multiply(common.divide(fraction.denominator())))
                .toList());
    }

    public static BigInteger commonDenominator(List<Fraction> fractions) {
        return fractions.stream()
                .map(Fraction::denominator)
                .reduce(BigInteger.ONE, (a, b) -> a.divide(a.gcd(b)).multiply(b));
    }

    /** Divides by largest remainder, with ties going to the first listed. */
    public List<Long> divide(long amount) {
        return divide(amount, List.of()).parts();
    }

    /**
     * Gives each weight the floor of its exact part. The units left over go, one each, to the weights with a fractional
     * part that are owed most, counting the carry of earlier splits; ties go to the first listed.
     *
     * @param carry from the previous split, or empty for none
     */
    public Division divide(long amount, List<BigInteger> carry) {
        if (amount < 0) {
            throw new IllegalArgumentException("Cannot divide a negative amount");
        }
        List<Long> parts = new ArrayList<>(weights.size());
        List<BigInteger> owed = new ArrayList<>(weights.size());
        List<Integer> inexact = new ArrayList<>();
        BigInteger whole = BigInteger.valueOf(amount);
        long left = amount;
        for (int i = 0; i < weights.size(); i++) {
            BigInteger[] floorAndRest = whole.multiply(weights.get(i)).divideAndRemainder(total);
            parts.add(floorAndRest[0].longValueExact());
            owed.add(carry.isEmpty() ? floorAndRest[1] : floorAndRest[1].add(carry.get(i)));
            left -= parts.get(i);
            if (floorAndRest[1].signum() > 0) {
                inexact.add(i);
            }
        }
        // The sort is stable, which settles ties.
        inexact.sort((a, b) -> owed.get(b).compareTo(owed.get(a)));
        for (int i : inexact.subList(0, Math.toIntExact(left))) {
            parts.set(i, parts.get(i) + 1);
            owed.set(i, owed.get(i).subtract(total));
        }
        return new Division(Collections.unmodifiableList(parts), Collections.unmodifiableList(owed));
    }

    /** The carry as it would be, had the division into these parts not added to it. */
    public List<BigInteger> carryWithout(List<Long> parts, List<BigInteger> carry) {
        BigInteger whole = parts.stream().map(BigInteger::valueOf).reduce(BigInteger.ZERO, BigInteger::add);
        return IntStream.range(0, weights.size())
                .mapToObj(i -> carry.get(i)
                        .subtract(whole.multiply(weights.get(i)))
                        .add(BigInteger.valueOf(parts.get(i)).multiply(total)))
                .toList();
    }

    /**
     * As {@link #divide(long, List)}, for carries that are kept elsewhere, in {@link #FINE} parts of a unit. An owner of
     * several weights is owed all their fractions, and a unit less for each odd unit that they have been given.
     *
     * @param owners one for each weight
     */
    public <K> List<Long> divideOwing(long amount, List<K> owners, ToLongFunction<K> owed) {
        BigInteger whole = BigInteger.valueOf(amount);
        List<BigInteger> fractions = weights.stream()
                .map(weight -> whole.multiply(weight).mod(total).multiply(FINE))
                .toList();
        Map<K, BigInteger> claims = new HashMap<>();
        for (int i = 0; i < owners.size(); i++) {
            K owner = owners.get(i);
            BigInteger earlier = claims.get(owner);
            claims.put(
                    owner,
                    fractions
                            .get(i)
                            .add(
                                    earlier == null
                                            ? BigInteger.valueOf(owed.applyAsLong(owner))
                                                    .multiply(total)
                                            : earlier));
        }
        BigInteger lessAUnit = total.multiply(FINE).negate();
        List<BigInteger> carry = new ArrayList<>(owners.size());
        for (int i = 0; i < owners.size(); i++) {
            carry.add(requireNonNull(claims.get(owners.get(i))).subtract(fractions.get(i)));
            if (fractions.get(i).signum() > 0) {
                claims.merge(owners.get(i), lessAUnit, BigInteger::add);
            }
        }
        return new Proportions(weights.stream().map(FINE::multiply).toList())
                .divide(amount, carry)
                .parts();
    }

    /** How far each part falls short of its exact share of their sum, in {@link #FINE} parts of a unit. They sum to zero. */
    public List<BigInteger> shortfalls(List<Long> parts) {
        BigInteger whole = parts.stream()
                .map(BigInteger::valueOf)
                .reduce(BigInteger.ZERO, BigInteger::add)
                .multiply(FINE);
        List<BigInteger> shortfalls = new ArrayList<>(parts.size());
        BigInteger weightSoFar = BigInteger.ZERO;
        BigInteger exactSoFar = BigInteger.ZERO;
        for (int i = 0; i < weights.size(); i++) {
            weightSoFar = weightSoFar.add(weights.get(i));
            BigInteger exact = whole.multiply(weightSoFar).divide(total).subtract(exactSoFar);
            exactSoFar = exactSoFar.add(exact);
            shortfalls.add(exact.subtract(BigInteger.valueOf(parts.get(i)).multiply(FINE)));
        }
        return shortfalls;
    }

    /** The proportions of an amount of which some fixed parts came off first, and these divided the rest. */
    public Proportions after(List<Long> fixed, long rest) {
        return new Proportions(Stream.concat(
                        fixed.stream().map(units -> BigInteger.valueOf(units).multiply(total)),
                        weights.stream().map(BigInteger.valueOf(rest)::multiply))
                .toList());
    }
}
