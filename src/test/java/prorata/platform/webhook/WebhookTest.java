package prorata.platform.webhook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.platform.value.Id;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class WebhookTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().with("PRORATA_WEBHOOK_ALLOW_PRIVATE", "true");

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);
    private Endpoint endpoint;
    private Answer webhook;

    @BeforeEach
    void subscribe() throws IOException {
        LEDGER.clock.set(Instant.now());
        endpoint = new Endpoint();
        webhook = api.post("/webhooks", "{'url':'" + endpoint.url() + "','types':['transfer.created']}")
                .expect(201);
    }

    @AfterEach
    void unsubscribe() {
        api.send("DELETE", "/webhooks/" + webhook.id(), "").expect(200);
        endpoint.close();
    }

    @Test
    void theStandardWebhooksLibraryVerifiesWhatIsSent() throws Exception {
        shop.payeeWith("1.00");
        String transfer =
                api.post("/transfers", Shop.transfer("world", "a", "1")).id();
        endpoint.status = 200;
        deliver(Duration.ZERO);
        deliver(Duration.ofDays(1));

        assertThat(endpoint.received).hasSize(1);
        Endpoint.Received received = endpoint.received.get(0);
        com.standardwebhooks.Webhook verifier = new com.standardwebhooks.Webhook(webhook.at("/secret"));
        verifier.verify(received.body(), received.headers().map());
        assertThatThrownBy(() -> verifier.verify(
                        received.body() + " ", received.headers().map()))
                .hasMessageContaining("signature");
        assertThat(received.body()).contains("\"type\":\"transfer.created\"", "/api/v1/transfers/" + transfer);
        assertThat(api.get("/webhooks/" + webhook.id()).body()
                        + api.get("/webhooks").body())
                .doesNotContain("whsec_");
    }

    @Test
    void failuresBackOffOverThreeDaysThenParkAndCanBeReplayedUnderTheSameId() {
        endpoint.status = 302;
        shop.accountWith("1.00");
        deliver(Duration.ZERO);
        Instant start = LEDGER.clock.instant();
        for (int attempts = 1; attempts < 10; attempts++) {
            Instant next = Instant.parse(deliveries("").at("/data/0/next_attempt_at"));
            deliver(Duration.between(LEDGER.clock.instant(), next).minusSeconds(1));
            assertThat(endpoint.received).hasSize(attempts);
            deliver(Duration.ofSeconds(1));
        }
        assertThat(Duration.between(start, LEDGER.clock.instant()).toHours()).isEqualTo(75);
        deliver(Duration.ofDays(30));
        assertThat(endpoint.received)
                .hasSize(10)
                .allMatch(received -> received.path().equals("/hook"));
        assertThat(deliveries("?parked=true").at("/data/0/last_error")).contains("302");

        endpoint.status = 204;
        api.post("/webhooks/" + webhook.id() + "/replay").expect(200);
        deliver(Duration.ZERO);
        assertThat(deliveries("").at("/data")).isEqualTo("[]");
        assertThat(endpoint.received.stream()
                        .map(received ->
                                received.headers().firstValue("webhook-id").orElseThrow())
                        .distinct())
                .hasSize(1);
    }

    @Test
    void goneDisablesTheEndpointAndEnablingItSendsWhatItMissed() {
        endpoint.status = 410;
        shop.accountWith("1.00");
        deliver(Duration.ZERO);
        shop.accountWith("1.00");
        deliver(Duration.ofDays(1));
        assertThat(endpoint.received).hasSize(1);
        assertThat(api.get("/webhooks/" + webhook.id()).at("/state")).isEqualTo("disabled");

        endpoint.status = 204;
        api.post("/webhooks/" + webhook.id() + "/enable").expect(200);
        deliver(Duration.ZERO);
        assertThat(endpoint.received.subList(1, 3).stream()
                        .map(Endpoint.Received::body)
                        .distinct())
                .hasSize(2);
    }

    @Test
    void aSlowEndpointDelaysNeitherAnotherNorTheLedger() throws IOException {
        try (TestLedger live = new TestLedger()
                        .with("PRORATA_WEBHOOK_ALLOW_PRIVATE", "true")
                        .with("PRORATA_WORKERS", "3")
                        .start();
                Endpoint slow = new Endpoint()) {
            slow.mayAnswer = new CompletableFuture<>();
            live.admin().post("/webhooks", "{'url':'" + slow.url() + "'}").expect(201);
            live.admin().post("/webhooks", "{'url':'" + endpoint.url() + "'}").expect(201);
            for (int i = 0; i < 60; i++) {
                new Shop(live.admin()).accountWith("1.00");
            }

            await().atMost(Duration.ofMinutes(1))
                    .until(() -> endpoint.received.size() == 60 && !slow.received.isEmpty());
            assertThat(slow.received).hasSize(1);
        }
    }

    @Test
    void onlyPlainWebAddressesAndKnownTypesAreTaken() {
        for (String url :
                List.of("ftp://127.0.0.1/", "http://user:pass@127.0.0.1/", "nonsense", "http://127.0.0.1:99999/")) {
            api.post("/webhooks", "{'url':'" + url + "'}").refused(422, "invalid_target");
        }
        assertThat(api.post("/webhooks", "{'url':'" + endpoint.url() + "','types':['sale']}")
                        .refused(400, "malformed"))
                .contains("distribution.created");
    }

    private void deliver(Duration after) {
        LEDGER.clock.advance(after);
        LEDGER.bean(Deliveries.class).deliverDue(Id.parse(webhook.id()));
    }

    private Answer deliveries(String query) {
        return api.get("/webhooks/" + webhook.id() + "/deliveries" + query).expect(200);
    }
}
