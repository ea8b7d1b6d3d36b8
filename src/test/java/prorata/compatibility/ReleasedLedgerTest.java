package prorata.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.console.Visitor;
import prorata.platform.value.Id;
import prorata.platform.webhook.Deliveries;
import prorata.platform.webhook.Endpoint;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Shop;
import prorata.support.TestLedger;

/** A ledger that the release wrote opens whole, and goes on from where it was. */
@Behaviour
class ReleasedLedgerTest {
    private TestLedger ledger;

    @BeforeEach
    void open(@TempDir Path directory) throws IOException, SQLException {
        ledger = Release.open(directory);
    }

    @AfterEach
    void close() {
        ledger.close();
    }

    @Test
    void itGivesTheSameAnswersToTheSamePeopleAndReconciles() {
        assertThat(Release.readings()).isNotEmpty();
        assertThat(Release.readings().stream()
                        .flatMap(then -> Losses.of(
                                then, Release.client(ledger, then.by()).get(then.path()))))
                .as("all that is lost: the operators' notes, which a payee's own key should never have seen")
                .containsExactly("/payees/Bj%C3%B6rk /metadata was {\"tax\":\"none\"}, and is missing");

        Release.client(ledger, "gone").get("/accounts").refused(401, "unauthenticated");
        Visitor signedIn =
                new Visitor(ledger.admin()::address, new HashMap<>(Map.of("prorata_session", Release.NOTES.session())));
        assertThat(signedIn.read("/payees")).contains("Björk");
        Answer reconciliation = ledger.admin().post("/reconciliations").expect(201);
        assertThat(reconciliation.at("/status")).as(reconciliation.body()).isEqualTo("ok");
    }

    @Test
    void aRequestSentAgainWithItsKeyIsAReplay() {
        new WorkInFlight(ledger).finishLongWork();
        String head = new Shop(ledger.admin()).head();

        assertThat(Release.requests()).isNotEmpty().allSatisfy(request -> {
            Answer again = request.send(ledger, request.key()).expect(request.status());
            assertThat(again.header("Idempotent-Replayed")).isEqualTo("true");
            if (request.id() != null) {
                assertThat(again.id()).isEqualTo(request.id());
            }
        });
        assertThat(new Shop(ledger.admin()).head()).isEqualTo(head);
    }

    @Test
    void aFileImportedAgainUnderANewKeyPostsNothing() {
        new WorkInFlight(ledger).finishLongWork();
        String head = new Shop(ledger.admin()).head();
        List<Release.Request> imports = Release.requests().stream()
                .filter(request -> request.path().startsWith("/imports"))
                .toList();

        assertThat(imports).hasSize(7).allSatisfy(request -> {
            String id = request.send(ledger, "again-" + request.key())
                    .expect(request.status())
                    .id();
            ledger.pass(Duration.ofMinutes(1));
            Answer first = ledger.admin().get("/imports/" + request.id());
            Answer again = ledger.admin().get("/imports/" + id);
            assertThat(again.at("/state")).isEqualTo(first.at("/state"));
            assertThat(again.json().get("already_imported").asInt())
                    .isEqualTo(first.json().get("distributed").asInt()
                            + first.json().get("refunded").asInt());
        });
        assertThat(new Shop(ledger.admin()).head()).isEqualTo(head);
    }

    @Test
    void itsWorkInFlightEndsInTheStatedBalances() {
        new WorkInFlight(ledger).finishAll();
    }

    /** Payout 8 was returned under this reference, retried and completed. */
    @Test
    void aBanksNoticeFromBeforeTheUpgradeDoesNotReturnTheSecondPayment() {
        ledger.admin().post("/payouts/8/return", "{'reference':'notice-3'}").refused(409, "stale_attempt");
        ledger.admin().post("/payouts/8/return", "{'reference':'a-new-notice'}").expect(200);
    }

    @Test
    void itsWebhookGetsWhatWasWaitingUnderTheSameIdsAndSecret() throws Exception {
        try (Endpoint endpoint = new Endpoint();
                Connection connection = ledger.connect();
                PreparedStatement redirect = connection.prepareStatement("UPDATE webhooks SET url = ?")) {
            // The stored port may be anybody's by now.
            redirect.setString(1, endpoint.url());
            redirect.executeUpdate();
            ledger.clock.advance(Duration.ofMinutes(1));
            ledger.bean(Deliveries.class).deliverDue(new Id(1));

            // Two had failed once, and two were still in the feed.
            assertThat(endpoint.received)
                    .extracting(delivery -> header(delivery, "webhook-id"))
                    .hasSize(4)
                    .containsAll(Release.NOTES.webhookIds());
            com.standardwebhooks.Webhook signer = new com.standardwebhooks.Webhook(Release.NOTES.webhookSecret());
            for (Endpoint.Received delivery : endpoint.received) {
                long time = Long.parseLong(header(delivery, "webhook-timestamp"));
                assertThat(header(delivery, "webhook-signature"))
                        .contains(signer.sign(header(delivery, "webhook-id"), time, delivery.body()));
            }
        }
    }

    private static String header(Endpoint.Received delivery, String name) {
        return delivery.headers().firstValue(name).orElseThrow();
    }
}
