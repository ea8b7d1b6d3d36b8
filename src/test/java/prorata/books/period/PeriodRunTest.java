package prorata.books.period;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

/** Payout runs that pay what a period's statements say. */
@Behaviour
class PeriodRunTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);
    private final Label label = new Label(LEDGER);
    private final String ann = Shop.unique("ann");
    private final String rule = shop.rule(ann, "100%");

    @Test
    void itPaysTheStatementOnceAndLeavesLaterEarningsAndTheHouse() {
        String house = shop.payeeWith("9");
        api.send("PATCH", "/payees/" + house, "{'house':true}").expect(200);
        earn("100");
        String period = label.close();
        earn("50");
        label.pay(ann, "30");

        assertThat(run(period, ann)).containsExactly("70.00");
        assertThat(run(period, ann)).isEmpty();
        assertThat(List.of(shop.balance(ann, "available"), shop.balance(house, "available")))
                .containsExactly("50.00", "9.00");
    }

    @Test
    void itPaysNoMoreThanIsAvailableAndTheRestOnceThatIs() {
        String sale = earn("100");
        String period = label.close();
        shop.refund(sale, "'amount':'40',").expect(201);

        assertThat(run(period, ann)).containsExactly("60.00");
        earn("500");
        assertThat(run(period, ann)).containsExactly("40.00");
    }

    @Test
    void anEarlierPeriodIsPaidOnceALaterOneHasBeen() {
        earn("100");
        String first = label.close();
        earn("50");
        String second = label.close();
        earn("999");

        assertThat(run(second, ann)).containsExactly("150.00");
        assertThat(run(first, ann)).isEmpty();
    }

    @Test
    void onlyPayoutsThatStandNowAndDidNotAtTheCloseCountAsPaid() {
        earn("100");
        String onItsWay = label.hold(ann, "10");
        String failedBefore = label.hold(ann, "20");
        api.post("/payouts/" + failedBefore + "/fail", "{}").expect(200);
        String period = label.close();
        earn("999");

        api.post("/payouts/" + failedBefore + "/retry").expect(200);
        api.post("/payouts/" + onItsWay + "/fail", "{}").expect(200);
        api.post("/payouts/" + onItsWay + "/retry").expect(200);
        api.post("/payouts/" + label.hold(ann, "5") + "/cancel", "{}").expect(200);

        assertThat(run(period, ann)).containsExactly("70.00");
    }

    @Test
    void aNameMergedSinceIsPaidToItsSuccessor() {
        String bob = shop.payeeWith("7");
        earn("100");
        String period = label.close();
        label.pay(ann, "1");
        api.post("/payees/" + ann + "/merge", "{'into':'" + bob + "','reason':'one person'}")
                .expect(200);
        earn("999");

        assertThat(run(period, bob)).containsExactly("106.00");
    }

    @Test
    void theAssetIsNeededOnlyWhereThePeriodLeavesAChoice() {
        earn("1");
        assertThat(api.post("/payout-runs", "{'period':'" + label.close() + "'}")
                        .expect(201)
                        .at("/asset"))
                .isEqualTo("USD");

        earn("1");
        api.post("/distributions", "{'rule':'" + rule + "','asset':'EUR','amount':'2'}")
                .expect(201);
        String period = label.close();

        assertThat(api.post("/payout-runs", "{'period':'" + period + "'}").refused(400, "malformed"))
                .contains("EUR and USD");
        assertThat(api.post("/payout-runs", "{'period':'" + period + "','asset':'EUR'}")
                        .expect(201)
                        .at("/amount"))
                .isEqualTo("2.00");
        api.post("/payout-runs", "{'period':'999','asset':'EUR'}").refused(404, "not_found");
        api.post("/payout-runs", "{}").refused(400, "malformed");
    }

    private String earn(String amount) {
        String sale = shop.sell(rule, amount).id();
        shop.settle();
        return sale;
    }

    /** What it holds for one payee. */
    private List<String> run(String period, String payee) {
        String request = "{'period':'" + period + "','asset':'USD'}";
        Answer preview = api.post("/payout-runs?dry_run=true", request).expect(200);
        Answer run = api.post("/payout-runs", request).expect(201);
        assertThat(List.of(run.at("/amount"), run.at("/period"))).containsExactly(preview.at("/amount"), period);
        return api.get("/payouts?run=" + run.id() + "&payee=" + payee)
                .expect(200)
                .each("/data", "amount");
    }
}
