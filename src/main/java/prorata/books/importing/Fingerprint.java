package prorata.books.importing;

import java.math.BigInteger;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import prorata.books.salesfile.Layout;
import prorata.books.salesfile.Line;
import prorata.books.table.Table;
import prorata.books.table.TableRow;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;
import prorata.platform.value.Sha256;
import prorata.platform.value.Times;
import prorata.refusal.Refusal;

/**
 * Recognises a whole file again, in whatever order its rows are. It catches the mistakes that would give the same sales
 * new identities, which no check of single rows can.
 *
 * @param meaning of all rows' values; {@code spelling} likewise, as in {@link RowValues.Digests}
 * @param ids of the id column, or null if there is none
 * @param money of the amounts, days, references and payees alone, or null if that would be too little to go by
 * @param columns of the headers
 */
record Fingerprint(
        String meaning,
        String spelling,
        @Nullable String ids,
        @Nullable String money,
        String columns) {
    /** With the same columns, fewer rows than this could agree by chance. */
    private static final int TOO_MANY_FOR_CHANCE = 10;

    /** Adds up the rows' digests, so that order does not matter and repeats do. */
    static final class Builder {
        private final Layout layout;
        private final List<String> columns;
        private final Set<Hash> distinct = new HashSet<>();
        private BigInteger meaning = BigInteger.ZERO;
        private BigInteger spelling = BigInteger.ZERO;
        private BigInteger ids = BigInteger.ZERO;
        private BigInteger money = BigInteger.ZERO;
        private long lines;

        Builder(Layout layout, List<String> columns) {
            this.layout = layout;
            this.columns = columns;
        }

        void add(TableRow row, RowValues.Digests values, @Nullable Line line) {
            meaning = plus(meaning, values.meaning().hash());
            spelling = plus(spelling, values.spelling().hash());
            if (layout.idColumn() != null) {
                ids = plus(ids, new Sha256().text(layout.idOf(row)).finish());
            }
            if (line != null && line.amount().signum() != 0) {
                Instant time = line.occurredAt();
                lines++;
                Hash sale = new Sha256()
                        .text(line.asset().code())
                        .text(line.amount())
                        .text(time == null ? null : Times.day(time))
                        .text(line.reference())
                        .text(line.roles().payees())
                        .finish();
                money = plus(money, sale);
                if (distinct.size() < TOO_MANY_FOR_CHANCE) {
                    distinct.add(sale);
                }
            }
        }

        Fingerprint build() {
            boolean telling = distinct.size() == TOO_MANY_FOR_CHANCE
                    || (lines > 1 && (layout.dateColumn() != null || layout.referenceColumn() != null));
            return new Fingerprint(
                    text(meaning),
                    text(spelling),
                    layout.idColumn() == null ? null : text(ids),
                    telling ? text(money) : null,
                    text(plus(BigInteger.ZERO, new Sha256().text(columns).finish())));
        }

        private static BigInteger plus(BigInteger sum, Hash hash) {
            return sum.add(new BigInteger(1, hash.bytes(), 0, 16));
        }

        private static String text(BigInteger sum) {
            return sum.toString(Character.MAX_RADIX);
        }
    }

    /** Refuses a file that an earlier import has posted, or is posting, under other identities. */
    static void requireNoTwin(FileCheck.Checked checked, List<ImportTable.Stored> similar) {
        Plan plan = checked.plan();
        for (ImportTable.Stored earlier : plan.batches() == 0 ? List.<ImportTable.Stored>of() : similar) {
            Tally tally = earlier.tally();
            if (earlier.state() == Import.ImportState.RUNNING
                    || tally.distributed() + tally.refunded() + tally.alreadyImported() > 0) {
                compare(plan, checked.tally().alreadyImported() > 0, earlier.plan(), earlier.id());
            }
        }
    }

    private static void compare(Plan plan, boolean partlyKnown, Plan earlier, Id id) {
        Fingerprint own = plan.fingerprint();
        Fingerprint other = earlier.fingerprint();
        boolean many = plan.rows() >= TOO_MANY_FOR_CHANCE;
        boolean sameFeed = Objects.equals(plan.feed(), earlier.feed());
        if (own.meaning.equals(other.meaning) || own.spelling.equals(other.spelling)) {
            if (!sameFeed) {
                throw Table.invalid("This file was already imported "
                        + (earlier.feed() == null ? "with no feed" : "under the feed " + Refusal.quote(earlier.feed()))
                        + " (import " + id + "), and another feed would post it twice. Use the same feed.");
            }
            if (!Objects.equals(own.ids, other.ids)) {
                throw Table.invalid("This file was already imported with other ids (import " + id
                        + "), and these would post it twice. Give the option id as then, and use the original export.");
            }
        } else if (sameFeed
                && ((own.ids == null || other.ids == null)
                        ? partlyKnown || !own.columns.equals(other.columns) || many
                        : !own.ids.equals(other.ids) && many)) {
            throw Table.invalid(
                    "This file has the same amounts, days, references and payees as import " + id
                            + ", but other columns or values, so it looks like an edited copy that would be posted twice."
                            + " Use the original export; or, if these really are other sales, give the option date or reference to tell them apart, or a feed of their own.");
        }
    }
}
