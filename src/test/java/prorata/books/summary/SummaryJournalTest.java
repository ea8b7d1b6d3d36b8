package prorata.books.summary;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.console.Visitor;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;
import tools.jackson.databind.JsonNode;

@Behaviour
class SummaryJournalTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);

    @Test
    void aQuarterIsOneEntryInEachLayout() {
        api.send("PUT", "/organisation", "{'name':'Label','currency':'USD'}").expect(200);
        api.send("PUT", "/assets/GEM", "{'scale':0}").expect(200);
        Visitor boss = new Visitor(api::address, new HashMap<>()).signIn(api.key());
        boss.read("/summary-accounts");
        assertThat(boss.submit(
                        "/summary-accounts",
                        "clearing",
                        "610",
                        "revenue",
                        "200",
                        "payable",
                        "805",
                        "advances",
                        "620",
                        "adjustments",
                        "429",
                        "payments",
                        "877",
                        "tax_rate",
                        "No VAT"))
                .contains("Saved");
        assertThat(api.send(
                                "PUT",
                                "/summary-accounts",
                                api.get("/summary-accounts").body().replace("877", "805"))
                        .refused(400, "malformed"))
                .contains("an account of its own");
        setHouse("label", true);
        String rule = shop.rule("artist", "60%", "label", "40%");
        String deal = api.post("/deals", "{'name':'Album','payee':'artist','to':'label','asset':'GBP'}")
                .expect(201)
                .id();
        api.post("/deals/" + deal + "/charges", "{'amount':'100.00','kind':'advance','reason':'r'}")
                .expect(201);
        shop.refund(sell(rule, "GBP", "1100.00"), "'amount':'100.00',").expect(201);
        sell(rule, "GEM", "10");
        shop.settle();
        api.post("/adjustments", "{'payee':'artist','asset':'GBP','amount':'5.00','reason':'r'}")
                .expect(201);
        pay("artist", "GBP", "200.00");
        pay("label", "GBP", "50.00");
        String preview =
                api.get("/periods/open/journal?currency=GBP").expect(200).body();
        String period = api.post("/periods", "{'name':'=Q1'}").expect(201).id();
        String path = "/periods/" + period + "/journal";

        assertThat(rows(path + "?currency=GBP").stream()
                        .map(row -> row.get("account") + " " + row.get("debit") + "/" + row.get("credit")))
                .containsExactly(
                        "610 1000.00/", "200 /400.00", "620 /100.00", "429 5.00/", "877 /200.00", "805 /305.00");
        assertThat(api.get(path + "?currency=GBP").body()).isEqualTo(preview.replace("Open period", "'=Q1"));
        assertThat(api.get(path).body()).contains("GEM");
        assertThat(api.get(path + "?format=xero").body().lines())
                .startsWith(
                        "*Narration,*Date,Description,*AccountCode,*TaxRate,*Amount,TrackingName1,TrackingOption1,TrackingName2,TrackingOption2")
                .anyMatch(
                        line -> line.matches(
                                "\"Prorata: =Q1, in GBP \\(convert before posting\\)\",\\d\\d [A-Z][a-z]{2} \\d{4},[^,]+,805,No VAT,-305.00,,,,"))
                .noneMatch(line -> line.contains("GEM"));
        assertThat(api.get(path + "?format=quickbooks").body().lines())
                .startsWith("Journal No.,Journal Date,Account Name,Description,Debits,Credits,Currency")
                .anyMatch(line -> line.matches("P" + period + "-GBP,\\d\\d/\\d\\d/\\d{4},805,[^,]+,,305.00,GBP"));
        api.get(path + "?format=sage").refused(400, "malformed");
        api.get(path + "?currency=nope").refused(422, "unknown_asset");
        assertThat(api.post("/periods/" + period + "/send").refused(409, "invalid_state"))
                .contains("No mail is set up", "/archive");
    }

    @Test
    void thePayableAccountIsWhatStatementsOweThroughTwinsMergesAndChangesOfHouse() {
        api.send("PUT", "/assets/USD8", "{'scale':8,'currency':'USD'}").expect(200);
        List<String> names = List.of("ann", "bo", "cy", "di");
        String rule = shop.rule("ann", "1/3", "bo", "1/3", "cy", "1/6", "di", "1/6");
        Random random = new Random(17);
        Map<String, BigDecimal> books = new HashMap<>();
        Set<String> seen = new HashSet<>();
        BigDecimal income = BigDecimal.ZERO;
        for (int quarter = 0; quarter < 12; quarter++) {
            BigDecimal fine = BigDecimal.valueOf(random.nextInt(900_000_000) + 1, 8);
            sell(rule, "USD8", fine.toPlainString());
            String sale = sell(rule, "USD", "30.01");
            shop.settle();
            pay(names.get(quarter % 3), "USD", "4.00");
            shop.refund(sale, "'amount':'7.00',").expect(201);
            income = income.add(fine).add(new BigDecimal("23.01"));
            api.post("/adjustments", "{'payee':'bo','asset':'USD8','amount':'0.004','reason':'r'}")
                    .expect(201);
            setHouse(names.get(random.nextInt(3)), random.nextBoolean());
            if (quarter == 7) {
                setHouse("cy", true);
                api.post("/payees/di/merge", "{'into':'cy','reason':'r'}").expect(200);
            }
            String period = api.post("/periods", "{'name':'" + quarter + "'}")
                    .expect(201)
                    .id();

            for (CSVRecord row : rows("/periods/" + period + "/journal?format=xero&currency=USD")) {
                BigDecimal amount = new BigDecimal(row.get("*Amount"));
                assertThat(amount.scale()).isEqualTo(2);
                books.merge(row.get("*AccountCode"), amount, BigDecimal::add);
                seen.add(row.get("Description"));
            }
            assertThat(books.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add))
                    .isZero();
            assertThat(books.get(api.get("/summary-accounts").at("/payable")))
                    .isEqualTo(cents(owed(period)).negate());
            assertThat(books.get(api.get("/summary-accounts").at("/clearing"))).isEqualTo(cents(income));
        }
        assertThat(seen).contains("Rounding", "Balances of payees who became or ceased to be the house");
    }

    private BigDecimal owed(String period) {
        BigDecimal owed = BigDecimal.ZERO;
        for (JsonNode statement : api.all("/periods/" + period + "/statements")) {
            for (String asset : statement.get("house").asBoolean() ? List.<String>of() : List.of("USD", "USD8")) {
                owed = owed.add(new BigDecimal(
                        statement.at("/balances/" + asset + "/closing").asString("0")));
            }
        }
        return owed;
    }

    private static BigDecimal cents(BigDecimal amount) {
        return amount.setScale(2, RoundingMode.HALF_UP);
    }

    private String sell(String rule, String asset, String amount) {
        return api.post("/distributions", Shop.sale(rule, amount).replace("USD", asset))
                .expect(201)
                .id();
    }

    private void pay(String payee, String asset, String amount) {
        String payout = api.post(
                        "/payouts", "{'payee':'" + payee + "','asset':'" + asset + "','amount':'" + amount + "'}")
                .expect(201)
                .id();
        api.post("/payouts/" + payout + "/complete").expect(200);
    }

    private void setHouse(String payee, boolean house) {
        api.send("PATCH", "/payees/" + payee, "{'house':" + house + "}").expect(200);
    }

    private List<CSVRecord> rows(String path) {
        try {
            return CSVFormat.RFC4180
                    .builder()
                    .setHeader()
                    .get()
                    .parse(new StringReader(api.get(path).expect(200).body()))
                    .getRecords();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
