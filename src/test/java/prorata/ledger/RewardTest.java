package prorata.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class RewardTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);

    @Test
    void aPoolIsDividedExactlyOnceForEachProgramAndPeriodIntoOrdinaryEarnings() {
        String body =
                reward("equal", "USD", "100000.01", Stream.of("a", "b", "c").map(payee -> score(payee, "1.5")));
        assertThat(api.post("/rewards?dry_run=true", body).each("/parts", "amount"))
                .containsExactly("33333.34", "33333.34", "33333.33");

        assertThat(api.post("/rewards", body).expect(201).at("/state")).isEqualTo("completed");
        api.post("/rewards", body).refused(422, "already_rewarded");
        LEDGER.pass(Duration.ofDays(2));
        shop.settle();
        assertThat(Stream.of("a", "b", "c").map(payee -> shop.balance(payee, "available")))
                .containsExactly("33333.34", "33333.34", "33333.33");
        assertThat(api.get("/payees/c/earnings").at("/data/0/kind")).isEqualTo("reward");
    }

    @Test
    void aRewardThatBrokeOffHasItsPoolReservedAndIsFinishedByTheWorkers() throws SQLException {
        String body = reward("broken", "EUR", "200", IntStream.range(0, 200).mapToObj(i -> score("p" + i, "1")));
        Sabotage.refuseInserts(
                LEDGER,
                "earnings",
                "NEW.payee = 'p120'",
                () -> api.post("/rewards", body, "broken").expect(500));
        Answer broken = api.get("/rewards?program=broken");
        assertThat(List.of(broken.at("/data/0/state"), broken.at("/data/0/paid")))
                .containsExactly("paying", "100.00");
        assertThat(api.get("/accounts/rewards:" + broken.at("/data/0/id")).at("/balances/EUR"))
                .isEqualTo("100.00");

        LEDGER.pass(Duration.ofSeconds(5));
        assertThat(api.post("/rewards", body, "broken").at("/state")).isEqualTo("completed");
        assertThat(api.all("/leaderboard?asset=EUR"))
                .map(standing -> standing.get("earned").asString())
                .hasSize(200)
                .containsOnly("1.00");
    }

    @Test
    void aPoolThatWouldOverflowLaterIsRefusedBeforeItIsReserved() {
        api.post("/adjustments", "{'payee':'rich','asset':'JPY','amount':'9223372036854775700','reason':'r'}")
                .expect(201);
        String head = shop.head();

        api.post(
                        "/rewards",
                        reward("overflow", "JPY", "200", IntStream.range(0, 200).mapToObj(i -> score("p" + i, "1"))))
                .refused(422, "amount_overflow");
        assertThat(shop.head()).isEqualTo(head);
    }

    @Test
    void scoresThatCannotDivideAPoolAreRefused() {
        api.post("/rewards", reward("bad", "USD", "1", Stream.of(score("a", "0"))))
                .refused(422, "invalid_amount");
        api.post("/rewards", reward("bad", "USD", "1", Stream.of(score("a", "-1"))))
                .refused(422, "invalid_amount");
        api.post("/rewards", reward("bad", "USD", "1", Stream.of(score("a", "1"), score("a", "2"))))
                .refused(400, "malformed");
        api.post(
                        "/rewards",
                        reward(
                                "bad",
                                "USD",
                                "1",
                                IntStream.rangeClosed(0, 100_000).mapToObj(i -> score("p" + i, "1"))))
                .refused(400, "malformed");
    }

    private static String score(String payee, String score) {
        return "{'payee':'" + payee + "','score':" + score + "}";
    }

    private static String reward(String program, String asset, String amount, Stream<String> scores) {
        return "{'program':'" + program + "','period':'2026-11','asset':'" + asset + "','amount':'" + amount
                + "','scores':" + scores.toList() + "}";
    }
}
