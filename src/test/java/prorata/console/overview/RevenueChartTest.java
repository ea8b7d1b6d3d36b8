package prorata.console.overview;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import prorata.ledger.earning.Revenue;

class RevenueChartTest {
    private static final LocalDate DAY = LocalDate.of(2026, 1, 30);

    @Test
    void barsAreInProportionAndDaysWithoutSalesKeepTheirPlace() {
        RevenueChart chart =
                RevenueChart.of(List.of(day(0, "1500.00", "500.00"), day(2, "750.00", "0.00")), DAY, DAY.plusDays(2));

        assertThat(chart.bars()).extracting(bar -> bar.place().up()).containsExactly(150, 0, 75);
        assertThat(chart.bars()).extracting(bar -> bar.place().down()).containsExactly(50, 0, 0);
        assertThat(chart.gridlines())
                .extracting(RevenueChart.Gridline::label)
                .containsExactly("0", "500", "1k", "1.5k");
        assertThat(chart.net()).isEqualTo("1750.00");
    }

    @Test
    void aLongRangeIsSummedByMonthOrYear() {
        List<Revenue.RevenueDay> days = List.of(day(0, "1.00", "0.00"), day(1, "2.00", "0.00"), day(2, "4.00", "0.00"));

        assertThat(RevenueChart.of(days, DAY, DAY.plusDays(100)).bars())
                .extracting(bar -> bar.earned().toString())
                .containsExactly("3.00", "4.00", "0.00", "0.00", "0.00");
        assertThat(RevenueChart.of(days, DAY, DAY.plusYears(20)).bars()).hasSize(21);
    }

    @Test
    void theSmallestAndLargestAmountsAndRefundsAloneStayInsideTheChart() {
        for (Revenue.RevenueDay day : List.of(
                day(0, "0.0000000001", "0.0000000000"), day(0, "9223372036854775807", "1"), day(0, "0.00", "12.00"))) {
            RevenueChart chart = RevenueChart.of(List.of(day), DAY, DAY);
            RevenueChart.Place place = chart.bars().get(0).place();

            assertThat(place.up()).isLessThanOrEqualTo(chart.baseline());
            assertThat(place.up() + place.down()).isBetween(RevenueChart.HEIGHT / 2, RevenueChart.HEIGHT + 1);
            assertThat(chart.gridlines()).allMatch(line -> line.label().length() <= 7);
        }
    }

    private static Revenue.RevenueDay day(int offset, String earned, String clawedBack) {
        return new Revenue.RevenueDay(
                DAY.plusDays(offset),
                new BigDecimal(earned),
                new BigDecimal(clawedBack),
                new BigDecimal(earned).subtract(new BigDecimal(clawedBack)));
    }
}
