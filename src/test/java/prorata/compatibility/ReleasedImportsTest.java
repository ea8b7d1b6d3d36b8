package prorata.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.TestLedger;

/** The imports that the release made can be listed, built upon and undone. */
@Behaviour
class ReleasedImportsTest {
    private TestLedger ledger;
    private Client api;

    @BeforeEach
    void open(@TempDir Path directory) throws IOException, SQLException {
        ledger = Release.open(directory);
        api = ledger.admin();
    }

    @AfterEach
    void reconcileAndClose() {
        try (TestLedger closing = ledger) {
            Answer report = closing.admin().post("/reconciliations");
            assertThat(report.at("/status")).as(report.body()).isEqualTo("ok");
        }
    }

    @Test
    void eachCanBeUndoneAndItsFileThenPostsTheSameAgain() {
        new WorkInFlight(ledger).finishLongWork();

        assertThat(Release.requests().stream().filter(request -> request.path().startsWith("/imports")))
                .hasSize(7)
                .allSatisfy(request -> {
                    Answer undone = api.post("/imports/" + request.id() + "/undo", "{'reason':'a mistake'}")
                            .expect(200);
                    assertThat(undone.at("/state")).isEqualTo("undone");
                    assertThat(api.get("/imports/" + request.id() + "/distributions?limit=100")
                                    .each("/data", "undone_by"))
                            .hasSize(undone.json().get("distributed").asInt())
                            .doesNotContain("");

                    String id = request.send(ledger, "again-" + request.key())
                            .expect(request.status())
                            .id();
                    ledger.pass(Duration.ofMinutes(1));
                    assertThat(api.get("/imports/" + id).at("/totals")).isEqualTo(undone.at("/totals"));
                });
    }

    @Test
    void aRowThatRecursInTheNextMonthIsNewAndIsWarnedOf() {
        Answer february = send(
                "amount=Royalty&asset_column=Currency",
                Release.text("files/books-january.csv")
                        .replace("January", "February")
                        .replace("Night Ferry", "Salt Road"));

        assertThat(february.at("/totals/NOK/net")).isEqualTo("18.00");
        assertThat(february.at("/warnings/0/detail")).contains("Row 3", "import 3");
    }

    @Test
    void aStripeChargeIsKnownInAnyFeedAndARefundInTheSameFileFindsIt() {
        Answer later = send(
                "feed=another&role.seller=payment_metadata%5Bseller%5D",
                Release.text("files/stripe.csv") + "txn_9,2026-02-23 09:00:00,usd,-5.00,0.00,-5.00,refund,ch_2,\n");

        assertThat(later.at("/already_imported")).isEqualTo("3");
        assertThat(api.get("/imports/" + later.id() + "/clawbacks").at("/data/0/distribution"))
                .isEqualTo(api.get("/imports/4/distributions").at("/data/1/id"));
    }

    private Answer send(String options, String file) {
        return api.send("POST", "/imports?rule=shop&wait=true&" + options, file.getBytes(UTF_8))
                .expect(201);
    }
}
