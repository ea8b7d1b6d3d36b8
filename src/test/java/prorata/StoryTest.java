package prorata;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

/** One marketplace, from its first rule to a refund after payout. */
@Behaviour
class StoryTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled().with("PRORATA_APPROVALS", "1");

    @Test
    void aSaleIsSplitSettledPaidOutAndClawedBack() {
        Client admin = LEDGER.admin();
        Shop shop = new Shop(admin);
        String rule = admin.as("ada", "propose").post("/rules", """
                {'name': 'marketplace', 'fees': [{'payee': 'processor', 'asset': 'USD', 'amount': '0.30'}],
                 'shares': [{'role': 'seller', 'share': '70%'}, {'role': 'referrer', 'fallback': 'platform', 'share': '1/20'},
                            {'payee': 'platform', 'share': '25%'}]}""").expect(201).id();
        assertThat(admin.as("bo", "approve")
                        .post("/rules/" + rule + "/approve")
                        .expect(200)
                        .at("/state"))
                .isEqualTo("active");

        Answer sale = admin.as("shop", "write")
                .post(
                        "/distributions",
                        "{'rule':'marketplace','asset':'USD','amount':100.30,'roles':{'seller':'AC/DC'},'metadata':{'b':1.50,'a':[true]}}")
                .expect(201);
        assertThat(sale.each("/parts", "payee")).containsExactly("processor", "AC/DC", "platform", "platform");
        assertThat(sale.each("/parts", "amount")).containsExactly("0.30", "70.00", "5.00", "25.00");
        assertThat(sale.body()).contains("\"metadata\":{\"a\":[true],\"b\":1.50}");
        assertThat(admin.get("/distributions/" + sale.id()).body()).isEqualTo(sale.body());

        assertThat(shop.settle().at("/settled")).isEqualTo("0");
        LEDGER.pass(Duration.ofDays(2));
        assertThat(shop.settle().at("/settled")).isEqualTo("4");
        assertThat(shop.balance("AC/DC", "available")).isEqualTo("70.00");

        String payout = admin.post("/payouts", "{'payee':'AC/DC','asset':'USD'}")
                .expect(201)
                .id();
        assertThat(shop.balance("AC/DC", "escrow")).isEqualTo("70.00");
        admin.post("/payouts/" + payout + "/complete", "{'reference':'bank-1'}").expect(200);
        assertThat(shop.balance("AC/DC", "paid_out")).isEqualTo("70.00");
        assertThat(admin.get("/leaderboard?asset=USD").each("/data", "payee"))
                .containsExactly("AC/DC", "platform", "processor");

        admin.post("/clawbacks", "{'distribution':'" + sale.id() + "','reason':'refund'}")
                .expect(201);
        assertThat(shop.balance("AC/DC", "debt")).isEqualTo("70.00");
        assertThat(shop.balance("platform", "available")).isEqualTo("0.00");
        assertThat(shop.balance("world")).isEqualTo("0.00");
        assertThat(admin.get("/payees/AC%2FDC/earnings").each("/data", "amount"))
                .containsExactly("70.00", "-70.00");
        assertThat(admin.get("/events").each("/data", "type"))
                .containsExactly(
                        "rule.proposed",
                        "rule.approval_added",
                        "rule.approved",
                        "rule.activated",
                        "distribution.created",
                        "earnings.settled",
                        "payout.held",
                        "payout.completed",
                        "clawback.created");
    }
}
