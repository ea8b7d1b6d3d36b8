package prorata.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class PayeeRoundingTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private static final int SALES = Integer.getInteger("rounding.sales", 800);
    private static final int SELLERS = 25;
    private static final int RULES = 6;
    /** Shares are whole thousandths, so exact amounts are whole thousandths of a cent. */
    private static final int WHOLE = 1000;

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);

    private record Posted(String id, long cents, Map<String, Integer> shares) {}

    @Test
    void twoSellersWhoAlternateOnOneCentSalesGetTheSame() {
        api.post(
                        "/rules",
                        "{'name':'half','rounding':'payee','shares':[{'role':'seller','share':'50%'},{'payee':'shop','share':'50%'}]}")
                .expect(201);
        for (int i = 0; i < 40; i++) {
            api.post(
                            "/distributions",
                            "{'rule':'half','asset':'USD','amount':'0.01','roles':{'seller':'"
                                    + (i % 2 == 0 ? "ann" : "bob") + "'}}")
                    .expect(201);
        }

        assertThat(Stream.of("ann", "bob", "shop").map(payee -> shop.balance(payee, "pending")))
                .containsExactly("0.10", "0.10", "0.20");
    }

    @Test
    void aSecondShareWinsNoMoreOddUnitsThanItsPayeeIsOwed() {
        String shares = Shop.shares("eve", "5%", "eve", "75%", "a", "5%", "b", "5%", "c", "5%", "d", "5%");
        api.post("/rules", "{'name':'twice','rounding':'payee','shares':" + shares + "}")
                .expect(201);
        for (int i = 0; i < 14; i++) {
            shop.sell("twice", "0.01");
        }

        assertThat(shop.balance("eve", "pending")).as("of an exact 0.112").isIn("0.11", "0.12");
    }

    /** A sale's own refund returns the odd units that the sale gave, whatever the carry, so later sales must make that up. */
    @ParameterizedTest
    @CsvSource({"1, false, 2", "2, false, 2", "3, true, 4"})
    void eachPayeeStaysCloseToTheirExactShare(int seed, boolean refundsSales, int units) {
        Random random = new Random(seed);
        Map<Integer, List<Integer>> versions = new HashMap<>();
        Map<String, Long> drift = new HashMap<>();
        List<Posted> refundable = new ArrayList<>();
        long worst = 0;
        for (int i = 0; i < SALES; i++) {
            int rule = random.nextInt(RULES);
            if (!versions.containsKey(rule) || random.nextInt(100) == 0) {
                versions.put(rule, newVersion(seed + "-" + rule, random));
            }
            if (refundsSales && !refundable.isEmpty() && random.nextInt(8) == 0) {
                Posted sale = refundable.remove(random.nextInt(refundable.size()));
                long cents = 1 + random.nextLong(sale.cents());
                count(
                        drift,
                        shop.refund(sale.id(), "'amount':'" + BigDecimal.valueOf(cents, 2) + "',"),
                        -cents,
                        sale.shares());
            } else {
                sellOrRefundByRule(seed, rule, versions.get(rule), random, drift, refundable);
            }
            worst = Math.max(
                    worst, drift.values().stream().mapToLong(Math::abs).max().orElseThrow());
        }

        System.out.println("Seed " + seed + ": the worst drift of a payee was " + BigDecimal.valueOf(worst, 3)
                + " units in " + SALES + " sales");
        assertThat(worst).isPositive().isLessThan(units * (long) WHOLE);
    }

    private void sellOrRefundByRule(
            int seed,
            int rule,
            List<Integer> version,
            Random random,
            Map<String, Long> drift,
            List<Posted> refundable) {
        List<String> payees = List.of(
                "label-" + seed,
                "seller-" + seed + "-" + random.nextInt(SELLERS),
                "seller-" + seed + "-" + random.nextInt(SELLERS));
        Map<String, Integer> shares = new HashMap<>();
        IntStream.range(0, 3).forEach(i -> shares.merge(payees.get(i), version.get(i), Integer::sum));
        long cents = 1L + random.nextInt(random.nextBoolean() ? 3 : 500);
        String request = "{'rule':'%d-%d','asset':'USD','amount':'%s','roles':{'a':'%s','b':'%s','c':'%s'}"
                .formatted(seed, rule, BigDecimal.valueOf(cents, 2), payees.get(0), payees.get(1), payees.get(2));
        if (random.nextInt(12) == 0) {
            count(drift, api.post("/clawbacks", request + ",'reason':'r'}"), -cents, shares);
        } else {
            Answer sale = api.post("/distributions", request + "}");
            count(drift, sale, cents, shares);
            refundable.add(new Posted(sale.id(), cents, shares));
        }
    }

    private List<Integer> newVersion(String name, Random random) {
        int a = 1 + random.nextInt(WHOLE - 2);
        int b = 1 + random.nextInt(WHOLE - a - 1);
        Answer rule = api.post(
                "/rules",
                "{'name':'%s','rounding':'payee','shares':[{'role':'a','share':'%d/1000'},{'role':'b','share':'%d/1000'},{'role':'c','share':'%d/1000'}]}"
                        .formatted(name, a, b, WHOLE - a - b));
        if (!rule.at("/state").equals("active")) {
            api.post("/rules/" + rule.id() + "/activate", "{'reason':'now'}").expect(200);
        }
        return List.of(a, b, WHOLE - a - b);
    }

    private static void count(Map<String, Long> drift, Answer posted, long cents, Map<String, Integer> shares) {
        shares.forEach((payee, share) -> drift.merge(payee, -cents * share, Long::sum));
        posted.expect(201)
                .json()
                .get("parts")
                .forEach(part -> drift.merge(
                        part.get("payee").asString(),
                        (long) Long.signum(cents)
                                * WHOLE
                                * new BigDecimal(part.get("amount").asString())
                                        .movePointRight(2)
                                        .longValueExact(),
                        Long::sum));
    }
}
