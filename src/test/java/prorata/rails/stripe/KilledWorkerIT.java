package prorata.rails.stripe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.support.Client;
import prorata.support.Jar;
import prorata.support.Shop;
import prorata.support.StripeServer;
import prorata.support.StripeShop;

class KilledWorkerIT {
    @TempDir
    Path directory;

    @Test
    void aServerKilledWhileStripeHasItsTransferCompletesItAtTheNextStartAndLoadsStripesLibraryOnlyWithAKey()
            throws IOException {
        try (StripeServer stripe = new StripeServer(Clock.systemUTC())) {
            Path loaded = directory.resolve("classes.txt");
            Jar jar = new Jar(directory).with(stripe.settings());
            String payout;
            try (Jar.Running server = new Jar(directory)
                    .with("PRORATA_STRIPE_URL", stripe.settings().get("PRORATA_STRIPE_URL"))
                    .withJavaOptions(List.of(
                            "-XX:TieredStopAtLevel=1",
                            "-XX:+UseSerialGC",
                            "-Xmx256m",
                            "-Xlog:class+load:file=" + loaded))
                    .start()) {
                Client api = server.admin();
                String payee = new Shop(api).payeeWith("10.00");
                api.send("PATCH", "/payees/" + payee, "{'pay_to':{'rail':'stripe','account':'acct_1OfAPayee000'}}")
                        .expect(200);
                payout = "/payouts/"
                        + api.post("/payouts", "{'payee':'" + payee + "','asset':'USD','method':'worker'}")
                                .expect(201)
                                .id();
            }
            assertThat(Files.readString(loaded))
                    .contains("prorata.rails.stripe.TransferWorker")
                    .doesNotContain(" com.stripe.");

            stripe.nextPosts.add(StripeServer.Mishap.HANGS);
            try (Jar.Running server = jar.start()) {
                Client api = server.admin();
                await().atMost(Duration.ofMinutes(1))
                        .until(() -> !stripe.all("transfer").isEmpty());
                assertThat(api.get(payout).at("/state")).isEqualTo("processing");
            }

            try (Jar.Running server = jar.start()) {
                Client api = server.admin();
                await().atMost(Duration.ofMinutes(1))
                        .until(() -> api.get(payout).at("/state").equals("completed"));
                assertThat(stripe.requests).containsOnlyOnce("POST /v1/transfers");

                StripeShop sales = new StripeShop(stripe, Clock.systemUTC(), () -> api);
                sales.charge(2000, 88, "rule", new Shop(api).rule("seller", "100%"));
                sales.deliver();
                await().atMost(Duration.ofMinutes(1))
                        .until(() -> api.get("/distributions").body().contains("\"19.12\""));
                assertThat(server.out() + server.err()).doesNotContain(StripeServer.KEY);
            }
        }
    }
}
