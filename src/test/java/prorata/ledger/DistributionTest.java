package prorata.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static prorata.support.Shop.sale;
import static prorata.support.Shop.unique;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class DistributionTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);
    private final String a = unique("a");
    private final String b = unique("b");

    @ParameterizedTest
    @CsvSource({
        "2.50, 50%, 45%, 5%, 1.25, 1.13, 0.12",
        "0.03, 5%, 70%, 25%, 0.00, 0.02, 0.01",
        "1.00, 1/3, 1/3, 1/3, 0.34, 0.33, 0.33",
        "81.92, 1/8192, 4095/8192, 50%, 0.01, 40.95, 40.96",
        "90000000000000.00, 70%, 29%, 1%, 63000000000000.00, 26100000000000.00, 900000000000.00"
    })
    void aSplitMakesAndLosesNoCent(
            String amount, String first, String second, String third, String toFirst, String toSecond, String toThird) {
        assertThat(shop.sell(shop.rule(a, first, b, second, "c", third), amount).each("/parts", "amount"))
                .containsExactly(toFirst, toSecond, toThird);
    }

    @Test
    void smallSharesDoNotVanish() {
        String[] shares = Stream.concat(
                        Stream.of(a, "90%"),
                        IntStream.range(0, 100).boxed().flatMap(i -> Stream.of("small-" + i, "0.1%")))
                .toArray(String[]::new);
        List<String> parts = shop.sell(shop.rule(shares), "9.99").each("/parts", "amount");

        assertThat(parts.get(0)).isEqualTo("8.99");
        assertThat(parts.subList(1, 101)).containsOnly("0.01");
    }

    @Test
    void aPageOfSalesWithManyPartsEndsEarlyAndTheNextGoesOn() {
        String rule = shop.rule(IntStream.range(0, 250)
                .boxed()
                .flatMap(i -> Stream.of("member-" + i, "0.4%"))
                .toArray(String[]::new));
        List<String> items = IntStream.range(0, 81)
                .mapToObj(i -> "{'idempotency_key':'" + rule + ":" + i + "','reference':'" + rule + "',"
                        + sale(rule, "250").substring(1))
                .toList();
        api.post("/distributions/batch", "{'items':" + items + "}").expect(200);

        for (String list : List.of("/distributions?limit=1000&rule=" + rule, "/entries?limit=1000&reference=" + rule)) {
            assertThat(api.get(list).each("/data", "id")).hasSize(62);
            assertThat(api.all(list)).hasSize(81);
        }
    }

    @ParameterizedTest
    @CsvSource({"carry, 5.00, 5.00", "largest_remainder, 10.00, 0.00"})
    void withTheCarryNobodyKeepsLosingTheOddCent(String rounding, String toFirst, String toSecond) {
        String rule = shop.ruleWith("'rounding':'" + rounding + "'", a, "50%", b, "50%");
        List<String> items = IntStream.range(0, 1000)
                .mapToObj(i -> "{'idempotency_key':'" + rule + ":" + i + "',"
                        + sale(rule, "0.01").substring(1))
                .toList();
        api.post("/distributions/batch", "{'items':" + items + "}").expect(200);

        assertThat(shop.balance(a, "pending")).isEqualTo(toFirst);
        assertThat(api.get("/payees/" + b).json().at("/balances/USD/pending").asString("0.00"))
                .isEqualTo(toSecond);
    }

    @Test
    void feesComeOffFirstInTheirOwnAssetAndAreCappedAtTheSale() {
        String rule = shop.ruleWith(
                "'fees':[{'payee':'f','asset':'USD','amount':'0.30'},{'payee':'g','asset':'USD','amount':'0.10'},{'payee':'h','asset':'EUR','amount':'9'}]",
                a,
                "100%");

        assertThat(shop.sell(rule, "1.00").each("/parts", "amount")).containsExactly("0.30", "0.10", "0.60");
        assertThat(shop.sell(rule, "0.35").each("/parts", "amount")).containsExactly("0.30", "0.05", "0.00");
    }

    @Test
    void anEmptyRoleGoesToItsFallbackAndWithoutOneTheSaleIsRefused() {
        api.post(
                        "/rules",
                        "{'name':'roles','shares':[{'role':'seller','share':'90%'},{'role':'referrer','fallback':'house','share':'10%'}]}")
                .expect(201);
        Function<String, Answer> sell = roles ->
                api.post("/distributions", "{'rule':'roles','asset':'USD','amount':'1','roles':" + roles + "}");

        assertThat(sell.apply("{'seller':'s','referrer':'r'}").each("/parts", "payee"))
                .containsExactly("s", "r");
        assertThat(sell.apply("{'seller':'s','referrer':null}").each("/parts", "payee"))
                .containsExactly("s", "house");
        assertThat(sell.apply("{'seller':' '}").refused(422, "missing_role")).contains("seller");
        assertThat(sell.apply("{'seller':'s','referer':'r'}").refused(422, "unknown_role"))
                .contains("referer", "referrer");
        api.post("/distributions", sale("no such rule", "1")).refused(422, "unknown_rule");
    }

    @Test
    void settlementWaitsForTheHoldAndGoesFiftyAtATime() {
        LEDGER.clock.advance(Duration.ofDays(3));
        shop.settle();
        String rule = shop.ruleWith("'hold':'PT1H'", a, "50%", b, "50%");
        IntStream.range(0, 60).forEach(i -> shop.sell(rule, "1.00"));
        LEDGER.clock.advance(Duration.ofSeconds(1));
        shop.sell(rule, "1.00");
        LEDGER.clock.advance(Duration.ofMinutes(60).minusSeconds(1));

        Answer settled = api.post("/settlements", "", "settle-once");
        assertThat(List.of(settled.at("/settled"), settled.at("/batches"), settled.at("/more")))
                .containsExactly("120", "3", "false");
        assertThat(settled.at("/principal")).isEqualTo("admin");
        assertThat(Instant.parse(settled.at("/created_at"))).isEqualTo(LEDGER.clock.instant());
        assertThat(List.of(shop.balance(a, "available"), shop.balance(a, "pending")))
                .containsExactly("30.00", "0.50");
        LEDGER.clock.advance(Duration.ofSeconds(1));
        assertThat(api.post("/settlements", "", "settle-once").body()).isEqualTo(settled.body());
        assertThat(api.all("/payees/" + a + "/earnings?limit=7"))
                .map(earning -> earning.get("state").asString())
                .hasSize(61)
                .containsOnlyOnce("pending");
    }

    @Test
    void theScheduleSettlesWithoutBeingAsked() {
        try (TestLedger live =
                new TestLedger().with("PRORATA_SETTLEMENT_INTERVAL", "50ms").start()) {
            Shop running = new Shop(live.admin());
            running.sell(running.rule(a, "100%"), "1.00");
            await().atMost(Duration.ofMinutes(1))
                    .untilAsserted(
                            () -> assertThat(running.balance(a, "available")).isEqualTo("1.00"));
        }
    }

    @Test
    void earningsUpToTheLargestAmountSettleAndOneMoreIsRefusedWhole() {
        String rule = shop.rule(a, "100%");
        api.post("/distributions", sale(rule, "9223372036854775807").replace("USD", "JPY"))
                .expect(201);
        String head = shop.head();

        api.post(
                        "/distributions",
                        "{'rule':'" + shop.rule(b, "100%") + "','asset':'JPY','amount':1,'source':'world:other'}")
                .refused(422, "amount_overflow");
        assertThat(shop.head()).isEqualTo(head);
        shop.settle();
        assertThat(api.get("/leaderboard?asset=JPY").each("/data", "earned")).containsExactly("9223372036854775807");
    }
}
