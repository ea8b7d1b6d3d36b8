package prorata.console;

import static org.assertj.core.api.Assertions.assertThat;
import static prorata.console.Visitor.filledIn;
import static prorata.console.Visitor.linksOf;
import static prorata.console.Visitor.retyped;
import static prorata.console.Visitor.textOf;
import static prorata.console.Visitor.with;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

/** Tiers, reserves and corrections of past sales. Forms are sent back as a browser would, with what their pages filled in. */
class TermsPagesTest {
    @RegisterExtension
    static final TestLedger LEDGER =
            new TestLedger().with("PRORATA_APPROVALS", "1").reconciled();

    private static final String LONG_AGO = "2001-01-01";

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);
    private final Visitor label = Visitor.as(LEDGER, "label", "propose");
    private final Visitor partner = Visitor.as(LEDGER, "partner", "approve");
    private final String author = Shop.unique("author");
    private final String press = Shop.unique("press");
    private final String name = Shop.unique("novel");
    private final String halves = "'hold':'PT0S','shares':" + Shop.shares(author, "50%", press, "50%");
    private final String contract = """
            'hold':'PT0S','shares':[{'payee':'AUTHOR','share':'10%','reserve':{'part':'1/3','for':'PT1000H'}},{'payee':'PRESS','share':'90%'}],
            'tiers':{'by':'amount','asset':'USD','opening':'250.5','steps':[
              {'from':'5000','shares':[{'payee':'AUTHOR','share':'12%','reserve':{'part':'20%','for':'P180D'}},{'payee':'PRESS','share':'88%'}]},
              {'from':'9000','shares':[{'role':'agent','fallback':'AUTHOR','share':'1/3'},{'payee':'PRESS','share':'2/3'}]}]}""".replace("AUTHOR", author).replace("PRESS", press);

    @Test
    void tiersAndAReserveAreTypedAndTheSalesThatFollowExplainThem() {
        String[] form =
                retyped(retyped(filledIn(label.get("/rules/new"), "proposal"), "name", 0, name), "hold", 0, "0");
        form = retyped(retyped(form, "recipient", 0, author), "share", 0, "10");
        form = retyped(retyped(form, "recipient", 1, press), "share", 1, "90");
        form = press("/rules/new", form, "add", "reserves");
        form = retyped(retyped(form, "reserve_part", 0, "20"), "reserve_days", 0, "180");
        form = press("/rules/new", press("/rules/new", form, "add", "tier"), "add", "tier");
        form = retyped(retyped(retyped(form, "tier_from", 1, "5000"), "tier1_share", 0, "12"), "tier1_share", 1, "88");
        String rule = propose("/rules/new", press("/rules/new", form, "remove_tier", "tier0_"));
        partner.submit(rule + "/approve");

        shop.sell(name, "4000");
        assertThat(label.read(rule))
                .contains("kept in reserve 20% for 180 days", "from a total of 5,000 12%")
                .contains("4,000.00 USD sold: below the first tier", "1,000.00 more to tier 1");
        String sale = shop.sell(name, "2000").id();
        assertThat(label.read(rule)).contains("6,000.00 USD sold: in tier 1, the last");

        String reserve = "/journal/" + sale + "/cause";
        assertThat(linksOf(label.get("/payees/" + author))).contains(reserve);
        assertThat(label.read(label.get(reserve).expect(303).header("Location")))
                .contains("Sale #" + sale, "Share 176.00", "Sold before it 4,000")
                .containsPattern("Reserve Kept back against refunds until [^U]+ 44.00");
    }

    @Test
    void editingARuleKeepsItsTiersAndReserves() {
        String first = rule(contract);
        String second = propose("/rules/new", retyped(ruleForm(first), "hold", 0, "2"));

        assertThat(api.get(second).at("/hold")).isEqualTo("PT2H");
        for (String part : List.of("/shares", "/tiers")) {
            assertThat(api.get(second).at(part))
                    .contains("reserve")
                    .isEqualTo(api.get(first).at(part));
        }
    }

    @Test
    void editingAnItemKeepsItsTiersAndReservesUntilTheyAreRemoved() {
        item(contract);
        Answer before = api.get("/items/" + name).expect(200);
        partner.submit(
                propose("/catalogue/edit", retyped(itemForm(), "hold", 0, "2")) + "/activate", "reason", "Signed");

        Answer after = api.get("/items/" + name);
        assertThat(after.at("/hold")).isEqualTo("PT2H");
        for (String part : List.of("/shares", "/tiers")) {
            assertThat(after.at(part)).contains("reserve").isEqualTo(before.at(part));
        }
        sellItem("6000");
        assertThat(label.read("/catalogue/items/" + name))
                .contains(
                        "Tier 1, from 5,000 USD", "20% of it in reserve for 180 days", "6,250.50 USD sold: in tier 1.");

        String[] form = press(
                "/catalogue/edit",
                press("/catalogue/edit", itemForm(), "remove_tier", "tier0_"),
                "remove_tier",
                "tier0_");
        form = retyped(retyped(form, "reserve_part", 0, ""), "reserve_days", 0, "");
        partner.submit(propose("/catalogue/edit", form) + "/activate", "reason", "Signed");
        assertThat(api.get("/items/" + name).body()).contains(author).doesNotContain("tiers", "reserve");
    }

    @Test
    void termsThatMakeNoSenseAreRefusedByTheirPlaceInTheFormAndNothingTypedIsLost() {
        String[] form = ruleForm(rule(contract));
        Map.of(
                        "The start of tier 2 is 4000, but must be above the 5000",
                                retyped(form, "tier_from", 1, "4000"),
                        "Tier 1: Fill in the total", retyped(form, "tier_from", 0, ""),
                        "The shares of tier 1", retyped(form, "tier0_share", 0, "13"),
                        "Tier 1: Share 1: Reserve: ", retyped(form, "tier0_reserve_part", 0, "120"),
                        "Share 1: A reserve needs both", retyped(form, "reserve_days", 0, ""),
                        "Sold before: ", retyped(form, "tier_opening", 0, "many"),
                        "count copies have no currency", retyped(form, "tier_by", 0, "quantity"),
                        "DOLLARS", retyped(form, "tier_asset", 0, "DOLLARS"),
                        "“Correct past sales” is in the future", retyped(form, "restate_from", 0, "2199-01-01"))
                .forEach((message, typed) -> {
                    Answer refused = label.post("/rules/new", typed);
                    assertThat(textOf(refused)).contains(message);
                    assertThat(refused.status()).isBetween(400, 422);
                    assertThat(filledIn(refused, "proposal")).isEqualTo(typed);
                });
        assertThat(api.all("/rules?name=" + name)).hasSize(1);
    }

    @Test
    void aRuleIsCorrectedAfterTwoPreviewsAndEachCorrectionLeadsToItsSaleAndItsCause() {
        String first = rule(halves);
        String sale = shop.sell(name, "1000").id();
        payOutTheAuthor();
        String[] form = quarterSince(ruleForm(first));

        Answer preview = label.post("/rules/new", form).expect(200);
        assertForeseen(textOf(preview));
        String[] confirmed = with(form, "confirm", Visitor.confirmation(preview));
        label.post("/rules/new", retyped(confirmed, "restate_from", 0, "2002-01-01"))
                .expect(200);
        assertThat(api.all("/rules?name=" + name)).hasSize(1);
        String second = propose("/rules/new", confirmed);
        assertForeseen(partner.read(second));
        assertThat(partner.submit(second + "/activate", "reason", "A slip")).contains("is correcting them");

        String restatement = link(partner.get(second), "/restatements/\\d+");
        Answer running = partner.get(restatement);
        assertThat(textOf(running)).contains("Running", "0 sales split anew so far");
        assertThat(running.header("Refresh")).isEqualTo("2");
        assertThat(partner.read("/")).contains("Past sales are being corrected");
        assertBooked();
        assertThat(partner.read(restatement))
                .contains(
                        "Completed",
                        "1 sale split anew, with 1 correction",
                        author + " −250.00 USD",
                        press + " +250.00 USD");

        String correction = link(partner.get(restatement + "/corrections"), "/corrections/\\d+");
        for (String page : List.of("/payees/" + author, "/payees/" + press + "/statement", "/sales/" + sale)) {
            assertThat(linksOf(partner.get(page))).as(page).contains(correction);
        }
        assertThat(linksOf(partner.get(correction))).contains("/sales/" + sale, second, restatement);
        assertThat(linksOf(partner.get("/restatements"))).contains(second, restatement);

        Visitor payee = Visitor.as(LEDGER, "author", "payee:" + author);
        assertThat(payee.read("/payees/" + author))
                .contains("Correction −250.00 USD")
                .doesNotContain(press);
        payee.get(correction).expect(403);
    }

    @Test
    void anItemIsCorrectedAfterTwoPreviews() {
        item(halves);
        sellItem("1000");
        payOutTheAuthor();
        String[] form = quarterSince(itemForm());
        assertThat(textOf(label.post("/catalogue/edit", retyped(form, "restate_from", 0, "2199-01-01"))))
                .contains("“Correct past sales” is in the future");

        Answer preview = label.post("/catalogue/edit", form).expect(200);
        assertForeseen(textOf(preview));
        correctBy(propose("/catalogue/edit", with(form, "confirm", Visitor.confirmation(preview))));
    }

    @Test
    void aSheetIsCorrectedAfterTwoPreviews() {
        item(halves);
        sellItem("1000");
        payOutTheAuthor();
        String sheet = label.upload(
                        "/catalogue/sheets", "ISRC,Payee,Share\n%s,%s,25\n%1$s,%s,75\n".formatted(name, author, press))
                .header("Location")
                .replaceFirst("\\?.*", "");
        assertThat(label.read(sheet + "?restate_from=2199-01-01")).contains("“Correct past sales” is in the future");

        Answer preview = label.get(sheet + "?restate_from=" + LONG_AGO).expect(200);
        assertForeseen(textOf(preview));
        correctBy(propose(sheet, "restate_from", Visitor.valueOf(preview, "restate_from")));
    }

    @Test
    void aReserveThatACorrectionKeepsLeadsToThatCorrection() {
        rule("'hold':'PT0S','shares':" + Shop.shares(press, "100%"));
        shop.sell(name, "300");
        partner.submit(
                "/rules/"
                        + api.post(
                                        "/rules",
                                        "{'name':'" + name + "','restate_from':'" + LONG_AGO + "T00:00:00Z'," + contract
                                                + "}")
                                .expect(201)
                                .id()
                        + "/activate",
                "reason",
                "Signed");
        LEDGER.pass(Duration.ofSeconds(1));

        Answer earnings = partner.get("/payees/" + author + "/earnings");
        assertThat(textOf(earnings)).containsPattern("Reserve Pending until [^U]+ 10.00 USD");
        assertThat(partner.get(link(earnings, "/journal/\\d+/cause")).header("Location"))
                .isEqualTo(link(earnings, "/corrections/\\d+"));
    }

    private void correctBy(String change) {
        assertForeseen(partner.read(change));
        assertForeseen(partner.submit(change + "/approve"));
        LEDGER.pass(Duration.ofDays(30));
        assertBooked();
        Visitor later = Visitor.as(LEDGER, "later", "read");
        assertThat(later.read(change)).contains("made 1 correction");
        assertThat(later.read("/catalogue/items/" + name)).contains("back to sales since 1 Jan 2001");
        assertThat(linksOf(later.get(link(later.get("/payees/" + author), "/corrections/\\d+"))))
                .contains(change);
    }

    private void assertForeseen(String page) {
        assertThat(page)
                .contains("1 sale would be split anew", "1 payee would be in debt")
                .contains(author + " 500.00 250.00 −250.00 USD 250.00", press + " 500.00 750.00 +250.00 USD —");
    }

    private void assertBooked() {
        LEDGER.pass(Duration.ofSeconds(1));
        shop.settle();
        assertThat(shop.balance(author, "debt")).isEqualTo("250.00");
        assertThat(shop.balance(press, "available")).isEqualTo("750.00");
    }

    private String rule(String terms) {
        String rule = "/rules/"
                + api.post("/rules", "{'name':'" + name + "'," + terms + "}")
                        .expect(201)
                        .id();
        partner.submit(rule + "/approve");
        return rule;
    }

    private void item(String terms) {
        String change = api.post("/catalogue-changes", "{'items':[{'id':'" + name + "'," + terms + "}]}")
                .expect(201)
                .id();
        partner.submit("/catalogue/changes/" + change + "/approve");
    }

    private void sellItem(String amount) {
        api.post("/distributions", "{'item':'" + name + "','asset':'USD','amount':'" + amount + "'}")
                .expect(201);
    }

    private void payOutTheAuthor() {
        shop.settle();
        String payout = api.post("/payouts", "{'payee':'" + author + "','asset':'USD'}")
                .expect(201)
                .id();
        api.post("/payouts/" + payout + "/complete", "{}").expect(200);
    }

    private String[] ruleForm(String rule) {
        return filledIn(label.get(rule.replace("/rules/", "/rules/new?like=")).expect(200), "proposal");
    }

    private String[] itemForm() {
        return filledIn(label.get("/catalogue/items/" + name + "/edit").expect(200), "proposal");
    }

    private static String[] quarterSince(String[] form) {
        return retyped(retyped(retyped(form, "share", 0, "25"), "share", 1, "75"), "restate_from", 0, LONG_AGO);
    }

    /** Presses a button that changes which fields the form has. */
    private String[] press(String action, String[] form, String button, String value) {
        return filledIn(label.post(action, with(form, button, value)).expect(200), "proposal");
    }

    private String propose(String action, String... form) {
        String proposal = label.post(action, form).expect(303).header("Location");
        label.read(proposal);
        return proposal;
    }

    private static String link(Answer page, String pattern) {
        return linksOf(page).stream()
                .filter(link -> link.matches(pattern))
                .findFirst()
                .orElseThrow();
    }
}
