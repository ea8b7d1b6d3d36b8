package prorata.operations.monitoring;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class WrongClockTest {
    private static final Duration YEAR = Duration.ofDays(365);

    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);

    @Test
    void businessGoesOnByTheCorrectedClockAndAGaugeSaysThatTheJournalIsAhead() {
        String rule = shop.ruleWith("'hold':'PT1H'", "ann", "100%");
        String payee = shop.payeeWith("5.00");
        String escrow = "/escrows/"
                + api.post(
                                "/escrows",
                                "{'asset':'USD','amount':'5','from':'world','to':'x','expires_at':'"
                                        + LEDGER.clock.instant().plus(YEAR.multipliedBy(2)) + "'}")
                        .id();
        Instant right = LEDGER.clock.instant();
        LEDGER.clock.advance(YEAR);
        api.post("/payouts", "{'payee':'" + payee + "','asset':'USD','method':'worker'}")
                .expect(201);
        String stranded = "/imports/"
                + api.post("/imports?asset=USD&amount=Net&rule=" + rule, "Order,Net\nA,1.00\n")
                        .expect(202)
                        .id();
        LEDGER.clock.set(right);

        Answer sale = shop.sell(rule, "10.00");
        assertThat(List.of(sale.at("/occurred_at"), sale.at("/recorded_at")))
                .containsExactly(right.toString(), right.plus(YEAR).toString());
        assertThat(LEDGER.bean(PrometheusMeterRegistry.class).scrape())
                .contains("prorata_clock_ahead_seconds " + (double) YEAR.toSeconds());

        LEDGER.bean(ClockWatch.class).freeStrandedWork();
        LEDGER.pass(Duration.ZERO);
        LEDGER.pass(Duration.ofHours(1));
        shop.settle();
        assertThat(shop.balances("ann", "pending", "available")).containsExactly("0.00", "11.00");
        assertThat(List.of(api.get(stranded).at("/state"), api.get(escrow).at("/state")))
                .containsExactly("completed", "held");
        api.post("/work/claim").expect(200);
    }
}
