package prorata.intake.importing;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import java.math.BigInteger;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.Layout;
import prorata.intake.salesfile.SalesRow;
import prorata.platform.table.TableRow;
import prorata.platform.value.Hash;
import prorata.platform.value.Sha256;
import prorata.platform.value.Times;

/**
 * Digests of a whole file, in whatever order its rows are, by which {@link RepeatedFiles} knows it again.
 *
 * @param meaning of all rows' values; {@code spelling} likewise, as in {@link RowValues.Digests}
 * @param ids of the id column, or null if there is none
 * @param money of the amounts, days, references, payees and items alone, or null if that would be too little to go by
 */
@JsonIgnoreProperties({"columns", "has_days_and_references"}) // Stored plans may have these.
record Fingerprint(
        String meaning,
        String spelling,
        @Nullable String ids,
        @Nullable String money) {
    /** Fewer rows than this could agree by chance. */
    static final int TOO_MANY_FOR_CHANCE = 10;

    boolean hasValuesOf(Fingerprint other) {
        return meaning.equals(other.meaning) || spelling.equals(other.spelling);
    }

    /** Adds up the rows' digests, so that order does not matter and repeats do. */
    static final class Builder {
        private final Layout layout;
        private final Sha256 sha = new Sha256();

        private final Set<Hash> distinct = new HashSet<>();
        private BigInteger meaning = BigInteger.ZERO;
        private BigInteger spelling = BigInteger.ZERO;
        private BigInteger ids = BigInteger.ZERO;
        private BigInteger money = BigInteger.ZERO;
        private long paidRows;

        Builder(Layout layout) {
            this.layout = layout;
        }

        void add(TableRow written, RowValues.Digests values, @Nullable SalesRow row) {
            meaning = plus(meaning, values.meaning().hash());
            spelling = plus(spelling, values.spelling().hash());
            if (layout.idColumn() != null) {
                ids = plus(ids, sha.text(layout.idOf(written)).finish());
            }
            if (row != null && !row.isZero()) {
                Instant time = layout.dateColumn() == null ? null : row.occurredAt();
                paidRows++;
                Hash sale = sha.text(row.asset().code())
                        .text(row.amount())
                        .text(time == null ? null : Times.day(time))
                        .text(row.reference())
                        .text(
                                row.item() == null
                                        ? row.roles().payees()
                                        : List.of(
                                                row.roles().payees(), row.item().identifiers()))
                        .finish();
                money = plus(money, sale);
                if (distinct.size() < TOO_MANY_FOR_CHANCE) {
                    distinct.add(sale);
                }
            }
        }

        Fingerprint build() {
            boolean telling = distinct.size() == TOO_MANY_FOR_CHANCE
                    || (paidRows > 1 && (layout.dateColumn() != null || layout.referenceColumn() != null));
            return new Fingerprint(
                    text(meaning),
                    text(spelling),
                    layout.idColumn() == null ? null : text(ids),
                    telling ? text(money) : null);
        }

        private static BigInteger plus(BigInteger sum, Hash hash) {
            return sum.add(new BigInteger(1, hash.bytes(), 0, 16));
        }

        private static String text(BigInteger sum) {
            return sum.toString(Character.MAX_RADIX);
        }
    }
}
