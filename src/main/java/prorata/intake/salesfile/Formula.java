package prorata.intake.salesfile;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import prorata.platform.table.TableRow;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** How a row's amount comes from its cells. {@link FormulaParser} makes one from the option amount. */
sealed interface Formula {
    /** @param cells gives the number in a column of the row, or refuses */
    BigDecimal valueOf(TableRow row, IntFunction<BigDecimal> cells);

    /** The formulas that it is made of. */
    default List<Formula> parts() {
        return List.of();
    }

    default Stream<Integer> columns() {
        return parts().stream().flatMap(Formula::columns);
    }

    default boolean hasSum() {
        return parts().stream().anyMatch(Formula::hasSum);
    }

    /** Whether it holds for a row of totals too, which a quantity times a price does not. */
    default boolean appliesToTotals() {
        return parts().stream().allMatch(Formula::appliesToTotals);
    }

    default boolean isConstant() {
        return parts().stream().allMatch(Formula::isConstant);
    }

    /** Whether it has cells, and all of them are empty. */
    default boolean isEmptyIn(TableRow row) {
        return !isConstant() && parts().stream().allMatch(part -> part.isConstant() || part.isEmptyIn(row));
    }

    record Cell(int column) implements Formula {
        @Override
        public BigDecimal valueOf(TableRow row, IntFunction<BigDecimal> cells) {
            return cells.apply(column);
        }

        @Override
        public Stream<Integer> columns() {
            return Stream.of(column);
        }

        @Override
        public boolean hasSum() {
            return false;
        }

        @Override
        public boolean isConstant() {
            return false;
        }

        @Override
        public boolean isEmptyIn(TableRow row) {
            return row.value(column).isEmpty();
        }
    }

    record Constant(BigDecimal value) implements Formula {
        @Override
        public BigDecimal valueOf(TableRow row, IntFunction<BigDecimal> cells) {
            return value;
        }
    }

    /** An empty term is zero. So is a sum whose cells are all empty, lest {@code Gross-0.30} make a refund of nothing. */
    record Sum(List<Formula> parts) implements Formula {
        @Override
        public BigDecimal valueOf(TableRow row, IntFunction<BigDecimal> cells) {
            BigDecimal sum = BigDecimal.ZERO;
            if (!isEmptyIn(row)) {
                for (Formula term : parts) {
                    sum = term.isEmptyIn(row) ? sum : sum.add(term.valueOf(row, cells));
                }
            }
            return sum;
        }

        @Override
        public boolean hasSum() {
            return true;
        }

        @Override
        public boolean appliesToTotals() {
            return parts.stream().allMatch(term -> !term.isConstant() && term.appliesToTotals());
        }
    }

    record Product(List<Formula> parts) implements Formula {
        static Product negating(Formula formula) {
            return new Product(List.of(new Constant(BigDecimal.ONE.negate()), formula));
        }

        @Override
        public BigDecimal valueOf(TableRow row, IntFunction<BigDecimal> cells) {
            BigDecimal product = BigDecimal.ONE;
            int negativeCells = 0;
            for (Formula part : parts) {
                BigDecimal factor = part.valueOf(row, cells);
                if (factor.signum() < 0 && !part.isConstant() && ++negativeCells > 1) {
                    throw new Refusal(
                            Code.INVALID_AMOUNT,
                            "Both factors are negative, which would make a sale of a refund; give only one a minus sign.");
                }
                product = product.multiply(factor);
            }
            return product;
        }

        @Override
        public boolean appliesToTotals() {
            return parts.stream().filter(part -> !part.isConstant()).count() <= 1 && Formula.super.appliesToTotals();
        }
    }
}
