package prorata.console;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

class TwinAssetPagesTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    @Test
    void aTwinReadsAsItsCurrencyInTheCentsThatWouldBePaidButTheBooksKeepEveryDigit() {
        Client api = LEDGER.admin();
        Shop shop = new Shop(api);
        Visitor admin = Visitor.as(LEDGER, "boss", "admin");
        api.send("PUT", "/assets/USD8", "{'scale':8,'currency':'USD'}").expect(200);
        api.send("PUT", "/assets/GEM", "{'scale':4}").expect(200);
        String rule = shop.rule("ana", "100%");
        String sale = sell(rule, "1234.56789012", "USD8");
        sell(rule, "0.0004", "USD8");
        sell(rule, "7.1234", "GEM");
        shop.settle();

        assertThat(admin.read("/sales")).contains("1,234.56 USD ", "0.0004 USD ", "7.1234 GEM");
        assertThat(admin.read("/?asset=USD8")).contains("Available 1,234.56 USD ", "1,234.56 USD net", "USD (USD8)");
        assertThat(admin.read("/payees/ana")).contains("Pending 0.00 USD ", "Available 1,234.56 USD ");
        for (String page : new String[] {"/payees", "/payees/ana/statement", "/leaderboard?asset=USD8"}) {
            assertThat(admin.read(page))
                    .as(page)
                    .contains("1,234.56 USD ")
                    .doesNotContainPattern("234\\.56\\d|0\\.0{8}");
        }
        assertThat(admin.read("/journal")).contains("1,234.56789012 USD8");
        assertThat(admin.submit("/sales/" + sale + "/clawback", "amount", "2", "reason", "Returned"))
                .contains("Clawed back 2.00 USD.", "Total 1,234.56789012");
    }

    private static String sell(String rule, String amount, String asset) {
        return LEDGER.admin()
                .post("/distributions", "{'rule':'" + rule + "','asset':'" + asset + "','amount':'" + amount + "'}")
                .expect(201)
                .id();
    }
}
