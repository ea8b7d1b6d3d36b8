package prorata.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class PayoutOversightTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);

    @Test
    void eachStepOfAPayoutIsInTheAuditLog() {
        Client clerk = api.as("clerk", "payout");
        String id = clerk.post("/payouts", "{'payee':'" + shop.payeeWith("10.00") + "','asset':'USD'}")
                .id();
        for (String action : List.of("fail", "retry", "complete", "return", "retry", "cancel")) {
            clerk.post("/payouts/" + id + "/" + action).expect(200);
        }

        Answer audit = api.get("/audit?subject=payout:" + id);
        assertThat(audit.each("/data", "action"))
                .containsExactly(
                        "payout.held",
                        "payout.failed",
                        "payout.retried",
                        "payout.completed",
                        "payout.returned",
                        "payout.retried",
                        "payout.cancelled");
        assertThat(audit.each("/data", "principal")).containsOnly("clerk");
    }

    @Test
    void aPayeeSeesNothingThatWasWrittenForOperators() {
        api.post("/adjustments", "{'payee':'ann','asset':'EUR','amount':'30','reason':'secret','memo':'secret'}")
                .expect(201);
        api.send("PATCH", "/payees/ann", "{'metadata':{'risk':'secret'}}").expect(200);
        String run = api.post(
                        "/payout-runs",
                        "{'asset':'EUR','reference':'March','memo':'secret','metadata':{'note':'secret'}}")
                .id();
        String payout = "/payouts/" + api.get("/payouts?run=" + run).at("/data/0/id");
        api.post(payout + "/cancel", "{'reason':'secret'}").expect(200);
        Client ann = api.as("ann", "payee:ann");

        for (String path : List.of("/payouts", payout, payout + "/history", "/payees/ann")) {
            assertThat(api.get(path).body()).contains("secret");
            assertThat(ann.get(path).expect(200).body()).doesNotContain("secret");
        }
        assertThat(ann.get("/payees/ann/statement").expect(200).body()).doesNotContain("secret");
        assertThat(ann.get(payout).at("/reference")).isEqualTo("March");
    }

    @Test
    void aDestinationThatChangedSinceTheLastPaymentIsFlaggedUntilItIsPaid() {
        String payee = shop.payeeWith("30.00");
        String request = "{'payee':'" + payee + "','asset':'USD','amount':'10'}";
        assertThat(api.send("PATCH", "/payees/" + payee, "{'destination':'first'}")
                        .at("/destination_changed"))
                .isEqualTo("false");
        api.post("/payouts/" + api.post("/payouts", request).id() + "/complete").expect(200);

        assertThat(api.send("PATCH", "/payees/" + payee, "{'destination':'second'}")
                        .at("/destination_changed"))
                .isEqualTo("true");
        Answer payout = api.post("/payouts", request);
        assertThat(payout.at("/destination_changed")).isEqualTo("true");
        api.post("/payouts/" + payout.id() + "/complete").expect(200);
        assertThat(api.get("/payees/" + payee).at("/destination_changed")).isEqualTo("false");
    }

    @Test
    void aWrongBalancePausesPayouts() throws SQLException {
        String payee = shop.payeeWith("30.00");
        String report;
        try (Connection connection = LEDGER.connect();
                Statement statement = connection.createStatement()) {
            String change = "UPDATE accounts SET balance = balance + %d WHERE name = 'payees:" + payee + ":available'";
            statement.execute(change.formatted(1));
            report = api.post("/reconciliations").expect(201).id();
            statement.execute(change.formatted(-1));
        }

        String request = "{'payee':'" + payee + "','asset':'USD','amount':'1'}";
        assertThat(api.post("/payouts", request).refused(409, "payouts_paused"))
                .contains("Reconciliation " + report, "0.01");
        assertThat(api.post("/reconciliations").at("/status")).isEqualTo("ok");
        api.post("/payouts", request).refused(409, "payouts_paused");
        api.post("/payouts/resume").expect(200);
        api.post("/payouts", request).expect(201);
    }
}
