package prorata.intake.salesfile;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.platform.table.Header;
import prorata.platform.table.TableRow;

/** Which rows are taken, and which of those are refunds: the options where and refund_when, and a preset's kinds. */
final class RowChoice {
    private record Filter(int column, Condition condition) {
        static Filter of(Header header, String option, Condition condition) {
            return new Filter(header.require(option, condition.column()), condition);
        }

        boolean admits(TableRow row) {
            return condition.admits(row.value(column));
        }
    }

    private final List<Filter> filters;
    private final @Nullable Filter refunds;
    private final int kind;
    private final Preset.@Nullable Kinds kinds;
    private final boolean choosesByKind;

    RowChoice(Header header, FileOptions options, @Nullable Preset preset, int kind) {
        List<Filter> given = options.where().stream()
                .map(condition -> Filter.of(header, "where", condition))
                .toList();
        List<String> usual = preset == null || preset.where() == null ? List.of() : preset.where();
        this.filters = Stream.concat(
                        given.stream(),
                        usual.stream()
                                .map(Condition::parse)
                                .filter(condition -> header.has(condition.column()))
                                .map(condition -> Filter.of(header, "where", condition))
                                .filter(filter -> !listsValuesOf(filter.column(), given)))
                .toList();
        this.refunds = options.refundWhen() == null ? null : Filter.of(header, "refund_when", options.refundWhen());
        this.kind = kind;
        this.kinds = preset == null ? null : preset.kinds();
        this.choosesByKind = !listsValuesOf(kind, given);
    }

    Stream<Integer> columns() {
        return Stream.concat(
                Stream.of(kind),
                Stream.concat(filters.stream(), Stream.ofNullable(refunds)).map(Filter::column));
    }

    boolean meetsConditions(TableRow row) {
        return columnFilteredBy(row) == Header.NONE;
    }

    /** The column for whose value the row is left out, or {@link Header#NONE} if it is taken. */
    int columnAgainst(TableRow row) {
        int filtered = columnFilteredBy(row);
        if (filtered != Header.NONE) {
            return filtered;
        }
        String value = row.value(kind);
        return kinds == null || !choosesByKind || kinds.isSale(value) || kinds.isRefund(value) ? Header.NONE : kind;
    }

    BigDecimal signed(TableRow row, BigDecimal amount) {
        return refunds != null && refunds.admits(row) ? amount.abs().negate() : amount;
    }

    /** A provider lists the account's purchases under the same kinds as its sales, with the other sign. */
    boolean isOwnPurchase(TableRow row, BigDecimal amount) {
        String value = row.value(kind);
        return kinds != null
                && choosesByKind
                && amount.signum() != 0
                && !(amount.signum() > 0 ? kinds.isSale(value) : kinds.isRefund(value));
    }

    boolean isFee(TableRow row) {
        return kinds != null && kinds.isFee(row.value(kind));
    }

    private int columnFilteredBy(TableRow row) {
        for (Filter filter : filters) {
            if (!filter.admits(row)) {
                return filter.column();
            }
        }
        return Header.NONE;
    }

    /** Listing the values to take of a column replaces the preset's own choice by that column. */
    private static boolean listsValuesOf(int column, List<Filter> given) {
        return given.stream().anyMatch(filter -> !filter.condition().negated() && filter.column() == column);
    }
}
