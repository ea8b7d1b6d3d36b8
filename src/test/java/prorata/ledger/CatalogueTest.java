package prorata.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class CatalogueTest {
    @RegisterExtension
    static final TestLedger LEDGER =
            new TestLedger().with("PRORATA_APPROVALS", "1").reconciled();

    private static final Duration COOLDOWN = Duration.ofDays(2);

    private final Client api = LEDGER.admin();
    private final Client approver = api.as("approver", "approve");
    private final String song = Shop.unique("song");

    @Test
    void anItemIsSoldUnderAnyOfItsSpellingsOnceItIsApproved() {
        Answer change = propose(
                "{'id':'US-ABC-26-00001','title':'Björk Song','group':'EP','aliases':['0012345678905','My Song'],'shares':"
                        + Shop.shares("ann", "70%", "label", "30%") + "}");
        assertThat(List.of(change.at("/state"), change.at("/added"), change.at("/differences/0/after/title")))
                .containsExactly("proposed", "1", "Björk Song");
        sell("USABC2600001", "1").refused(422, "unknown_item");
        api.post(path(change, "approve")).refused(403, "self_approval");

        assertThat(approver.post(path(change, "approve")).expect(200).at("/state"))
                .isEqualTo("applied");

        for (String spelling : List.of("usabc2600001", "US ABC 26 00001", "12345678905", "mysong")) {
            assertThat(sell(spelling, "10.00").expect(201).at("/item")).isEqualTo("US-ABC-26-00001");
        }
        Answer sale = api.post(
                "/distributions", "{'item':'My Song','quantity':3,'channel':'Shop','asset':'USD','amount':'10'}");
        assertThat(api.get("/distributions/" + sale.id()).body())
                .isEqualTo(sale.body())
                .contains("\"quantity\":\"3\",\"channel\":\"Shop\"");
        new Shop(api).refund(sale.id(), "").expect(201);
        api.post("/clawbacks", "{'item':'My Song','asset':'USD','amount':'10','reason':'r'}")
                .expect(201);
        assertThat(api.get("/items/mysong").each("/earnings", "amount")).containsExactly("21.00", "9.00");
        assertThat(api.get("/items?search=bjork").each("/data", "id")).containsExactly("US-ABC-26-00001");
        assertThat(api.all("/distributions?item=mysong")).hasSize(5);
        assertThat(api.get("/rules/" + sale.at("/rule_id")).at("/rounding")).isEqualTo("payee");
        api.post("/rules", "{'name':'" + sale.at("/rule") + "','shares':" + Shop.shares("x", "100%") + "}")
                .refused(409, "invalid_state");
    }

    @Test
    void newSplitsWaitOutTheCooldownAndNewItemsAndAliasesDoNot() {
        apply(own(song, "ann"));
        Answer change = apply("{'id':'" + song + "','aliases':['" + song + "b'],'shares':" + Shop.shares("bob", "100%")
                + "}," + own(song + "c", "cy"));
        assertThat(List.of(change.at("/state"), change.at("/resplit"))).containsExactly("applying", "1");
        assertThat(List.of(payeeOf(song + "b"), payeeOf(song + "c"))).containsExactly("ann", "cy");

        LEDGER.clock.advance(COOLDOWN);

        assertThat(payeeOf(song)).isEqualTo("bob");
        assertThat(api.get("/catalogue-changes/" + change.id()).at("/state")).isEqualTo("applied");
        approver.post(path(change, "reject"), "{'reason':'late'}").refused(409, "invalid_state");
        LEDGER.pass(Duration.ofMinutes(1));
        assertThat(api.post(
                                "/distributions",
                                "{'item':'" + song + "','asset':'USD','amount':'1','occurred_at':'"
                                        + LEDGER.clock.instant().minus(Duration.ofHours(1)) + "'}")
                        .at("/parts/0/payee"))
                .isEqualTo("ann");
        assertThat(api.get("/items/" + song + "/versions").each("/data", "shares/0/payee"))
                .containsExactly("ann", "bob");
    }

    @Test
    void aChangeCanBeRejectedDuringItsCooldownOrOvertakenInAnEmergency() {
        apply(own(song, "ann"));
        approver.post(path(apply(own(song, "thief")), "reject"), "{'reason':'no'}")
                .expect(200);
        LEDGER.pass(COOLDOWN);
        assertThat(payeeOf(song)).isEqualTo("ann");

        apply(own(song, "mistyped"));
        assertThat(approver.post(path(propose(own(song, "bob")), "activate"), "{'reason':'urgent'}")
                        .at("/state"))
                .isEqualTo("applied");
        assertThat(payeeOf(song)).isEqualTo("bob");
        LEDGER.pass(COOLDOWN);
        assertThat(payeeOf(song)).isEqualTo("bob");
    }

    @Test
    void anAlbumFollowsItsTracksAndTheirSharedRule() {
        String rule = Shop.unique("commission");
        approver.post("/rules/" + commission(rule, "20%", "80%") + "/approve").expect(200);
        String album = song + "-album";
        apply("{'id':'" + album + "','contains':['" + song + "','alias of " + song + "']}," + own(song, "ann")
                + ",{'id':'" + song + "b','aliases':['alias of " + song + "'],'rule':'" + rule
                + "','roles':{'seller':'bob'}}");
        assertThat(partsOf(album)).containsExactly("ann 50.00", "shop 10.00", "bob 40.00");
        assertThat(api.post(
                                "/distributions",
                                "{'item':'" + song + "b','roles':{'seller':'thief'},'asset':'USD','amount':'1'}")
                        .at("/parts/1/payee"))
                .isEqualTo("bob");

        apply(own(song, "bob"));
        approver.post("/rules/" + commission(rule, "40%", "60%") + "/approve").expect(200);
        LEDGER.clock.advance(COOLDOWN);

        assertThat(partsOf(album)).containsExactly("bob 80.00", "shop 20.00");

        LEDGER.pass(Duration.ZERO);
        LEDGER.clock.advance(Duration.ofHours(-1));
        assertThat(partsOf(album)).as("with the clock set back").containsExactly("bob 80.00", "shop 20.00");
    }

    @Test
    void aRestatementTakesNoSplitsThatAreStillInTheirCooldownThoughTheClockWasSetBack() {
        String album = song + "-album";
        String other = song + "-b";
        apply(own(song, "ann") + "," + own(other, "ann") + ",{'id':'" + album + "','contains':['" + song + "','" + other
                + "']}");
        LEDGER.pass(Duration.ofDays(3));
        String sale = sell(album, "10.00").expect(201).id();
        LEDGER.clock.advance(Duration.ofDays(-3));
        apply(own(other, "not yet"));

        Answer correction = api.post(
                        "/catalogue-changes",
                        "{'restate_from':'2000-01-01T00:00:00Z','items':[" + own(song, "bob") + "]}")
                .expect(201);
        approver.post(path(correction, "activate"), "{'reason':'r'}").expect(200);
        LEDGER.pass(Duration.ZERO);

        assertThat(api.get("/corrections?corrects=" + sale).each("/data/0/parts", "payee"))
                .containsExactly("bob", "ann");
        LEDGER.pass(Duration.ofDays(3));
    }

    @Test
    void aCorrectionAppliesToABackdatedSaleThoughItsTimerIsLate() {
        apply(own(song, "ann"));
        Answer correction = api.post(
                        "/catalogue-changes",
                        "{'restate_from':'2000-01-01T00:00:00Z','items':[" + own(song, "bob") + "]}")
                .expect(201);
        approver.post(path(correction, "approve")).expect(200);
        LEDGER.clock.advance(COOLDOWN);

        Answer sale = api.post(
                "/distributions",
                "{'item':'" + song + "','asset':'USD','amount':'1','occurred_at':'2001-01-01T00:00:00Z'}");

        assertThat(sale.expect(201).at("/parts/0/payee")).isEqualTo("bob");
        LEDGER.pass(Duration.ZERO);
    }

    @Test
    void aMeanThatNoRuleCouldSpellIsRoundedToTenDecimals() {
        List<String> tracks =
                IntStream.range(0, 7).mapToObj(i -> song + "-" + i).toList();
        apply(tracks.stream()
                        .map(track -> "{'id':'" + track + "','shares':"
                                + Shop.shares("by " + track, "33.3333333333%", "label", "66.6666666667%") + "},")
                        .collect(Collectors.joining())
                + "{'id':'" + song + "','contains':['" + String.join("','", tracks) + "']}");

        assertThat(api.get("/rules/" + sell(song, "21.00").expect(201).at("/rule_id"))
                        .each("/shares", "share"))
                .contains("4.7619047619%", "66.6666666667%");
    }

    @Test
    void everyBadItemIsNamedAndNothingIsProposed() {
        apply("{'id':'" + song + "','aliases':['taken " + song + "'],'shares':" + Shop.shares("ann", "100%") + "}");
        int changes = api.all("/catalogue-changes").size();

        assertThat(api.post(
                                "/catalogue-changes",
                                "{'items':[{'id':'a','aliases':['TAKEN" + song + "'],'shares':"
                                        + Shop.shares("x", "100%") + "},"
                                        + "{'id':'b','shares':" + Shop.shares("x", "90%")
                                        + "},{'id':'c'},{'id':'d','rule':'none'},{'id':'e','contains':['nothing']},"
                                        + "{'id':'f','contains':['f']}," + own("g", "x") + "," + own("G", "x") + "]}")
                        .refused(422, "invalid_item"))
                .contains(
                        "items[0] 'a'",
                        "already names",
                        "items[1]",
                        "90%",
                        "items[2]",
                        "exactly one",
                        "items[3]",
                        "'none'",
                        "items[4]",
                        "'nothing'",
                        "items[5]",
                        "circle",
                        "items[7]",
                        "also claimed")
                .doesNotContain("items[6]");
        assertThat(api.all("/catalogue-changes")).hasSize(changes);
    }

    @Test
    void aProposalThatTheCatalogueHasOvertakenCannotBeApproved() {
        apply(own(song, "ann") + "," + own(song + "b", "ann"));
        Answer first = propose("{'id':'" + song + "','aliases':['x" + song + "']}");
        Answer second = propose("{'id':'" + song + "','aliases':['y" + song + "']}");
        Answer rival = propose("{'id':'" + song + "b','aliases':['x" + song + "']}");

        approver.post(path(first, "approve")).expect(200);
        approver.post(path(second, "approve")).expect(200);
        assertThat(approver.post(path(rival, "approve")).refused(409, "invalid_state"))
                .contains("has come to name");
        assertThat(api.get("/items/" + song).each("/aliases", "")).hasSize(2);

        apply("{'id':'" + song + "b','aliases':['x" + song + "']},{'id':'" + song + "','aliases':[]}");
        assertThat(api.get("/items/x" + song).id()).isEqualTo(song + "b");
        api.get("/items/y" + song).refused(404, "not_found");
    }

    @Test
    void aLargeChangeIsAppliedWholeAndSendingItAgainChangesNothing() {
        String items = IntStream.range(0, 120)
                .mapToObj(
                        i -> "{'id':'" + song + "-" + i + "','shares':" + Shop.shares("ann", "1/4", "bob", "3/4") + "}")
                .collect(Collectors.joining(","));
        assertThat(api.post("/catalogue-changes?dry_run=true", "{'items':[" + items + "]}")
                        .expect(200)
                        .at("/added"))
                .isEqualTo("120");

        Answer change = apply(items);

        assertThat(api.all("/catalogue-changes/" + change.id() + "/differences?limit=30"))
                .hasSize(120)
                .doesNotHaveDuplicates();
        assertThat(api.all("/items?search=" + song + "-")).hasSize(120);
        Answer again = propose(
                items.replace(Shop.shares("ann", "1/4", "bob", "3/4"), Shop.shares("bob", "75%", "ann", "25%")));
        assertThat(List.of(again.at("/state"), again.at("/unchanged"))).containsExactly("applied", "120");
    }

    private String commission(String name, String shop, String seller) {
        return api.post(
                        "/rules",
                        "{'name':'" + name + "','shares':[{'payee':'shop','share':'" + shop
                                + "'},{'role':'seller','share':'" + seller + "'}]}")
                .expect(201)
                .id();
    }

    private static String own(String id, String payee) {
        return "{'id':'" + id + "','shares':" + Shop.shares(payee, "100%") + "}";
    }

    private static String path(Answer change, String action) {
        return "/catalogue-changes/" + change.id() + "/" + action;
    }

    private Answer propose(String items) {
        return api.post("/catalogue-changes", "{'items':[" + items + "]}").expect(201);
    }

    private Answer apply(String items) {
        return approver.post(path(propose(items), "approve")).expect(200);
    }

    private Answer sell(String item, String amount) {
        return api.post("/distributions", "{'item':'" + item + "','asset':'USD','amount':'" + amount + "'}");
    }

    private String payeeOf(String item) {
        return sell(item, "1.00").expect(201).at("/parts/0/payee");
    }

    private List<String> partsOf(String item) {
        return sell(item, "100.00")
                .expect(201)
                .json()
                .get("parts")
                .valueStream()
                .map(part ->
                        part.get("payee").asString() + " " + part.get("amount").asString())
                .toList();
    }
}
