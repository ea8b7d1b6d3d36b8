package prorata.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class CorrectionPagesTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);
    private final Visitor admin = Visitor.as(LEDGER, "boss", "admin");

    @Test
    void aRefundInPartsSparesTheCarrierAndOnlyAnAdjusterReversesIt() {
        String seller = Shop.unique("seller");
        String carrier = Shop.unique("carrier");
        String sale = "/sales/"
                + shop.sell(shop.rule(seller, "90%", carrier, "10%"), "100").id();
        Visitor writer = Visitor.as(LEDGER, "shop", "write");
        assertThat(writer.read(sale)).doesNotContain("Refund in parts");
        assertThat(admin.read(sale)).contains(seller + " Up to 90.00 USD", carrier + " Up to 10.00 USD");

        String form = sale + "/clawback-parts";
        assertThat(admin.post(form, "reason", "none").expect(400).body()).contains("at least one payee");
        assertThat(Visitor.textOf(
                        admin.post(form, "part1", "ten", "reason", "words").expect(400)))
                .containsPattern("The amount of ." + carrier);
        assertThat(admin.post(form, "part0", "90.01", "reason", "much")
                        .expect(422)
                        .body())
                .contains("value=\"90.01\"");
        assertThat(admin.submit(form, "part0", "90", "part1", "0", "reason", "goods"))
                .contains("Clawed back 90.00 USD.", "Reverse it");
        assertThat(List.of(shop.balance(seller, "pending"), shop.balance(carrier, "pending")))
                .containsExactly("0.00", "10.00");

        String refund = refundOn(admin.get(sale));
        assertThat(writer.read(sale) + writer.read(refund)).doesNotContain("Reverse");
        writer.post(refund + "/reversal", "reason", "mine").expect(403);
        assertThat(admin.submit(refund + "/reversal", "reason", "Dispute won"))
                .contains("Gave 90.00 USD back", "The reason: Dispute won")
                .doesNotContain("Reverse the refund");
        assertThat(admin.read(sale)).contains("goods Reversed", seller + " Up to 90.00 USD");
        assertThat(shop.balance(seller, "pending")).isEqualTo("90.00");
    }

    @Test
    void theLargestSaleCanBeRefundedInPartsInOneForm() {
        String fees = IntStream.range(0, 20)
                .mapToObj(i -> "{'payee':'fee" + i + "','asset':'USD','amount':'1'}")
                .collect(Collectors.joining(",", "'fees':[", "]"));
        String rule = shop.ruleWith(
                fees,
                IntStream.range(0, 250)
                        .boxed()
                        .flatMap(i -> Stream.of("é".repeat(90) + i, "1/250"))
                        .toArray(String[]::new));
        String sale = "/sales/" + shop.sell(rule, "270").id();
        assertThat(admin.get(sale).body()).contains("name=\"part269\"");

        String[] all = IntStream.range(0, 270)
                .boxed()
                .flatMap(i -> Stream.of("part" + i, "0.50"))
                .toArray(String[]::new);
        assertThat(admin.submit(sale + "/clawback-parts", Visitor.with(all, "reason", "half")))
                .contains("Clawed back 135.00 USD.");
    }

    @Test
    void aRefundWithNoKnownSaleIsReversedFromThePayeesPage() {
        String payee = Shop.unique("payee");
        api.post("/clawbacks", "{'rule':'" + shop.rule(payee, "100%") + "','asset':'USD','amount':'7','reason':'old'}")
                .expect(201);
        String refund = refundOn(admin.get("/payees/" + payee));
        assertThat(refundOn(admin.get("/payees/" + payee + "/statement"))).isEqualTo(refund);
        assertThat(admin.read("/clawbacks")).contains("No known sale");
        assertThat(Visitor.formsOf(admin.get(refund))).contains(refund + "/reversal reason");

        admin.submit(refund + "/reversal", "reason", "mistake");
        assertThat(shop.balance(payee, "debt")).isEqualTo("0.00");
    }

    @Test
    void aRefundCarriesItsSalesReferenceSoAStatementMatches() {
        String rule = shop.rule(Shop.unique("payee"), "100%");
        String sale = "/sales/"
                + api.post("/distributions", "{'rule':'" + rule + "','asset':'USD','amount':'30','reference':'R-1'}")
                        .id();
        admin.submit(sale + "/clawback", "amount", "10", "reason", "late");
        admin.submit(sale + "/clawback-parts", "part0", "5", "reason", "torn");

        String form = admin.upload("/matches", "Order,Amount\nR-1,30.00\nR-1,-10.00\nR-1,-5.00\n")
                .header("Location");
        assertThat(admin.submit(form, "amount", "Amount", "asset", "USD", "reference", "Order", "rule", rule))
                .contains("Matched 1 Amounts differ 0 Only in the file 0 Only in the ledger 0");
    }

    @Test
    void aCreditLotIsVoidedOnce() {
        String payee = Shop.unique("payee");
        String lot = "/credits/"
                + api.post("/credits", "{'payee':'" + payee + "','asset':'USD','amount':'12'}")
                        .id();
        assertThat(Visitor.linksOf(admin.get("/payees/" + payee))).contains(lot, "/payees/" + payee + "/credits");

        assertThat(admin.submit(lot + "/void", "reason", "Wrong person"))
                .contains("Voided. 12.00 USD went back", "Wrong person")
                .doesNotContain("Void these");
        assertThat(shop.balance(payee, "credits")).isEqualTo("0.00");
        assertThat(admin.post(lot + "/void", "reason", "again").expect(409).body())
                .contains("already been voided");
    }

    @Test
    void aMergeIsPreviewedAndThenLeavesOnlyHistoryUnderTheOldName() {
        String old = shop.payeeWith("40");
        String kept = shop.payeeWith("2");
        String other = shop.payeeWith("1");
        String form = "/payees/" + old + "/merge";
        assertThat(admin.post(form, "into", "nobody", "reason", "typo")
                        .expect(404)
                        .body())
                .contains("value=\"nobody\"");
        Answer preview = admin.post(form, "into", kept, "reason", "One person").expect(200);
        assertThat(Visitor.textOf(preview)).contains("USD 0.00 40.00 0.00 0.00", "A merge cannot be undone");
        admin.post(form, "into", other, "reason", "One person", "confirm", Visitor.confirmation(preview))
                .expect(200);
        assertThat(shop.balance(old, "available")).isEqualTo("40.00");

        assertThat(admin.submit(form, "into", kept, "reason", "One person", "confirm", Visitor.confirmation(preview)))
                .contains("Also known as " + old, "Available 42.00");
        Answer page = admin.get("/payees/" + old);
        assertThat(Visitor.textOf(page)).contains("Merged into " + kept);
        assertThat(Visitor.linksOf(page)).contains("/payees/" + kept).doesNotContain(form);
        assertThat(page.body()).doesNotContain("action=\"/payees/");
    }

    @Test
    void aPayoutThatWasAlreadySentIsRecordedOnceEvenDuringAPause() {
        String payee = shop.payeeWith("50");
        String home = "/payees/" + payee;
        String[] sent = {"asset", "USD", "amount", "60", "reference", "BANK-9"};
        Visitor clerk = Visitor.as(LEDGER, "clerk", "payout");
        assertThat(clerk.read(home)).doesNotContain("already sent");
        clerk.post(home + "/sent-payout", sent).expect(403);

        api.post("/payouts/pause", "{'reason':'restored'}").expect(200);
        Visitor trusted = Visitor.as(LEDGER, "trusted", "payout", "adjust");
        assertThat(trusted.read(home))
                .contains("Record a payout that was already sent")
                .doesNotContain("Hold the payout");
        assertThat(trusted.submit(home + "/sent-payout", sent)).contains("Recorded as paid", "At the bank BANK-9");
        assertThat(admin.submit(home + "/sent-payout", sent)).contains("nothing was added");
        api.post("/payouts/resume").expect(200);
        assertThat(shop.balances(payee, "available", "debt", "paid_out")).containsExactly("0.00", "10.00", "60.00");
    }

    private static String refundOn(Answer page) {
        return Visitor.linksOf(page).stream()
                .filter(link -> link.startsWith("/clawbacks/"))
                .findFirst()
                .orElseThrow();
    }
}
