package prorata.money;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;

class ProportionsTest {
    @Property(seed = "1", tries = 500)
    void partsSumToTheAmountAndEachIsWithinOneUnitOfExact(
            @ForAll @LongRange(min = 0) long amount,
            @ForAll @Size(min = 1, max = 12) List<@LongRange(min = 1, max = 1_000_000_007) Long> weights) {
        List<Long> parts = Proportions.ofUnits(weights).divide(amount);

        assertThat(parts.stream().reduce(0L, Math::addExact)).isEqualTo(amount);
        BigInteger total = BigInteger.valueOf(weights.stream().reduce(0L, Long::sum));
        for (int i = 0; i < parts.size(); i++) {
            assertThat(times(parts.get(i), total)
                            .subtract(times(amount, BigInteger.valueOf(weights.get(i))))
                            .abs())
                    .isLessThan(total);
        }
    }

    @Property(seed = "2", tries = 300)
    void withTheCarryNobodyDriftsHoweverManySalesThereAre(
            @ForAll @Size(min = 1, max = 300) List<@LongRange(min = 1, max = 500) Long> sales,
            @ForAll @Size(min = 1, max = 6) List<@LongRange(min = 1, max = 100) Long> weights) {
        Proportions proportions = Proportions.ofUnits(weights);
        long total = weights.stream().reduce(0L, Long::sum);
        List<BigInteger> carry = List.of();
        long[] paid = new long[weights.size()];
        long sold = 0;
        for (long sale : sales) {
            Proportions.Division division = proportions.divide(sale, carry);
            carry = division.carry();
            sold += sale;
            assertThat(division.parts().stream().reduce(0L, Long::sum)).isEqualTo(sale);
            for (int i = 0; i < paid.length; i++) {
                paid[i] += division.parts().get(i);
                long owed = sold * weights.get(i) - paid[i] * total;
                assertThat(carry.get(i)).isEqualTo(owed);
                assertThat(Math.abs(owed)).isLessThan(2 * total);
            }
        }
    }

    @Property(seed = "3", tries = 300)
    void takingBackInAnyInstalmentsNeverOverdrawsAPartAndEndsAtZero(
            @ForAll @Size(min = 1, max = 8) List<@LongRange(min = 1, max = 10_000) Long> parts,
            @ForAll @Size(max = 20) List<@LongRange(min = 1, max = 3_000) Long> instalments) {
        List<Long> remaining = new ArrayList<>(parts);
        long left = parts.stream().reduce(0L, Long::sum);
        for (Iterator<Long> next = instalments.iterator(); left > 0; ) {
            long amount = next.hasNext() ? Math.min(left, next.next()) : left;
            List<Long> taken = Proportions.ofUnits(remaining).divide(amount);
            for (int i = 0; i < taken.size(); i++) {
                assertThat(taken.get(i)).isBetween(0L, remaining.get(i));
                remaining.set(i, remaining.get(i) - taken.get(i));
            }
            left -= amount;
        }
        assertThat(remaining).containsOnly(0L);
    }

    private static BigInteger times(long a, BigInteger b) {
        return BigInteger.valueOf(a).multiply(b);
    }
}
