package prorata.console.rule;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import prorata.platform.value.Times;
import prorata.refusal.Refusal;

/** A length of time as a form has it: a number of hours or of days. */
enum TypedTime {
    HOURS(Duration.ofHours(1), "hours, such as 48 or 0"),
    DAYS(Duration.ofDays(1), "days, such as 90");

    private final BigDecimal seconds;
    private final String example;

    TypedTime(Duration one, String example) {
        this.seconds = BigDecimal.valueOf(one.toSeconds());
        this.example = example;
    }

    Duration parse(String text) {
        if (!text.matches("[0-9]{1,5}(\\.[0-9]{1,6})?")) {
            throw Refusal.malformed(Refusal.quote(text) + " is not a number of " + example + ".");
        }
        return Times.parseDuration(
                "PT" + new BigDecimal(text).multiply(seconds).setScale(0, RoundingMode.HALF_UP) + "S");
    }

    /** Six decimals bring any whole number of seconds back unchanged. */
    String format(Duration time) {
        return BigDecimal.valueOf(time.toSeconds())
                .divide(seconds, 6, RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString();
    }
}
