package prorata.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;
import prorata.support.Together;

/** From a file that is split by the catalogue to the last of its rows that matched no item. */
@Behaviour
class UnmatchedPagesTest {
    @RegisterExtension
    static final TestLedger LEDGER =
            new TestLedger().with("PRORATA_APPROVALS", "1").reconciled();

    private static final String DISTROKID =
            "Reporting Date,Sale Month,Store,Title,ISRC,UPC,Quantity,Country of Sale,Earnings (USD)\n";

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);
    private final Visitor owner = Visitor.as(LEDGER, "owner", "admin");
    private final Visitor partner = Visitor.as(LEDGER, "partner", "approve");

    @Test
    void aStreamingReportNeedsNoChoicesAndItsUnmatchedRowsAreResolvedInPlace() {
        addItem("USABC2600001", "Harbour Lights", "ana");
        addItem("USABC2600002", "Lights Out", "bo");
        addItem("USABC2600003", "Night Ferry", "bo");
        assertThat(owner.get("/imports").body()).contains("<option value=\"\">The catalogue");
        ImportForm form = new ImportForm(owner, "rule=", DISTROKID + """
                2025-03-20,2025-01,Spotify,Harbour Lights,USABC2600001,,900,US,3.004
                2025-03-20,2025-01,Spotify,Harbour Lights,USABC2600001,,300,DE,1.006
                2025-03-20,2025-01,Spotify,<b>New</b> Song,USABC2600009,,500,US,2.00
                2025-03-20,2025-01,Spotify,Harbour Lights (Live),GBXYZ2600777,,900,US,5.00
                2025-03-20,2025-01,Spotify,Not Ours,QZAAA2600001,,1,US,0.004
                2025-03-20,2025-01,Spotify,,USABC2600003X,,1,US,0.001
                """);
        assertThat(Visitor.textOf(form.page())).contains("ana 4.01 USD", "No item matches 4 rows", "Import 6 rows");
        String imported = form.finish(LEDGER);
        assertThat(api.get(imported).json().get("options").toString())
                .contains("\"summarise\":[\"true\"]", "\"round\":[\"carry\"]");
        assertThat(owner.read(imported)).contains("split by the catalogue", "No item matches 4 rows");
        String sale = api.get(imported + "/distributions").at("/data/0/id");
        assertThat(owner.read("/sales/" + sale))
                .contains("These rows of the file Item USABC2600001 Channel Spotify Quantity 1,200");
        assertThat(owner.read("/summed-rows/" + sale)).contains("US 900 3.004", "DE 300 1.006");
        assertThat(owner.read("/")).contains("4 imported rows without an item");
        assertThat(owner.read("/unmatched"))
                .containsSubsequence("Harbour Lights (Live)", "5.00 USD", "<b>New</b> Song", "Not Ours", "0.004 USD");
        List<String> waiting = Visitor.linksOf(owner.get("/unmatched")).stream()
                .filter(link -> link.startsWith("/unmatched/"))
                .toList();

        pickAnItem(waiting.get(0));
        makeAnItem(waiting.get(1));
        assertThat(owner.post(waiting.get(2) + "/dismiss").expect(400).body()).contains("Fill in the reason");
        assertThat(owner.read(waiting.get(3))).as("with no title").containsSubsequence("Night Ferry", "Harbour Lights");
        owner.submit(waiting.get(3) + "/dismiss", "reason", "Too small");
        assertThat(owner.submit(waiting.get(2) + "/dismiss", "reason", "Another label's"))
                .contains("Dismissed", "Nothing is waiting");
        assertThat(owner.read(waiting.get(2))).contains("Another label's");
        assertThat(owner.read("/") + owner.read(imported)).doesNotContain("without an item", "No item matches");
    }

    @Test
    void aRuleTakesTheRowsThatMatchNoItemOnlyIfItWasChosenForThat() {
        addItem("MUG-1", "Mug", "potter");
        String rule = api.as("ada", "propose")
                .post("/rules", "{'name':'house','shares':[{'role':'seller','share':'100%'}]}")
                .expect(201)
                .id();
        api.post("/rules/" + rule + "/approve").expect(200);
        String header = "SKU,Seller,Amount,Currency\n";
        ImportForm byRule = new ImportForm(owner, "rule=house", header + "MUG-1,cy,1.00,USD\n");
        assertThat(byRule.send(200, "feed", "stall")).contains("cy 1.00 USD");
        String like = byRule.finish(LEDGER).replace("/imports/", "like=");

        ImportForm byItem = new ImportForm(owner, like, header + "MUG-1,cy,8.00,USD\nCAP-1,cy,3.00,USD\n");
        assertThat(Visitor.textOf(byItem.page())).contains("last file was split by the rule house");
        assertThat(byItem.send(200)).contains("potter 8.00 USD", "No item matches 1 row");
        assertThat(byItem.send(400, "item", "", "fallback", "house"))
                .contains("choose the column that says what was sold");
        assertThat(byItem.send(200, "item", "SKU", "role.seller", "Seller")).contains("potter 8.00 USD cy 3.00 USD");
        assertThat(owner.read(byItem.finish(LEDGER))).contains("the catalogue, or else the rule house");

        assertThat(new ImportForm(owner, like, header + "CAP-1,di,4.00,USD\n").send(200))
                .contains("di 4.00 USD");
    }

    private void pickAnItem(String page) {
        assertThat(owner.read(page))
                .containsSubsequence("Harbour Lights USABC2600001 ana 100%", "Lights Out")
                .doesNotContain("Night Ferry");
        assertThat(owner.read(page + "?search=ferry")).contains("Night Ferry").doesNotContain("Lights Out");
        String token = owner.token();
        Together.run(
                2,
                i -> Client.send(owner.form(page + "/alias", token, "item", "USABC2600001"))
                        .expect(303));
        assertThat(owner.read("/unmatched")).contains("Waiting for approval: 1 catalogue change", "Waits for approval");
        approveWhatIsProposedFor(page);
        assertThat(shop.balance("ana", "pending")).isEqualTo("9.01");
    }

    private void makeAnItem(String page) {
        assertThat(owner.get(page).body())
                .contains("value=\"&lt;b&gt;New&lt;/b&gt; Song\"")
                .doesNotContain("<b>");
        assertThat(owner.read(page))
                .as("its neighbours by ISRC are other songs")
                .contains("No item is like it");
        String[] shares = {"title", "New Song", "recipient", "eve", "share", "75", "recipient", "label"};
        assertThat(owner.post(page + "/item", Visitor.with(shares, "share", "20"))
                        .expect(422)
                        .body())
                .contains("95%", "value=\"eve\"", "value=\"New Song\"");
        assertThat(owner.submit(page + "/item", Visitor.with(shares, "share", "25")))
                .contains("wait until someone else approves");
        approveWhatIsProposedFor(page);
        assertThat(shop.balance("eve", "pending")).isEqualTo("1.50");
        assertThat(owner.post(page + "/item", "recipient", "late", "share", "100")
                        .expect(409)
                        .body())
                .contains("already names the item");
    }

    private void approveWhatIsProposedFor(String page) {
        String change = Visitor.linksOf(partner.get(page)).stream()
                .filter(link -> link.startsWith("/catalogue/changes/"))
                .findFirst()
                .orElseThrow();
        partner.submit(change + "/approve");
        LEDGER.pass(Duration.ofMinutes(1));
        assertThat(owner.read(page)).contains("No row waits under it any more");
    }

    private void addItem(String id, String title, String payee) {
        String change = api.as("ada", "propose")
                .post(
                        "/catalogue-changes",
                        "{'items':[{'id':'" + id + "','title':'" + title + "','shares':[{'payee':'" + payee
                                + "','share':'100%'}]}]}")
                .expect(201)
                .id();
        api.post("/catalogue-changes/" + change + "/approve").expect(200);
    }
}
