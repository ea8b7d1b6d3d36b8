package prorata.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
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
class UndoPagesTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);
    private final Visitor admin = Visitor.as(LEDGER, "boss", "admin");
    private final String payee = Shop.unique("payee");
    private final String rule = shop.rule(payee, "100%");

    @Test
    void anUndoIsPreviewedWithItsDebtsAndFlagsALaterImportUntilThatIsSentAgain() {
        String early = "Order,Amount\nU-1,30.00\n";
        String late = early + "U-2,5.00\n";
        String first = post(early);
        shop.settle();
        api.post("/payouts/"
                        + api.post("/payouts", "{'payee':'" + payee + "','asset':'USD','amount':'20'}")
                                .id() + "/complete")
                .expect(200);
        String second = post(late);
        assertThat(admin.read("/sales?import=" + second)).contains("U-2").doesNotContain("U-1");
        assertThat(Visitor.as(LEDGER, "clerk", "import").read("/imports/" + first))
                .doesNotContain("Undo");

        String form = "/imports/" + first + "/undo";
        Answer preview = admin.post(form, "reason", "Wrong rule").expect(200);
        assertThat(Visitor.textOf(preview))
                .contains(
                        payee + " −30.00 USD",
                        "Would owe " + payee + " 20.00 USD",
                        "sent again afterwards: import #" + second);
        assertThat(shop.balance(payee, "debt")).isEqualTo("0.00");
        assertThat(admin.submit(form, "reason", "Wrong rule", "confirm", Visitor.confirmation(preview)))
                .contains("Undone by boss", "Wrong rule", "send their files again: import #" + second);
        assertThat(shop.balance(payee, "debt")).isEqualTo("20.00");
        assertThat(admin.read("/sales?import=" + first)).contains("U-1 Undone");
        assertThat(admin.read("/")).contains("Send the file of import #" + second + " again");
        assertThat(admin.read("/imports/" + second)).contains("Send this file again");

        post(early);
        ImportForm again = new ImportForm(admin, "rule=" + rule + "&like=" + second, late);
        assertThat(again.send(200)).contains("nothing new", "Record that it was sent again");
        again.confirm().expect(303);
        LEDGER.pass(Duration.ofMinutes(1));
        assertThat(admin.read("/") + admin.read("/imports/" + first))
                .doesNotContain("Send the file", "send their files");
    }

    @Test
    void aRefundFromElsewhereStopsAnUndoAndThePageSaysWhereToReverseIt() {
        String id = post("Order,Amount\nS-1,9.00\n");
        shop.refund(api.get("/imports/" + id + "/distributions").at("/data/0/id"), "")
                .expect(201);

        assertThat(Visitor.textOf(admin.post("/imports/" + id + "/undo", "reason", "Mistake")
                        .expect(409)))
                .contains("refunds from elsewhere", "To reverse a refund, open its sale");
    }

    @Test
    void aLongUndoShowsItsProgressAndARunWaitsForIt() {
        String id = post(IntStream.range(0, 600)
                .mapToObj(i -> "L-" + i + ",1.00\n")
                .collect(Collectors.joining("", "Order,Amount\n", "")));
        String next = Visitor.linksOf(admin.get("/sales?import=" + id)).stream()
                .filter(link -> link.startsWith("?cursor="))
                .findFirst()
                .orElseThrow();
        assertThat(admin.read("/sales" + next))
                .contains("Only those of import #" + id, "L-50 ")
                .doesNotContain("L-49 ");
        String form = "/imports/" + id + "/undo";
        admin.post(form, "reason", "Twice", "confirm", Visitor.confirmation(admin.post(form, "reason", "Twice")))
                .expect(303);
        Answer undoing = admin.get("/imports/" + id);
        assertThat(undoing.header("Refresh")).isNotNull();
        assertThat(Visitor.textOf(undoing)).contains("500 of 600 rows taken back");

        Answer preview = admin.post("/payout-runs", "asset", "USD").expect(200);
        assertThat(Visitor.textOf(preview)).contains("The run would wait");
        assertThat(admin.submit("/payout-runs", "asset", "USD", "confirm", Visitor.confirmation(preview)))
                .contains("Waiting for an import")
                .doesNotContain("Held 0", "Make and download the file");
        assertThat(admin.read("/")).contains("is waiting for an import");

        LEDGER.pass(Duration.ofMinutes(1));
        LEDGER.pass(Duration.ofMinutes(1));
        assertThat(admin.read("/imports/" + id)).contains("the file can be imported again");
        assertThat(admin.read("/")).doesNotContain("is waiting for an import");
    }

    /** @return the import's id */
    private String post(String file) {
        return api.post(
                        "/imports?asset=USD&amount=Amount&reference=Order&wait=true&feed=" + payee + "&rule=" + rule,
                        file)
                .expect(201)
                .id();
    }
}
