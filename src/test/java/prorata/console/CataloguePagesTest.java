package prorata.console;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Client;
import prorata.support.TestLedger;

class CataloguePagesTest {
    @RegisterExtension
    static final TestLedger LEDGER =
            new TestLedger().with("PRORATA_APPROVALS", "1").reconciled();

    private final Client api = LEDGER.admin();
    private final Visitor label = Visitor.as(LEDGER, "label", "propose", "approve");
    private final Visitor partner = Visitor.as(LEDGER, "partner", "approve");

    @Test
    void aSheetIsPreviewedProposedApprovedOnceAndFetchedAgain() {
        String sheet = label.upload("/catalogue/sheets", "ISRC,Title,Payee,Share\nT1,<b>One,Ann,60\nT2,Two,Bo,100\n")
                .expect(303)
                .header("Location");
        assertThat(label.read(sheet))
                .contains("come to 60%", "“Who gets the rest”")
                .doesNotContain("Propose this change");
        Answer preview = label.get(sheet + "Label");
        assertThat(Visitor.textOf(preview))
                .contains("New items 2", "<b>One", "60% to Ann, 40% to Label", "These payees are new");
        assertThat(api.all("/catalogue-changes?state=proposed")).isEmpty();

        String change = label.post(sheet.replaceFirst("\\?.*", ""), "rest", Visitor.valueOf(preview, "rest"))
                .expect(303)
                .header("Location");

        assertThat(label.read(change)).contains("someone else must approve it");
        assertThat(partner.read("/")).contains("A catalogue change of 2 items awaits approval");
        assertThat(partner.submit(change + "/approve")).contains("It is now in force.");
        api.post("/distributions", "{'item':'t1','asset':'USD','amount':'10','channel':'Shop'}")
                .expect(201);
        assertThat(partner.read("/catalogue?search=one")).contains("T1").doesNotContain("T2");
        assertThat(partner.read("/catalogue/items/t1")).contains("Ann 60%", "Ann 6.00 USD", "From the start", "Shop");
        String again = label.upload(
                        "/catalogue/sheets", label.get("/catalogue/download").body())
                .header("Location");
        assertThat(label.read(again)).contains("Nothing would change");
    }

    @Test
    void oneItemIsAddedAndEditedAndItsNewSplitsCanBeRejectedOrHastened() {
        assertThat(Visitor.valueOf(label.get("/catalogue/new?id=B1&title=Book"), "title"))
                .isEqualTo("Book");
        String[] book = {"shown", "shares", "id", "B1", "aliases", "978\r\nb-1", "kind", "payee", "recipient", "Cy"};
        assertThat(Visitor.textOf(label.post("/catalogue/new", Visitor.with(book, "share", "90"))
                        .expect(422)))
                .contains("sum to 90%");
        partner.submit(propose("/catalogue/new", Visitor.with(book, "share", "100")) + "/approve");
        assertThat(Visitor.textOf(label.post("/catalogue/new", Visitor.with(book, "share", "100"))
                        .expect(422)))
                .contains("already names an item");
        assertThat(label.submit("/catalogue/edit", Visitor.with(book, "share", "100")))
                .contains("Nothing differs");
        assertThat(label.read("/catalogue/items/978/edit")).contains("Edit B1", "978 b-1");

        String[] other = {"shown", "shares", "id", "B1", "kind", "payee", "recipient", "Di", "share", "100"};
        String change = propose("/catalogue/edit", other);
        assertThat(partner.submit(change + "/approve"))
                .contains("100% to Di Was: 100% to Cy", "none Was: 978, b-1", "Its new splits start on");
        assertThat(partner.read("/catalogue/items/B1")).contains("Cy 100%", "100% to Di Starts on");
        assertThat(partner.submit(change + "/reject", "reason", "A slip")).contains("Rejected by partner A slip");
        partner.submit(propose("/catalogue/edit", other) + "/activate", "reason", "Signed");
        partner.submit(propose("/catalogue/new", "shown", "contains", "id", "Box", "contains", "b1") + "/approve");
        assertThat(partner.read("/catalogue/items/Box")).contains("Di 100%", "The mean of B1");
    }

    @Test
    void aNewRuleIsRoundedByPayeeUnlessTheFormIsChanged() {
        assertThat(label.get("/rules/new").body()).contains("value=\"payee\" selected=\"selected\">By payee");
    }

    private String propose(String form, String... fields) {
        String change = label.post(form, fields).expect(303).header("Location");
        label.read(change);
        return change;
    }
}
