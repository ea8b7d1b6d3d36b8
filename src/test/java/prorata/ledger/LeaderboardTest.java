package prorata.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.TestLedger;

@Behaviour
class LeaderboardTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();

    @BeforeAll
    static void rule() {
        LEDGER.admin()
                .post("/rules", "{'name':'all','shares':[{'role':'seller','share':'100%'}]}")
                .expect(201);
    }

    @Test
    void payeesRankByNetEarningsAndTiesShareARank() {
        String refunded = sell("USD", "a", "100", "2020-01-01");
        Stream.of("c", "b").forEach(payee -> sell("USD", payee, "50", "2020-01-01"));
        api.post("/clawbacks", "{'distribution':'" + refunded + "','amount':'70','reason':'r'}")
                .expect(201);

        assertThat(standings("asset=USD&limit=1")).containsExactly("1 b 50.00", "1 c 50.00", "3 a 30.00");
    }

    @Test
    void anyRangeOfDaysIsRightWhateverOrderTheSalesArriveIn() {
        Stream.of("05", "01", "09", "03", "05").forEach(day -> sell("EUR", "a", day, "2020-01-" + day));

        assertThat(standings("asset=EUR")).containsExactly("1 a 23.00");
        assertThat(standings("asset=EUR&from=2020-01-02&to=2020-01-09")).containsExactly("1 a 13.00");
        assertThat(standings("asset=EUR&from=2020-01-06&to=2020-01-09")).isEmpty();
        assertThat(api.get("/revenue?asset=EUR&from=2020-01-03").each("/data", "net"))
                .containsExactly("3.00", "10.00", "9.00");
        assertThat(api.get("/payees/a/earnings?asset=EUR&from=2020-01-03&to=2020-01-09")
                        .each("/data", "amount"))
                .containsExactly("3.00", "5.00", "5.00");
    }

    @Test
    void laterPagesShowTheBoardAsItStoodForTheFirst() {
        Stream.of("4", "3", "2", "1").forEach(amount -> sell("GBP", "p" + amount, amount, "2020-01-01"));
        Answer first = api.get("/leaderboard?asset=GBP&limit=2");
        sell("GBP", "p1", "100", "2020-01-01");
        sell("GBP", "newcomer", "100", "2020-01-01");

        assertThat(first.each("/data", "payee")).containsExactly("p4", "p3");
        assertThat(api.get("/leaderboard?cursor=" + first.at("/next_cursor")).each("/data", "earned"))
                .containsExactly("2.00", "1.00");
    }

    private String sell(String asset, String payee, String amount, String day) {
        return api.post(
                        "/distributions",
                        "{'rule':'all','asset':'" + asset + "','amount':'" + amount + "','roles':{'seller':'" + payee
                                + "'},'occurred_at':'" + day + "T23:59:59Z'}")
                .expect(201)
                .id();
    }

    private List<String> standings(String query) {
        return api.all("/leaderboard?" + query).stream()
                .map(standing -> standing.get("rank").asString() + " "
                        + standing.get("payee").asString() + " "
                        + standing.get("earned").asString())
                .toList();
    }
}
