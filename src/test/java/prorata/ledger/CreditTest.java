package prorata.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class CreditTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);
    private final String payer = Shop.unique("payer");
    private final String source = shop.accountWith("100.00");
    private final String rule = shop.rule("creator", "100%");

    @Test
    void creditsAreSpentSoonestExpiryFirstAndNeverPaidOut() {
        List<String> lots = List.of(mint(null), mint(Duration.ofDays(9)), mint(Duration.ofDays(3)));
        api.post("/payouts", "{'payee':'" + payer + "','asset':'USD','amount':'1'}")
                .refused(422, "insufficient_funds");
        spend(rule, "30.01").refused(422, "insufficient_funds");
        spend(shop.rule(payer, "1%", "friend", "99%"), "1").refused(422, "payer_is_payee");

        spend(rule, "15").expect(201);
        assertThat(lots).map(this::remaining).containsExactly("10.00", "5.00", "0.00");
        assertThat(shop.balance(payer, "credits")).isEqualTo("15.00");
    }

    @Test
    void expiredCreditsCannotBeSpentEvenBeforeTheTimerReturnsThem() {
        String lot = mint(Duration.ofDays(1));
        spend(rule, "4").expect(201);
        LEDGER.clock.advance(Duration.ofDays(1));
        spend(rule, "0.01").refused(422, "insufficient_funds");

        LEDGER.pass(Duration.ZERO);
        assertThat(List.of(
                        shop.balance(source),
                        shop.balance(payer, "credits"),
                        api.get("/credits/" + lot).at("/expired")))
                .containsExactly("96.00", "0.00", "6.00");
    }

    @Test
    void aClawbackReturnsToItsLotsOrToTheSourceWhereTheyHaveExpired() {
        List<String> lots = List.of(mint(Duration.ofDays(1)), mint(null));
        String sale = spend(rule, "15").id();
        LEDGER.pass(Duration.ofDays(1));
        LEDGER.clock.advance(Duration.ofHours(-1));

        api.post("/clawbacks", "{'distribution':'" + sale + "','amount':'7','reason':'r'}")
                .expect(201);
        assertThat(lots).map(this::remaining).containsExactly("0.00", "10.00");
        assertThat(shop.balance(source)).isEqualTo("82.00");
        api.post("/clawbacks", "{'distribution':'" + sale + "','reason':'r'}").expect(201);
        assertThat(List.of(shop.balance(source), shop.balance(payer, "credits")))
                .containsExactly("90.00", "10.00");
    }

    private String mint(Duration life) {
        return api.post(
                        "/credits",
                        "{'payee':'" + payer + "','asset':'USD','amount':'10','source':'" + source + "'"
                                + (life == null
                                        ? ""
                                        : ",'expires_at':'"
                                                + LEDGER.clock.instant().plus(life) + "'") + "}")
                .expect(201)
                .id();
    }

    private Answer spend(String under, String amount) {
        return api.post(
                "/distributions",
                "{'payer':'" + payer + "'," + Shop.sale(under, amount).substring(1));
    }

    private String remaining(String lot) {
        return api.get("/credits/" + lot).at("/remaining");
    }
}
