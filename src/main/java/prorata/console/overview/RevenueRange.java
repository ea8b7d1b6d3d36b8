package prorata.console.overview;

import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.ledger.earning.Revenue.RevenueDay;

/** How far back the overview's chart goes. Its methods take all days that have revenue, oldest first. */
enum RevenueRange {
    MONTH("30 days"),
    QUARTER("90 days"),
    YEAR("12 months"),
    ALL("All");

    private final String label;

    RevenueRange(String label) {
        this.label = label;
    }

    /** Ninety days, unless the ledger is younger than thirty, or holds only older history. */
    static RevenueRange fitting(List<RevenueDay> days, LocalDate today) {
        if (MONTH.within(days, today).size() == days.size()) {
            return MONTH;
        }
        return QUARTER.within(days, today).isEmpty() ? ALL : QUARTER;
    }

    public String label() {
        return label;
    }

    /** Null if there was no revenue in this range. */
    @Nullable
    RevenueChart chart(List<RevenueDay> days, LocalDate today) {
        List<RevenueDay> shown = within(days, today);
        if (shown.isEmpty()) {
            return null;
        }
        return this == ALL
                ? RevenueChart.of(
                        shown, shown.get(0).day(), shown.get(shown.size() - 1).day())
                : RevenueChart.of(shown, firstDay(today), today);
    }

    private List<RevenueDay> within(List<RevenueDay> days, LocalDate today) {
        return days.stream()
                .filter(day ->
                        !day.day().isBefore(firstDay(today)) && !day.day().isAfter(today))
                .toList();
    }

    private LocalDate firstDay(LocalDate today) {
        return switch (this) {
            case MONTH -> today.minusDays(29);
            case QUARTER -> today.minusDays(89);
            case YEAR -> today.minusMonths(11).withDayOfMonth(1);
            case ALL -> LocalDate.MIN;
        };
    }
}
