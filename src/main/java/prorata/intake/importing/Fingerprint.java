package prorata.intake.importing;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashSet;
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
        private final DigestSum meaning = new DigestSum();
        private final DigestSum spelling = new DigestSum();
        private final DigestSum ids = new DigestSum();
        private final DigestSum money = new DigestSum();
        private long paidRows;

        Builder(Layout layout) {
            this.layout = layout;
        }

        void add(TableRow written, RowValues.Digests values, @Nullable SalesRow row) {
            meaning.add(values.meaning().hash());
            spelling.add(values.spelling().hash());
            if (layout.idColumn() != null) {
                ids.add(sha.text(layout.idOf(written)).finish());
            }
            if (row != null && !row.isZero()) {
                Instant time = layout.dateColumn() == null ? null : row.occurredAt();
                paidRows++;
                Hash sale = sha.text(row.asset().code())
                        .text(row.amount())
                        .text(time == null ? null : Times.day(time))
                        .text(row.reference())
                        .text(partiesOf(row))
                        .finish();
                money.add(sale);
                if (distinct.size() < TOO_MANY_FOR_CHANCE) {
                    distinct.add(sale);
                }
            }
        }

        Fingerprint build() {
            boolean telling = distinct.size() == TOO_MANY_FOR_CHANCE
                    || (paidRows > 1 && (layout.dateColumn() != null || layout.referenceColumn() != null));
            return new Fingerprint(
                    meaning.text(),
                    spelling.text(),
                    layout.idColumn() == null ? null : ids.text(),
                    telling ? money.text() : null);
        }

        private static String partiesOf(SalesRow row) {
            String payees = row.roles().payees().toString();
            return row.item() == null
                    ? payees
                    : "[" + payees + ", [" + String.join(", ", row.item().identifiers()) + "]]";
        }
    }

    /** The exact sum of digests' first 128 bits. */
    private static final class DigestSum {
        private long overflow;
        private long high;
        private long low;

        void add(Hash digest) {
            low += digest.low();
            addHigh(digest.high());
            addHigh(Long.compareUnsigned(low, digest.low()) < 0 ? 1 : 0);
        }

        String text() {
            ByteBuffer bytes = ByteBuffer.allocate(3 * Long.BYTES)
                    .putLong(overflow)
                    .putLong(high)
                    .putLong(low);
            return new BigInteger(bytes.array()).toString(Character.MAX_RADIX);
        }

        private void addHigh(long more) {
            high += more;
            overflow += Long.compareUnsigned(high, more) < 0 ? 1 : 0;
        }
    }
}
