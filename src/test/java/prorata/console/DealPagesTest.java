package prorata.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.ledger.deal.Label;
import prorata.support.Answer;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

class DealPagesTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();
    private final Label story = new Label(api);
    private final Visitor owner = Visitor.as(LEDGER, "owner", "adjust");
    private final String album = story.album();

    @Test
    void aDealAndACostAreEachPreviewedAndEveryRecoupmentLeadsToItsCause() {
        String[] fields = {
            "name",
            "<b>First</b>",
            "payee",
            story.artist,
            "to",
            story.label,
            "cover",
            "items",
            "covered",
            album,
            "asset",
            "usd",
            "advance",
            "1,000.00",
            "rate",
            "100"
        };
        String sale = story.earn(album, "600");
        owner.get("/deals/new").expect(200);
        Answer preview = owner.post("/deals/new", fields).expect(200);
        assertThat(Visitor.textOf(preview)).contains("Unrecouped 700.00").doesNotContain("There is no payee");
        assertThat(api.all("/deals?payee=" + story.artist)).isEmpty();
        String deal = confirm("/deals/new", preview, fields);

        String[] cost = {"reason", "Mastering", "covered", album, "amount", "400", "asset", "USD", "to", story.label};
        Answer divided = owner.post("/costs/new", cost).expect(200);
        assertThat(Visitor.textOf(divided)).contains("200.00 USD", "40.00 USD", "160.00 USD");
        assertThat(Visitor.linksOf(owner.get(confirm("/costs/new", divided, cost))))
                .contains(deal);
        assertThat(owner.submit(deal + "/charges", "amount", "-50", "reason", "Goodwill"))
                .contains("Forgave 50.00 USD");
        story.refund(sale, "100");

        Answer page = owner.get(deal).expect(200);
        assertThat(page.body()).doesNotContain("<b>");
        assertThat(Visitor.textOf(page)).contains("Charged 1,150.00", "Recouped 250.00", "Unrecouped 900.00");
        List<String> recoupments = Visitor.linksOf(page).stream()
                .filter(link -> link.startsWith("/recoupments/"))
                .toList();
        assertThat(owner.read(recoupments.get(0)))
                .contains("got back 50.00 USD", "There was a refund", "Sale #" + sale);
        assertThat(owner.read(recoupments.get(1)))
                .contains("repaid 300.00 USD", "A charge was entered", "1,000.00 USD");
        assertThat(Visitor.linksOf(owner.get("/payees/" + story.artist + "/statement")))
                .containsAll(recoupments);
    }

    @Test
    void aMisspeltPayeeIsPointedOutAndARefusalKeepsWhatWasTyped() {
        String[] fields = {"name", "Loan", "payee", "artsit", "to", story.label, "cover", "everything", "asset", "USD"};
        owner.get("/deals/new").expect(200);
        assertThat(Visitor.textOf(owner.post("/deals/new", fields))).contains("There is no payee artsit");
        Answer refused =
                owner.post("/deals/new", Visitor.with(fields, "rate", "120%")).expect(422);
        assertThat(Visitor.textOf(refused)).contains("at most 100%");
        assertThat(Visitor.valueOf(refused, "payee")).isEqualTo("artsit");
    }

    @Test
    void anItemsPageFillsInWhatADealOrACostIsFor() {
        String[] forms = {"/deals/new?covered=" + album, "/costs/new?covered=" + album};
        assertThat(Visitor.linksOf(owner.get("/catalogue/items/" + album))).contains(forms);
        assertThat(owner.get(forms[0]).body()).contains(">" + album + "</textarea>");
        assertThat(Visitor.valueOf(owner.get(forms[1]), "covered")).isEqualTo(album);
    }

    @Test
    void aSheetIsPreviewedAndThenEntered() {
        owner.get("/deals/sheets").expect(200);
        String kept = owner.upload("/deals/sheets", "Item,Amount\n" + album + ",400\n")
                .expect(303)
                .header("Location");
        assertThat(owner.read(kept)).contains("give “Who is repaid”");
        String path = kept.replaceFirst("\\?.*", "");
        assertThat(owner.read(path + "?asset=USD&to=" + story.label)).contains("2 charges", "200.00 USD");
        assertThat(owner.submit(path, "asset", "USD", "to", story.label))
                .contains("Entered 2 charges.", "Costs of " + album);
    }

    @Test
    void aPayeeOpensTheirOwnDealsAndNobodyElses() {
        Answer cost = story.cost("item", album, "400").expect(201);
        String sale = story.earn(album, "100");
        Visitor artist = Visitor.as(LEDGER, "artist", "payee:" + story.artist);
        assertThat(artist.read("/deals")).contains("150.00 USD").doesNotContain(story.producer);
        for (int i = 0; i < 2; i++) {
            String deal = "/deals/" + cost.at("/charges/" + i + "/deal");
            String recoupment = "/recoupments/" + api.get(deal + "/recoupments").at("/data/0/entry");
            for (String path : List.of(deal, deal + "/charges", deal + "/recoupments", recoupment)) {
                Answer page = artist.get(path).expect(i == 0 ? 200 : 404);
                assertThat(Visitor.textOf(page)).doesNotContain(story.producer, "400.00", "100.00");
                Visitor.linksOf(page).stream()
                        .filter(link -> link.matches("/(costs|sales|journal|catalogue).*"))
                        .forEach(link -> artist.get(link).expect(200));
            }
            assertThat(Visitor.linksOf(owner.get(recoupment))).contains("/sales/" + sale);
        }
        artist.get("/deals?payee=" + story.producer).expect(403);
    }

    @Test
    void theUndoOfAnImportForeseesTheDebtThatDealsLeave() {
        story.advance(album, "200");
        String undo = "/imports/"
                + api.post(
                                "/imports?wait=true&item=Code&amount=Net&asset=USD&feed=" + album,
                                "Code,Net\n" + album + ",1000\n")
                        .expect(201)
                        .id()
                + "/undo";
        story.shop.settle();
        story.payOut();
        api.post("/payouts", "{'payee':'" + story.label + "','asset':'USD','amount':'50'}")
                .expect(201);
        Answer preview =
                api.post(undo + "?dry_run=true", "{'reason':'wrong file'}").expect(200);
        api.post(undo, "{'reason':'wrong file'}").expect(200);
        assertThat(preview.each("/undo/debts", "payee")).containsExactly(story.artist, story.label);
        assertThat(preview.each("/undo/debts", "amount"))
                .containsExactly("300.00", "50.00")
                .containsExactly(story.shop.balance(story.artist, "debt"), story.shop.balance(story.label, "debt"));
    }

    @Test
    void aRestatementForeseesTheDebtThatDealsLeaveAndItsRecoupmentLeadsToTheCorrection() {
        String rule = story.shop.rule(story.artist, "50%", story.producer, "50%");
        String deal = story.propose("'rules':['" + rule + "'],").expect(201).id();
        story.charge(deal, "200").expect(201);
        story.shop.sell(rule, "1000");
        story.shop.settle();
        story.payOut();
        api.post("/payouts", "{'payee':'" + story.label + "','asset':'USD'}").expect(201);
        String version = "/rules/"
                + api.post(
                                "/rules",
                                "{'name':'" + rule + "','hold':'PT0S','restate_from':'2001-01-01T00:00:00Z','shares':"
                                        + Shop.shares(story.artist, "25%", story.producer, "75%") + "}")
                        .expect(201)
                        .id();
        Answer impact = api.get(version + "/impact").expect(200);
        LEDGER.pass(Duration.ofDays(30));
        assertThat(List.of(impact.at("/data/0/debt"), impact.at("/data/1/debt")))
                .containsExactly("50.00", "200.00")
                .containsExactly(story.shop.balance(story.artist, "debt"), story.shop.balance(story.label, "debt"));
        String moved = api.get("/deals/" + deal + "/recoupments").at("/data/1/entry");
        assertThat(Visitor.as(LEDGER, "reader", "read").read("/recoupments/" + moved))
                .contains("A split was corrected", "−250.00 USD");
    }

    private String confirm(String path, Answer preview, String... fields) {
        return owner.post(path, Visitor.with(fields, "confirm", Visitor.confirmation(preview)))
                .expect(303)
                .header("Location");
    }
}
