package prorata.operations.restore;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.Snapshot;
import prorata.support.TestLedger;

@Behaviour
class AfterRestoreTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    @Test
    void anIdThatARestoreHasLostNeverNamesAnythingElse() {
        api().post("/payouts/resume").expect(200);
        String forAnn = shop().rule("ann", "100%");
        String forBob = shop().rule("bob", "100%");
        Snapshot snapshot = Snapshot.of(LEDGER);
        List<String> lost = new ArrayList<>(oneOfEverything(forAnn));
        String annsSale = shop().sell(forAnn, "10.00").id();

        for (int round = 0; round < 2; round++) {
            snapshot.restore();
            assertThat(api().get("/payouts/pause").at("/paused")).isEqualTo("true");
            api().post("/payouts/resume").expect(200);
            List<String> made = oneOfEverything(forBob);
            shop().sell(forBob, "10.00");

            api().post("/clawbacks", "{'distribution':'" + annsSale + "','reason':'refund'}")
                    .refused(404, "not_found");
            lost.forEach(path -> api().get(path).refused(404, "not_found"));
            assertThat(api().post("/reconciliations").at("/status")).isEqualTo("ok");
            lost.addAll(made);
        }
    }

    @Test
    void aSnapshotTakenSoonAfterARestoreGivesNewIdsEachTime() {
        Snapshot.of(LEDGER).restore();
        Snapshot snapshot = Snapshot.of(LEDGER);
        List<String> sales = new ArrayList<>();
        for (int round = 0; round < 2; round++) {
            snapshot.restore();
            sales.add(shop().sell(shop().rule("ann", "100%"), "1.00").id());
        }

        assertThat(sales).doesNotHaveDuplicates();
    }

    @Test
    void whoeverFollowsTheEventsIsToldOfThoseThatWereLost() {
        shop().accountWith("1.00");
        String kept = lastEvent();
        Snapshot snapshot = Snapshot.of(LEDGER);
        shop().accountWith("2.00");
        shop().accountWith("3.00");
        String seen = lastEvent();
        String cursor = api().get("/events?limit=1&after=" + kept).at("/next_cursor");

        snapshot.restore();
        IntStream.range(0, 3).forEach(i -> shop().accountWith("4.00"));

        assertThat(api().get("/events?after=" + seen).refused(404, "not_found")).contains("after=" + kept);
        api().get("/events?cursor=" + cursor).refused(404, "not_found");
        Answer rest = api().get("/events?after=" + kept);
        assertThat(rest.each("/data", "type"))
                .containsExactly("ledger.restored", "transfer.created", "transfer.created", "transfer.created");
        assertThat(api().get("/restores/" + rest.at("/data/0/data/id")).at("/last_event"))
                .isEqualTo(kept);
    }

    @Test
    void timeIsStillSearchedAcrossTheJumpInIds() {
        String account = shop().accountWith("1.00");
        Instant before = LEDGER.clock.instant();
        Snapshot.of(LEDGER).restore();
        api().post("/transfers", Shop.transfer("world", account, "2.00")).expect(201);
        Instant after = LEDGER.clock.instant();
        LEDGER.clock.advance(Duration.ofSeconds(1));
        api().post("/transfers", Shop.transfer("world", account, "4.00")).expect(201);

        assertThat(Stream.of(before, after)
                        .map(time -> api().get("/accounts/" + account + "?as_of=" + time)
                                .at("/balances/USD")))
                .containsExactly("1.00", "3.00");
        assertThat(api().get("/accounts/" + account + "/postings?from=" + after).each("/data", "amount"))
                .containsExactly("2.00", "4.00");
    }

    @Test
    void aRequestIsTheSameWithTheTimeOfItsFirstAnswerAdded() {
        api().post("/payouts/resume").expect(200);
        String payee = shop().payeeWith("50.00");
        String rule = shop().rule(payee, "100%");
        String escrow = api().post("/escrows", "{'asset':'USD','amount':'5','from':'world','to':'x'}")
                .id();
        String sale = shop().sell(rule, "9.00").id();
        LEDGER.clock.advance(Duration.ofMinutes(1));
        Map<String, String> requests = new TreeMap<>(Map.of(
                "/distributions",
                Shop.sale(rule, "10.00"),
                "/transfers",
                Shop.transfer("world", "x", "1.00"),
                "/clawbacks",
                "{'distribution':'" + sale + "','reason':'r'}",
                "/escrows/" + escrow + "/release",
                "{'amount':'1'}",
                "/credits",
                "{'payee':'x','asset':'USD','amount':'1'}",
                "/payouts",
                "{'payee':'" + payee + "','asset':'USD','amount':'1'}",
                "/rewards",
                "{'program':'p','period':'1','asset':'USD','amount':'1','scores':[{'payee':'x','score':1}]}"));

        requests.forEach((path, body) -> {
            Answer first = api().post(path, body, path);
            Instant time = Instant.parse(first.at("/occurred_at"));
            LEDGER.clock.advance(Duration.ofMinutes(1));
            Answer again = api().post(path, at(time, body), path).expect(first.status());
            assertThat(again.header("Idempotent-Replayed")).isEqualTo("true");
            assertThat(again.id()).isEqualTo(first.id());
            api().post(path, at(time.minusSeconds(1), body), path).refused(422, "idempotency_mismatch");
        });
    }

    @Test
    void aSaleThatWasSentAgainWithItsTimeStillKnowsItsFirstForm() {
        String sale = Shop.sale(shop().rule("cy", "100%"), "10.00");
        Snapshot snapshot = Snapshot.of(LEDGER);
        Instant time = Instant.parse(api().post("/distributions", sale, "lost").at("/occurred_at"));
        snapshot.restore();

        String id =
                api().post("/distributions", at(time, sale), "lost").expect(201).id();
        assertThat(api().post("/distributions", sale, "lost").expect(201).id()).isEqualTo(id);
        assertThat(shop().balance("cy", "pending")).isEqualTo("10.00");

        LEDGER.clock.advance(Duration.ofHours(1));
        api().post("/distributions", at(LEDGER.clock.instant().minusSeconds(60), sale), "backdated")
                .expect(201);
        api().post("/distributions", sale, "backdated").refused(422, "idempotency_mismatch");
    }

    @Test
    void aPayoutThatWasLostIsRecordedAsSentWhilePayoutsArePaused() {
        String payee = shop().payeeWith("70.00");
        Snapshot.of(LEDGER).restore();
        String sent = "{'payee':'" + payee
                + "','asset':'USD','amount':'100.00','fee':'1.00','sent':true,'reference':'BANK-1'}";

        api().as("clerk", "payout").post("/payouts", sent).refused(403, "forbidden");
        api().post("/payouts", sent.replace(payee, "mistyped")).refused(404, "not_found");
        Answer payout = api().post("/payouts", sent).expect(201);

        assertThat(List.of(payout.at("/state"), payout.at("/provider_reference")))
                .containsExactly("completed", "BANK-1");
        assertThat(Stream.of("available", "escrow", "debt", "paid_out").map(pocket -> shop().balance(payee, pocket)))
                .containsExactly("0.00", "0.00", "30.00", "100.00");
    }

    /** The paths of a new resource of each kind. */
    private static List<String> oneOfEverything(String rule) {
        String payee = shop().payeeWith("30.00");
        String sale = shop().sell(rule, "10.00").id();
        String money = "'payee':'" + payee + "','asset':'USD','amount':'1'";
        List<String> paths = new ArrayList<>(List.of("/distributions/" + sale, "/entries/" + sale));
        new TreeMap<>(Map.ofEntries(
                        Map.entry("/transfers", Shop.transfer("world", "x", "1")),
                        Map.entry("/clawbacks", "{'distribution':'" + sale + "','reason':'r'}"),
                        Map.entry("/escrows", "{'asset':'USD','amount':'5','from':'world','to':'x'}"),
                        Map.entry("/credits", "{" + money + "}"),
                        Map.entry("/adjustments", "{" + money + ",'reason':'r'}"),
                        Map.entry("/payouts", "{" + money + "}"),
                        Map.entry("/payout-runs", "{'asset':'EUR'}"),
                        Map.entry(
                                "/rewards",
                                "{'program':'" + payee
                                        + "','period':'1','asset':'USD','amount':'1','scores':[{'payee':'x','score':1}]}"),
                        Map.entry("/rules", "{'name':'" + payee + "','shares':" + Shop.shares("x", "100%") + "}"),
                        Map.entry("/keys", "{'principal':'x','scopes':['read']}"),
                        Map.entry("/settlements", ""),
                        Map.entry("/reconciliations", "")))
                .forEach((path, body) ->
                        paths.add(path + "/" + api().post(path, body).id()));
        paths.add("/imports/"
                + api().post("/imports?wait=true&asset=USD&amount=Net&rule=" + rule, "Order,Net\n" + payee + ",1.00\n")
                        .id());
        paths.add("/events/" + lastEvent());
        return paths;
    }

    private static String at(Instant time, String body) {
        return "{'occurred_at':'" + time + "'," + body.substring(1);
    }

    private static String lastEvent() {
        return api().get("/events?order=desc&limit=1").at("/data/0/id");
    }

    private static Client api() {
        return LEDGER.admin();
    }

    private static Shop shop() {
        return new Shop(api());
    }
}
