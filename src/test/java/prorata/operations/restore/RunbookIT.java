package prorata.operations.restore;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import prorata.support.Answer;
import prorata.support.Client;
import prorata.support.Jar;
import prorata.support.Postgres;
import prorata.support.Shop;
import tools.jackson.databind.JsonNode;

/** Follows "After a restore" in docs/operations.md, step by step. */
class RunbookIT {
    /** A request as its caller remembers it. */
    private record Sent(String path, String body, String key, Answer answer) {}

    /** A line of the bank's record. */
    private record Payment(String payee, String amount, String fee, String providerKey) {}

    private final List<Sent> sent = new ArrayList<>();
    private final List<Payment> bank = new ArrayList<>();
    private Client api;

    @ParameterizedTest(name = "on PostgreSQL: {0}")
    @ValueSource(booleans = {false, true})
    void theStepsLeaveEveryBalanceAsIfNothingHadBeenLost(boolean onPostgres, @TempDir Path directory) {
        String url = onPostgres ? Postgres.newDatabase() : "";
        Jar jar = new Jar(directory).with("PRORATA_DATABASE_URL", url).with("PRORATA_SNAPSHOT_INTERVAL", "0");
        String intern;
        try (Jar.Running server = jar.start()) {
            api = server.admin();
            intern = api.post("/keys", "{'principal':'intern','scopes':['write']}")
                    .id();
            tradeUntilTheSnapshot();
            server.stop();
        }
        String snapshot = onPostgres
                ? Postgres.copyOf(url)
                : jar.run("backup").expect(0).out().strip();
        List<String> balances;
        try (Jar.Running server = jar.start()) {
            api = server.admin();
            api.send("DELETE", "/keys/" + intern, "").expect(200);
            tradeInTheLostTime();
            balances = balances();
        }

        (onPostgres
                        ? jar.with("PRORATA_DATABASE_URL", snapshot).run("restore", "--in-place")
                        : jar.run("restore", snapshot))
                .expect(0);

        try (Jar.Running server = jar.start()) {
            api = server.admin();
            assertThat(balances()).isNotEqualTo(balances);
            api.post("/payout-runs", "{'asset':'USD'}").refused(409, "payouts_paused");
            jar.run("keys", "revoke", intern).expect(0);
            sendEverythingAgain();
            api.post("/settlements").expect(200);
            bank.forEach(this::record);
            jar.run("verify").expect(0);
            api.post("/payouts/resume").expect(200);

            assertThat(balances()).isEqualTo(balances);
            api.post("/work/claim").expect(204);
            assertThat(api.all("/restores")).hasSize(1);
        }
    }

    /** Leaves a payout of each kind open. */
    private void tradeUntilTheSnapshot() {
        send(
                "/rules",
                "{'name':'shop','hold':'PT0S','shares':" + Shop.shares("ann", "1/3", "bob", "1/3", "cy", "1/3") + "}");
        send("/distributions", Shop.sale("shop", "300.01"));
        send("/transfers", Shop.transfer("world", "buyer", "50.00"));
        api.post("/settlements").expect(200);
        api.post("/payouts", "{'payee':'ann','asset':'USD','amount':'10'}").expect(201);
        api.post("/payouts", "{'payee':'bob','asset':'USD','amount':'20','method':'worker'}")
                .expect(201);
        api.post("/payout-runs/"
                        + api.post("/payout-runs", "{'asset':'USD','minimum':'95'}")
                                .id() + "/export")
                .expect(200);
        api.post("/payout-runs", "{'asset':'USD','fee':'0.50'}").expect(201);
    }

    private void tradeInTheLostTime() {
        String early = sent.get(1).answer().id();
        send("/clawbacks", "{'distribution':'" + early + "','amount':'15','reason':'refund'}");
        paid(api.post("/payouts/1/complete"));
        paid(api.post("/work/" + api.post("/work/claim").at("/token") + "/ack", "{'outcome':'completed'}"));
        payRun("1");
        payRun("2");

        String late = send("/distributions", Shop.sale("shop", "100.00"));
        String dispute = send("/clawbacks", "{'distribution':'" + late + "','amount':'40','reason':'dispute'}");
        send("/clawbacks/" + dispute + "/reversal", "{'reason':'won'}");
        send(
                "/escrows/" + send("/escrows", "{'asset':'USD','amount':'30','from':'buyer','rule':'shop'}")
                        + "/release",
                "{'amount':'20'}");
        send("/credits", "{'payee':'fan','asset':'USD','amount':'9'}");
        send("/distributions", "{'payer':'fan'," + Shop.sale("shop", "4.00").substring(1));
        send("/imports?wait=true&rule=shop&asset=USD&amount=Net", "Order,Net\nA,10.00\nB,-2.50\n");
        String version = send(
                "/rules", "{'name':'shop','hold':'PT0S','shares':" + Shop.shares("ann", "90%", "bob", "10%") + "}");
        send("/rules/" + version + "/activate", "{'reason':'agreed'}");
        send("/distributions", Shop.sale("shop", "50.00"));
        api.post("/settlements").expect(200);
        payRun(api.post("/payout-runs", "{'asset':'USD','fee':'0.25'}").id());
        send("/clawbacks", "{'distribution':'" + late + "','reason':'refund after the payout'}");
    }

    private void sendEverythingAgain() {
        Map<String, String> newIds = new HashMap<>();
        boolean ruleWasChanged = false;
        for (Sent first : sent) {
            String body = withNewIds(first.body(), "'distribution':'", newIds);
            if (first.answer().json().has("occurred_at") && !ruleWasChanged) {
                body = "{'occurred_at':'" + first.answer().at("/occurred_at") + "'," + body.substring(1);
            }
            String path = withNewIds(first.path(), "/", newIds);
            Answer again =
                    api.post(path, body, first.key()).expect(first.answer().status());
            newIds.put(first.answer().id(), again.id());
            ruleWasChanged |= path.endsWith("/activate");
        }
    }

    private static String withNewIds(String text, String before, Map<String, String> newIds) {
        return Pattern.compile("(?<=" + before + ")[0-9]+").matcher(text).replaceAll(id -> newIds.get(id.group()));
    }

    /** The runbook's table. */
    private void record(Payment payment) {
        Optional<JsonNode> known = api.all("/payouts?payee=" + payment.payee()).stream()
                .filter(payout -> payout.get("provider_key").asString().equals(payment.providerKey()))
                .findFirst();
        String state = known.map(payout -> payout.get("state").asString() + " "
                        + payout.get("method").asString())
                .orElse("nothing");
        switch (state) {
            case "held manual" ->
                api.post("/payouts/" + known.get().get("id").asString() + "/complete")
                        .expect(200);
            case "processing run" -> complete(known.get().get("run").asString(), payment.providerKey());
            default -> {
                for (JsonNode held : api.all("/payouts?state=held&payee=" + payment.payee())) {
                    api.post("/payouts/" + held.get("id").asString() + "/cancel")
                            .expect(200);
                }
                api.post(
                                "/payouts",
                                "{'payee':'%s','asset':'USD','amount':'%s','fee':'%s','sent':true}"
                                        .formatted(payment.payee(), payment.amount(), payment.fee()),
                                payment.providerKey())
                        .expect(201);
            }
        }
    }

    private String send(String path, String body) {
        String key = "request-" + sent.size();
        Answer answer = api.post(path, body, key);
        sent.add(new Sent(path, body, key, answer));
        return answer.id();
    }

    private void payRun(String run) {
        api.post("/payout-runs/" + run + "/export").expect(200);
        List<JsonNode> exported = api.all("/payouts?state=processing&run=" + run);
        assertThat(exported).isNotEmpty();
        for (JsonNode payout : exported) {
            complete(run, payout.get("provider_key").asString());
            paid(api.get("/payouts/" + payout.get("id").asString()));
        }
    }

    private void complete(String run, String providerKey) {
        assertThat(api.post(
                                "/payout-runs/" + run + "/results",
                                "{'results':[{'provider_key':'" + providerKey + "','outcome':'completed'}]}")
                        .at("/results/0/status"))
                .isEqualTo("200");
    }

    private void paid(Answer payout) {
        bank.add(new Payment(payout.at("/payee"), payout.at("/amount"), payout.at("/fee"), payout.at("/provider_key")));
    }

    /** Every account that holds something, and every payee's figures, paid_out among them. */
    private List<String> balances() {
        api.post("/settlements").expect(200);
        return Stream.concat(
                        api.all("/accounts").stream()
                                .filter(account ->
                                        !account.at("/balances/USD").asString().equals("0.00"))
                                .map(JsonNode::toString),
                        api.all("/payees").stream().map(payee -> payee.get("id") + " " + payee.get("balances")))
                .toList();
    }
}
