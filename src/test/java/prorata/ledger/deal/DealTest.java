package prorata.ledger.deal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import prorata.books.reconciliation.Reconciler;
import prorata.platform.store.Store;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class DealTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();
    private final Label story = new Label(api);

    @Test
    void aDealThatMakesNoSenseIsRefusedByTheFieldAtFault() {
        String item = story.solo();
        assertThat(api.post("/deals", "{'name':'Own','payee':'x','to':'x','asset':'USD'}")
                        .refused(422, "invalid_deal"))
                .startsWith("to ");
        for (String field : List.of("'rate':'0%'", "'rate':'100.5%'", "'items':[]", "'groups':['No such']")) {
            assertThat(story.propose(field + ",").refused(422, "invalid_deal")).contains(field.split("'", -1)[1]);
        }
        story.propose("'items':['" + item + "'],'rules':['r'],").refused(422, "invalid_deal");
        assertThat(story.propose("'items':['no such'],").refused(422, "unknown_item"))
                .startsWith("items");
        assertThat(story.propose("'rules':['no such'],").refused(422, "unknown_rule"))
                .startsWith("rules");

        String deal = story.advance(item, "10");
        assertThat(story.propose("'items':['" + story.solo() + "','" + item.toUpperCase(Locale.ROOT) + "'],")
                        .refused(422, "overlapping_deal"))
                .contains("items", item);
        story.charge(deal, "0").refused(422, "invalid_amount");
        story.charge(deal, "-10.01").refused(422, "invalid_amount");
        story.charge("999999", "1").refused(404, "not_found");
    }

    @Test
    void theMostSpecificDealWinsAndKeepsWhatItFirstCounted() {
        String group = Shop.unique("group");
        String first = story.item(group, story.artist, "100%");
        String rule = story.shop.rule(story.artist, "100%");
        String all = story.propose("").expect(201).id();
        String early = story.earn(first, "1000");
        String ofGroup =
                story.propose("'groups':['" + group + "'],").expect(201).id();
        String ofItem = story.propose("'items':['" + first + "'],").expect(201).id();
        String ofRule = story.propose("'rules':['" + rule + "'],").expect(201).id();

        story.shop.sell(rule, "4");
        story.earn(first, "1");
        story.earn(story.item(group, story.artist, "100%"), "2");
        story.earn(story.solo(), "8");
        story.refund(early, "100");
        assertThat(Stream.of(ofItem, ofGroup, ofRule, all).map(deal -> story.total(deal, "earned")))
                .containsExactly("1.00", "2.00", "4.00", "908.00");
    }

    @Test
    void aNewDealCountsWhatIsLeftOfEarningsSettledSinceTheLastPayout() {
        String album = story.solo();
        String paid = story.earn(album, "100");
        story.payOut();
        story.refund(story.earn(album, "60"), "10");
        api.post(story.hold("") + "/cancel").expect(200);
        String unnamed = api.post("/clawbacks", "{'item':'" + album + "','asset':'USD','amount':'5','reason':'r'}")
                .expect(201)
                .id();
        String deal = story.advance(album, "100");
        assertThat(story.standing(deal)).containsExactly("0.00", "55.00");

        api.post("/clawbacks/" + unnamed + "/reversal", "{}").expect(201);
        story.refund(paid, "20");
        assertThat(story.standing(deal)).containsExactly("-20.00", "50.00");
    }

    @Test
    void moneyThatNoDealCouldClaimLeavesFirstAndThenTheOldestDeals() {
        String first = story.solo();
        String second = story.solo();
        String older = story.propose("'items':['" + first + "'],'rate':'50%',")
                .expect(201)
                .id();
        String newer = story.propose("'items':['" + second + "'],").expect(201).id();
        story.earn(first, "100");
        story.earn(second, "100");
        story.earn(story.solo(), "30");
        story.hold("'amount':'90',");
        assertThat(Stream.of(older, newer).map(deal -> story.total(deal, "released")))
                .containsExactly("20.00", "0.00");

        story.charge(older, "500").expect(201);
        story.charge(newer, "500").expect(201);
        assertThat(story.standing(older)).containsExactly("0.00", "460.00");
    }

    @ParameterizedTest
    @ValueSource(strings = {"cancel", "fail", "complete return"})
    void aPayoutThatComesBackTakesItsReleaseBack(String steps) {
        String album = story.solo();
        String deal = story.advance(album, "200");
        story.earn(album, "1000");
        String payout = story.hold("");
        story.charge(deal, "300").expect(201);
        assertThat(story.standing(deal)).containsExactly("0.00", "300.00");
        Stream.of(steps.split(" "))
                .forEach(step -> api.post(payout + "/" + step).expect(200));
        assertThat(story.standing(deal)).containsExactly("500.00", "0.00");
    }

    @Test
    void aRetryASentPayoutAndAnAdjustmentEachRelease() {
        String album = story.solo();
        String deal = story.propose("").expect(201).id();
        story.earn(album, "100");
        String payout = story.hold("'amount':'10',");
        api.post(payout + "/fail").expect(200);
        api.post(payout + "/retry").expect(200);
        story.hold("'amount':'20','sent':true,");
        adjust("-30", "correction");
        story.charge(deal, "100").expect(201);
        assertThat(story.standing(deal)).containsExactly("0.00", "60.00");
    }

    @Test
    void recoupmentGoesAheadOfDebtAndWhatRepaysDebtIsReleased() {
        String album = story.solo();
        String deal = story.advance(album, "100");
        adjust("50", "advance");
        story.earn(album, "80");
        assertThat(story.standing(deal)).containsExactly("-50.00", "20.00");
        story.earn(album, "50");
        story.charge(deal, "100").expect(201);
        assertThat(story.standing(deal)).containsExactly("-20.00", "100.00");
    }

    @Test
    void earningsThatAreRecoupedDoNotMendAPayoutThatMustBeCut() {
        String album = story.solo();
        String other = story.earn(story.solo(), "100");
        story.advance(album, "500");
        String payout = story.hold("");
        adjust("-7", "correction");
        story.refund(other, "40");
        story.earn(album, "60");
        assertThat(api.get(payout).at("/debt")).isEqualTo("40.00");
    }

    @Test
    void aCutPayoutDoesNotTakeBackWhatAnEarlierOneReleased() {
        String album = story.solo();
        String deal = story.advance(album, "200");
        String sale = story.earn(album, "1200");
        story.payOut();
        story.earn(album, "800");
        String held = story.hold("");
        story.charge(deal, "1000").expect(201);
        story.refund(sale, "400");
        api.post(held + "/cancel").expect(200);
        assertThat(story.standing(deal)).containsExactly("0.00", "600.00");
    }

    @Test
    void aReserveCountsWhenItSettlesThoughTheRestOfItsSaleWasPaidBeforeTheDeal() {
        String rule = Shop.unique("rule");
        api.post(
                        "/rules",
                        "{'name':'" + rule + "','hold':'PT0S','shares':[{'payee':'" + story.artist
                                + "','share':'100%','reserve':{'part':'20%','for':'P1D'}}]}")
                .expect(201);
        String sale = story.shop.sell(rule, "100").id();
        story.shop.settle();
        story.payOut();
        String deal = story.cost("rule", rule, "50").expect(201).at("/charges/0/deal");
        LEDGER.pass(Duration.ofDays(1));
        story.shop.settle();
        assertThat(story.standing(deal)).containsExactly("0.00", "30.00");
        String refund = story.refund(sale, "30");
        assertThat(story.standing(deal)).containsExactly("-10.00", "50.00");
        api.post("/clawbacks/" + refund + "/reversal", "{}").expect(201);
        assertThat(story.standing(deal)).containsExactly("0.00", "30.00");
    }

    @Test
    void forgivingWhatWasRecoupedGivesItBack() {
        String album = story.solo();
        String deal = story.advance(album, "100");
        story.earn(album, "80");
        String charge = story.charge(deal, "-50").expect(201).id();
        assertThat(story.standing(deal)).containsExactly("30.00", "0.00");
        Answer moved = api.get("/deals/" + deal + "/recoupments").expect(200);
        assertThat(moved.each("/data", "amount")).containsExactly("80.00", "-30.00");
        assertThat(List.of(moved.at("/data/0/cause_kind"), moved.at("/data/1/charge")))
                .containsExactly("settlement", charge);
    }

    @Test
    void twoPayeesMayOweEachOther() {
        String album = story.item("Duets", story.artist, "50%", story.label, "50%");
        String deal = story.advance(album, "70");
        String back = api.post(
                        "/deals",
                        "{'name':'Loan','payee':'" + story.label + "','to':'" + story.artist + "','asset':'USD'}")
                .expect(201)
                .id();
        story.charge(back, "1000").expect(201);
        story.earn(album, "200");
        assertThat(story.standing(deal)).containsExactly("130.00", "0.00");
        assertThat(story.owed(story.label)).isEqualTo("70.00");
    }

    @Test
    void aTwinsEarningsAreRecoupedWhereTheyAreInWholeCents() {
        api.send("PUT", "/assets/USD8", "{'scale':8,'currency':'USD'}").expect(200);
        String album = story.solo();
        story.earn(album, "3.005", "USD8");
        story.earn(album, "2", "USD");
        story.earn(album, "9", "EUR");
        String deal = story.advance(album, "10");
        story.earn(album, "1.006", "USD8");
        assertThat(List.of(story.total(deal, "earned"), story.total(deal, "recouped")))
                .containsExactly("6.011", "6.01");
        Answer artist = api.get("/payees/" + story.artist);
        assertThat(Stream.of("USD/available", "USD/debt", "USD8/available", "USD8/debt")
                        .map(pocket -> artist.at("/balances/" + pocket)))
                .containsExactly("0.00", "0.00", "0.00100000", "0.00000000");
    }

    @Test
    void aGroupsCostGoesToEachDealThatItsItemsEarnUnder() {
        String group = Shop.unique("group");
        String first = story.item(group, story.artist, "1/3", story.label, "2/3");
        story.item(group, story.artist, "1/3", story.producer, "2/3");
        String deal = story.advance(first, "1");
        Answer cost = story.cost("group", group, "100.01").expect(201);
        assertThat(cost.each("/charges", "payee")).containsExactly(story.artist, story.artist, story.producer);
        assertThat(cost.each("/charges", "amount")).containsExactly("16.67", "16.67", "33.33");
        assertThat(cost.at("/charges/0/deal")).isEqualTo(deal);
        assertThat(story.total(cost.at("/charges/1/deal"), "groups/0")).isEqualTo(group);
        assertThat(story.cost("group", group, "3").expect(201).each("/charges", "deal"))
                .isEqualTo(cost.each("/charges", "deal"));
    }

    @Test
    void aCostIsRefusedIfSomeoneElseWouldBeRepaidOrNobodyBearsAShare() {
        String album = story.album();
        api.post("/deals", "{'name':'Loan','payee':'" + story.producer + "','to':'bank','asset':'USD'}")
                .expect(201);
        assertThat(story.cost("item", album, "10").refused(422, "invalid_deal"))
                .startsWith("to ")
                .contains("bank");
        assertThat(api.all("/deals?payee=" + story.artist)).isEmpty();

        api.post("/rules", "{'name':'market','shares':[{'role':'seller','share':'100%'}]}")
                .expect(201);
        assertThat(story.cost("rule", "market", "10").refused(422, "missing_role"))
                .contains("seller");
    }

    @Test
    void aMergeMovesDealsOnEitherSideUnlessTheyWouldClash() {
        String album = story.album();
        String deal = story.advance(album, "500");
        String sale = story.earn(album, "200");
        String producers = story.cost("item", album, "10").expect(201).at("/charges/1/deal");
        merge(story.artist, story.producer).refused(422, "overlapping_deal");
        merge(story.label, story.artist).refused(422, "invalid_deal");

        String stageName = story.shop.payeeWith("1");
        String company = story.shop.payeeWith("2");
        merge(story.artist, stageName).expect(200);
        merge(story.label, company).expect(200);
        story.refund(sale, "100");
        story.earn(album, "20");
        assertThat(List.of(story.total(deal, "payee"), story.total(producers, "to")))
                .containsExactly(stageName, company);
        assertThat(List.of(story.owed(stageName), story.owed(company))).containsExactly("1.00", "111.00");
    }

    @Test
    void aPayoutThatReturnsToAMergedNameTakesItsReleaseBack() {
        String album = story.solo();
        String deal = story.advance(album, "20");
        story.earn(album, "100");
        String payout = story.payOut();
        story.charge(deal, "30").expect(201);
        String stageName = story.shop.payeeWith("1");
        merge(story.artist, stageName).expect(200);
        api.post(payout + "/return").expect(200);
        assertThat(List.of(story.owed(stageName), story.total(deal, "unrecouped")))
                .containsExactly("51.00", "0.00");
    }

    @Test
    void aPayeesKeySeesTheirOwnDealsAndNobodyElses() {
        String album = story.album();
        Answer cost = story.cost("item", album, "10").expect(201);
        String own = cost.at("/charges/0/deal");
        Client artist = api.as("artist", "payee:" + story.artist);
        assertThat(artist.get("/deals?to=" + story.label).each("/data", "id")).containsExactly(own);
        artist.get("/deals?payee=" + story.producer).refused(403, "forbidden");
        artist.get("/costs/" + cost.id()).refused(403, "forbidden");
        for (String part : List.of("", "/charges", "/recoupments")) {
            artist.get("/deals/" + own + part).expect(200);
            artist.get("/deals/" + cost.at("/charges/1/deal") + part).refused(404, "not_found");
        }
    }

    @Test
    void reconciliationFindsNothingWhileDealsChangeBesideIt() throws Exception {
        String album = story.album();
        String deal = story.advance(album, "30");
        CompletableFuture<Void> writes = CompletableFuture.runAsync(() -> {
            for (int i = 0; i < 12; i++) {
                String sale = story.earn(album, "100");
                story.cost("item", i % 2 == 0 ? album : story.album(), "10").expect(201);
                String payout = story.hold("");
                story.refund(sale, "40");
                api.post(payout + "/cancel").expect(200);
            }
        });
        do {
            assertThat(Reconciler.checkBooks(LEDGER.bean(Store.class)).findings())
                    .isEmpty();
        } while (!writes.isDone());
        writes.get();
        assertThat(story.standing(deal)).containsExactly("300.00", "0.00");
    }

    private void adjust(String amount, String kind) {
        api.post(
                        "/adjustments",
                        "{'payee':'" + story.artist + "','asset':'USD','amount':'" + amount + "','kind':'" + kind
                                + "','reason':'r'}")
                .expect(201);
    }

    private Answer merge(String payee, String into) {
        return api.post("/payees/" + payee + "/merge", "{'into':'" + into + "','reason':'one person'}");
    }
}
