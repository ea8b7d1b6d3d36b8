package prorata.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class VoidTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);

    @Test
    void whatRemainsOfALotReturnsToItsSourceAndSoDoLaterRefunds() {
        String source = shop.accountWith("10.00");
        Instant expiry = LEDGER.clock.instant().plus(Duration.ofDays(1));
        String lot = "/credits/"
                + api.post(
                                "/credits",
                                "{'payee':'fan','asset':'USD','amount':'10','source':'" + source + "','expires_at':'"
                                        + expiry + "'}")
                        .id();
        String sale = api.post(
                        "/distributions",
                        "{'payer':'fan',"
                                + Shop.sale(shop.rule("band", "100%"), "3").substring(1))
                .id();

        Answer voided = api.post(lot + "/void", "{'reason':'wrong person'}").expect(200);

        assertThat(List.of(voided.at("/remaining"), voided.at("/voided"), shop.balance(source)))
                .containsExactly("0.00", "7.00", "7.00");
        api.post(lot + "/void", "{'reason':'again'}").refused(409, "invalid_state");
        shop.refund(sale, "").expect(201);
        LEDGER.pass(Duration.ofDays(2));
        assertThat(List.of(shop.balance("fan", "credits"), shop.balance(source)))
                .containsExactly("0.00", "10.00");
        assertThat(api.get(lot).at("/void_reason")).isEqualTo("wrong person");
    }
}
