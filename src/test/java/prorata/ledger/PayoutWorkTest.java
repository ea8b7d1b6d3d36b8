package prorata.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;
import prorata.support.Together;

@Behaviour
class PayoutWorkTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled().with("PRORATA_PAYOUT_ATTEMPTS", "3");

    private final Client api = LEDGER.admin();
    private final Client worker = api.as("worker", "work");
    private final Shop shop = new Shop(api);
    private final String payee = shop.payeeWith("10.00");
    private final String id = api.post("/payouts", "{'payee':'" + payee + "','asset':'USD','method':'worker'}")
            .expect(201)
            .id();

    @AfterEach
    void nothingIsLeftToClaim() {
        LEDGER.pass(Duration.ofDays(2));
        claim().expect(204);
    }

    @Test
    void oneWorkerWinsTheClaimAndOnlyItsAckEndsThePayout() {
        api.post("/payouts/" + id + "/complete").refused(409, "invalid_state");
        List<Answer> claims = Together.run(10, i -> claim());
        assertThat(claims).extracting(Answer::status).containsOnly(200, 204).containsOnlyOnce(200);
        Answer lease = claims.stream()
                .filter(claim -> claim.status() == 200)
                .findFirst()
                .orElseThrow();
        assertThat(lease.at("/payout/state")).isEqualTo("processing");
        for (String action : List.of("cancel", "complete", "fail", "return", "retry")) {
            api.post("/payouts/" + id + "/" + action).refused(409, "invalid_state");
        }

        Answer done =
                end(lease, "ack", "{'outcome':'completed','reference':'tx-9'}").expect(200);
        assertThat(List.of(done.at("/state"), done.at("/provider_reference"), shop.balance(payee, "paid_out")))
                .containsExactly("completed", "tx-9", "10.00");
        end(lease, "ack", "{'outcome':'failed'}").refused(409, "lease_expired");
    }

    @Test
    void aLapsedLeaseGoesToAnotherWorkerUnderTheSameProviderKey() {
        Answer first =
                worker.post("/work/claim", "{'lease':'PT10S'}", "claim-" + id).expect(200);
        assertThat(worker.post("/work/claim", "{'lease':'PT10S'}", "claim-" + id)
                        .at("/token"))
                .isEqualTo(first.at("/token"));
        LEDGER.clock.advance(Duration.ofSeconds(9));
        end(first, "renew", "{'lease':'PT10S'}").expect(200);
        LEDGER.clock.advance(Duration.ofSeconds(9));
        claim().expect(204);
        LEDGER.clock.advance(Duration.ofSeconds(1));
        end(first, "renew", "").refused(409, "lease_expired");

        Answer second = claim().expect(200);
        assertThat(second.at("/provider_key")).isEqualTo(first.at("/provider_key"));
        end(first, "abandon", "{'delay':'PT1H'}").refused(409, "lease_expired");
        worker.post("/work/claim", "{'lease':'PT10S'}", "claim-" + id).refused(409, "lease_expired");
        end(second, "ack", "{'outcome':'failed'}").expect(200);
        assertThat(shop.balance(payee, "available")).isEqualTo("10.00");

        api.post("/payouts/" + id + "/retry").expect(200);
        Answer third = claim().expect(200);
        assertThat(third.at("/provider_key")).isNotEqualTo(first.at("/provider_key"));
        end(third, "ack", "{'outcome':'completed'}").expect(200);
    }

    @ParameterizedTest
    @CsvSource({"abandon, complete, paid_out", "crash, fail, available"})
    void exhaustedAttemptsLeadToReviewWithTheMoneyStillInEscrow(String ending, String resolution, String pocket) {
        for (int attempt = 0; attempt < 3; attempt++) {
            Answer lease = claim().expect(200);
            if (ending.equals("abandon")) {
                end(lease, "abandon", "{'reason':'timeout'}").expect(200);
            } else {
                LEDGER.pass(Duration.ofSeconds(30));
            }
        }
        claim().expect(204);
        assertThat(List.of(state(), shop.balance(payee, "escrow"))).containsExactly("needs_review", "10.00");

        api.post("/payouts/" + id + "/cancel").refused(409, "invalid_state");
        api.post("/payouts/" + id + "/" + resolution).expect(200);
        assertThat(shop.balance(payee, pocket)).isEqualTo("10.00");
    }

    @Test
    void aDayWithoutAResultLeadsToReviewAndNeverBackToThePayee() {
        claim().expect(200);
        LEDGER.pass(Duration.ofDays(1).minusSeconds(1));
        assertThat(state()).isEqualTo("processing");
        LEDGER.pass(Duration.ofSeconds(1));

        assertThat(List.of(state(), shop.balance(payee, "escrow"))).containsExactly("needs_review", "10.00");
    }

    @Test
    void reviewWaitsForALeaseThatIsStillLive() {
        claim().expect(200);
        LEDGER.pass(Duration.ofDays(1).minusSeconds(1));
        Answer late = claim().expect(200);
        LEDGER.pass(Duration.ofSeconds(29));

        assertThat(end(late, "ack", "{'outcome':'completed'}").expect(200).at("/state"))
                .isEqualTo("completed");
    }

    @Test
    void aCancelledPayoutIsNeverOffered() {
        api.post("/payouts/" + id + "/cancel").expect(200);
        assertThat(shop.balance(payee, "available")).isEqualTo("10.00");
    }

    @Test
    void aFrozenPayeesPayoutWaitsWithoutBlockingOthers() {
        api.send("PATCH", "/payees/" + payee, "{'frozen':true}").expect(200);
        String other = api.post(
                        "/payouts", "{'payee':'" + shop.payeeWith("1.00") + "','asset':'USD','method':'worker'}")
                .id();
        assertThat(end(claim().expect(200), "ack", "{'outcome':'completed'}").id())
                .isEqualTo(other);
        claim().expect(204);

        api.send("PATCH", "/payees/" + payee, "{'frozen':false}").expect(200);
        LEDGER.pass(Duration.ofSeconds(30));
        assertThat(end(claim().expect(200), "ack", "{'outcome':'completed'}").id())
                .isEqualTo(id);
    }

    private Answer claim() {
        return worker.post("/work/claim");
    }

    private Answer end(Answer lease, String action, String body) {
        return worker.post("/work/" + lease.at("/token") + "/" + action, body);
    }

    private String state() {
        return api.get("/payouts/" + id).at("/state");
    }
}
