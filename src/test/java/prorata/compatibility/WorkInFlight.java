package prorata.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import prorata.support.Answer;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;
import tools.jackson.databind.JsonNode;

/** Takes up the released ledger where it was left. Each payee with a payout is named for the state that it was in. */
record WorkInFlight(TestLedger ledger, Client api) {
    WorkInFlight(TestLedger ledger) {
        this(ledger, ledger.admin());
    }

    /** An import that is running and one that broke off while staging, a reward that is paying and a run that is holding. */
    void finishLongWork() {
        for (int minute = 0; minute < 15; minute++) {
            ledger.pass(Duration.ofMinutes(1));
        }
        assertThat(Stream.of("/imports/8", "/imports/9", "/rewards/2", "/payout-runs/4")
                        .map(this::stateOf))
                .containsExactly("completed", "abandoned", "completed", "held");
        assertThat(api.get("/imports/8").at("/totals/AUD/net")).isEqualTo("1480.00");
    }

    void finishAll() {
        finishLongWork();
        finishWorkersPayouts();
        finishRuns();
        api.post("/payouts/" + payoutOf("manual-failed").get("id").asString() + "/retry")
                .expect(200);
        for (String payee : List.of("manual-held", "manual-failed", "failed-retried", "run-retried", "worker-review")) {
            api.post("/payouts/" + payoutOf(payee).get("id").asString() + "/complete")
                    .expect(200);
        }
        tradeOn();

        assertThat(balances()).isEqualTo(Release.text("final-balances.txt"));
        assertThat(api.all("/workflows?parked=true")).isEmpty();
        Answer reconciliation = api.post("/reconciliations").expect(201);
        assertThat(reconciliation.at("/status")).as(reconciliation.body()).isEqualTo("ok");
    }

    private void finishWorkersPayouts() {
        Client worker = Release.client(ledger, "robot");
        String completed = "{'outcome':'completed'}";
        worker.post("/work/" + Release.NOTES.lease() + "/ack", completed).expect(200);
        for (int i = 0; i < 2; i++) {
            Answer lease = worker.post("/work/claim").expect(200);
            assertThat(lease.at("/provider_key"))
                    .isEqualTo(payoutOf(lease.at("/payout/payee"))
                            .get("provider_key")
                            .asString());
            worker.post("/work/" + lease.at("/token") + "/ack", completed).expect(200);
        }
        worker.post("/work/claim").expect(204);
    }

    /** They were left exported, held and holding. */
    private void finishRuns() {
        assertThat(export("2"))
                .contains(payoutOf("run-exported").get("provider_key").asString());
        assertThat(export("3"))
                .contains(payoutOf("run-held").get("provider_key").asString());
        assertThat(export("4")).contains("early-in-run", "run-holding");
        for (String run : List.of("2", "3", "4")) {
            String results = api.all("/payouts?state=processing&run=" + run).stream()
                    .map(payout -> "{'payout':'" + payout.get("id").asString() + "','outcome':'completed'}")
                    .collect(Collectors.joining(",", "{'results':[", "]}"));
            api.post("/payout-runs/" + run + "/results", results).expect(200);
            assertThat(stateOf("/payout-runs/" + run)).isEqualTo("completed");
        }
    }

    /** Meets a held escrow, a carry, a debt and a sale refunded in part; then lets every timer and hold run out. */
    private void tradeOn() {
        api.post("/escrows/5/release").expect(200);
        new Shop(api).sell("thirds", "0.02");
        api.post("/distributions", "{'rule':'direct','asset':'USD','amount':'10.00','roles':{'seller':'debtor'}}")
                .expect(201);
        String sale = api.get("/distributions?reference=order-1").at("/data/0/id");
        assertThat(api.post("/clawbacks", "{'distribution':'" + sale + "','reason':'Returned'}")
                        .expect(201)
                        .at("/amount"))
                .isEqualTo("90.90");
        Release.client(ledger, "ben").post("/rules/8/approve").expect(200);

        ledger.pass(Duration.ofDays(4));
        api.post("/settlements").expect(200);
        assertThat(Stream.of("/escrows/4", "/rules/5", "/rules/7", "/rules/8").map(this::stateOf))
                .containsExactly("expired", "superseded", "active", "active");
    }

    /** Every balance that is not zero. The reward's 52 payees, who each end with 10 points, are only counted. */
    private String balances() {
        List<String> lines = api.all("/accounts?limit=1000").stream()
                .flatMap(account -> account.get("balances")
                        .propertyStream()
                        .filter(balance -> !balance.getValue().asString().matches("[0.]+"))
                        .map(balance -> account.get("name").asString() + " "
                                + balance.getValue().asString() + " " + balance.getKey() + "\n"))
                .toList();
        String fan = "payees:fan-\\d+:available 10 PTS\n";
        assertThat(lines).filteredOn(line -> line.matches(fan)).hasSize(52);
        return lines.stream().filter(line -> !line.matches(fan)).collect(Collectors.joining());
    }

    private String export(String run) {
        return api.post("/payout-runs/" + run + "/export").expect(200).body();
    }

    private String stateOf(String path) {
        return api.get(path).expect(200).at("/state");
    }

    /** As the release described it. */
    private static JsonNode payoutOf(String payee) {
        return Release.readings().stream()
                .filter(reading -> reading.path().startsWith("/payouts?"))
                .flatMap(reading -> reading.json().get("data").valueStream())
                .filter(payout -> payout.get("payee").asString().equals(payee))
                .findFirst()
                .orElseThrow();
    }
}
