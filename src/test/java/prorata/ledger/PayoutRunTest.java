package prorata.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class PayoutRunTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();

    @Test
    void aRunHoldsEveryEligiblePayeeExportsOnceAndTakesResultsInBulk() {
        fund("EUR", 120);
        api.post("/adjustments", "{'payee':'too little','asset':'EUR','amount':'4.99','reason':'r'}")
                .expect(201);
        api.send("PATCH", "/payees/EUR-000", "{'frozen':true}").expect(200);
        api.send("PATCH", "/payees/EUR-001", "{'name':'=1+1, Ltd','destination':'+44 20 7946 0000'}")
                .expect(200);
        String request = "{'asset':'EUR','minimum':'5','fee':'0.25'}";
        assertThat(api.post("/payout-runs?dry_run=true", request).expect(200).at("/amount"))
                .isEqualTo("1190.00");

        Answer run = api.post("/payout-runs", request, "december").expect(201);
        assertThat(List.of(run.at("/state"), run.at("/payouts"), run.at("/amount")))
                .containsExactly("held", "119", "1190.00");
        assertThat(api.post("/payout-runs", request, "december").body()).isEqualTo(run.body());
        api.post("/work/claim").expect(204);
        List<String> payouts = api.all("/payouts?run=" + run.id()).stream()
                .map(payout -> payout.get("id").asString())
                .toList();
        assertThat(results(run, payouts.subList(0, 1), "completed").at("/results/0/code"))
                .isEqualTo("invalid_state");
        api.post("/payouts/" + payouts.get(118) + "/cancel").expect(200);
        api.send("PATCH", "/payees/EUR-118", "{'frozen':true}").expect(200);

        String file = export(run);
        assertThat(file.lines())
                .hasSize(118)
                .element(1)
                .asString()
                .contains(",EUR-001,\"'=1+1, Ltd\",+44 20 7946 0000,9.75,EUR,");
        assertThat(export(run)).isEqualTo(file);
        api.post("/payouts/" + payouts.get(0) + "/cancel").refused(409, "invalid_state");
        api.post("/payouts/" + payouts.get(0) + "/complete").refused(409, "invalid_state");

        assertThat(results(run, payouts.subList(0, 116), "completed").each("/results", "status"))
                .containsOnly("200");
        assertThat(results(run, payouts.subList(0, 1), "completed").at("/results/0/replayed"))
                .isEqualTo("true");
        assertThat(results(run, payouts.subList(0, 1), "failed").at("/results/0/status"))
                .isEqualTo("409");
        assertThat(export(run).lines()).hasSize(2);
        LEDGER.pass(Duration.ofDays(1));
        assertThat(api.get("/payouts/" + payouts.get(116)).at("/state")).isEqualTo("needs_review");
        results(run, payouts.subList(116, 117), "failed");
        assertThat(api.get("/payout-runs/" + run.id()).at("/state")).isEqualTo("completed");
        assertThat(api.get("/accounts/world:payouts").at("/balances/EUR")).isEqualTo("1131.00");

        assertThat(api.post("/payouts/" + payouts.get(116) + "/retry").at("/method"))
                .isEqualTo("manual");
        assertThat(export(run).lines()).hasSize(1);
        assertThat(api.get("/payouts/" + payouts.get(116)).at("/state")).isEqualTo("held");
        assertThat(results(run, payouts.subList(116, 117), "completed").at("/results/0/status"))
                .isEqualTo("409");
    }

    @Test
    void aRunThatBrokeOffIsFinishedByTheWorkers() throws SQLException {
        fund("GBP", 120);
        Sabotage.refuseInserts(
                LEDGER,
                "payouts",
                "NEW.payee = 'GBP-070'",
                () -> api.post("/payout-runs", "{'asset':'GBP'}").expect(500));
        Answer broken = api.get("/payout-runs?order=desc");
        assertThat(broken.at("/data/0/state")).isEqualTo("holding");
        api.post("/payout-runs/" + broken.at("/data/0/id") + "/export").refused(409, "invalid_state");

        LEDGER.pass(Duration.ofSeconds(5));
        Answer run = api.get("/payout-runs/" + broken.at("/data/0/id"));
        assertThat(List.of(run.at("/state"), run.at("/payouts"), run.at("/amount")))
                .containsExactly("held", "120", "1200.00");
    }

    private void fund(String asset, int payees) {
        List<String> scores = IntStream.range(0, payees)
                .mapToObj(i -> "{'payee':'%s-%03d','score':1}".formatted(asset, i))
                .toList();
        api.post(
                        "/rewards",
                        "{'program':'" + asset + "','period':'1','hold':'PT0S','asset':'" + asset + "','amount':"
                                + 10 * payees + ",'scores':" + scores + "}")
                .expect(201);
        new Shop(api).settle();
    }

    private String export(Answer run) {
        return api.post("/payout-runs/" + run.id() + "/export").expect(200).body();
    }

    private Answer results(Answer run, List<String> payouts, String outcome) {
        return api.post(
                        "/payout-runs/" + run.id() + "/results",
                        "{'results':"
                                + payouts.stream()
                                        .map(id -> "{'payout':'" + id + "','outcome':'" + outcome + "'}")
                                        .toList()
                                + "}")
                .expect(200);
    }
}
