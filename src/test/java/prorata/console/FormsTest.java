package prorata.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Shop;
import prorata.support.TestLedger;
import prorata.support.Together;

@Behaviour
class FormsTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private final Shop shop = new Shop(LEDGER.admin());
    private final Visitor admin = new Visitor(LEDGER).signIn(TestLedger.ADMIN_KEY);

    @Test
    void aFormIsRefusedWithoutThisBrowsersTokenOrFromAnotherSite() {
        String clawback = newSale() + "/clawback";
        String head = shop.head();

        for (String token :
                List.of("", "e30.e30", Visitor.as(LEDGER, "other", "admin").token())) {
            assertThat(admin.send(admin.form(clawback, token, "reason", "forged"))
                            .expect(403)
                            .body())
                    .contains("nothing was done");
        }
        for (String site : List.of("cross-site", "same-site")) {
            admin.send(admin.form(clawback, admin.token(), "reason", "forged").header("Sec-Fetch-Site", site))
                    .expect(403);
        }
        assertThat(new Visitor(LEDGER)
                        .post("/sign-in", "key", TestLedger.ADMIN_KEY)
                        .expect(403)
                        .body())
                .contains("Allow cookies");
        assertThat(shop.head()).isEqualTo(head);
    }

    @Test
    void aDoubleClickPostsOnceAndAFreshPageCanPostAgain() {
        String sale = newSale();
        admin.get(sale);
        String token = admin.token();

        List<Answer> answers = Together.run(
                8, i -> admin.send(admin.form(sale + "/clawback", token, "amount", "10", "reason", "chipped")));

        assertThat(answers).extracting(Answer::status).containsOnly(303);
        assertThat(admin.read(sale)).contains("Clawed back 10.00 USD.");
        assertThat(clawedBack(sale)).isEqualTo("10.00");
        assertThat(admin.send(admin.form(sale + "/clawback", token, "amount", "11", "reason", "chipped"))
                        .expect(422)
                        .body())
                .contains("already sent with other values");
        admin.submit(sale + "/clawback", "amount", "10", "reason", "chipped");
        assertThat(clawedBack(sale)).isEqualTo("20.00");
    }

    @Test
    void aRefusedFormComesBackOpenWithWhatWasTyped() {
        String sale = newSale();
        Answer refused = admin.post(sale + "/clawback", "amount", "5,000.00", "reason", "\"><b>why")
                .expect(422);
        assertThat(refused.body())
                .contains(
                        "more than the 2000.00 USD",
                        "open=\"open\"",
                        "value=\"5,000.00\"",
                        "value=\"&quot;&gt;&lt;b&gt;why\"");

        assertThat(admin.post(sale + "/clawback", "amount", "1,500", "reason", "which comma?")
                        .expect(400)
                        .body())
                .contains("use a point for decimals");
        assertThat(admin.submit(sale + "/clawback", "amount", "1,500.00", "reason", "as shown"))
                .contains("Clawed back 1,500.00 USD.");
    }

    @Test
    void aProposalKeepsItsRowsWhenOneIsAddedOrItIsRefused() {
        String[] draft = {
            "name",
            "thirds",
            "rounding",
            "carry",
            "hold",
            "1.5",
            "kind",
            "role",
            "recipient",
            "seller",
            "share",
            "1/3",
            "fallback",
            "house",
            "kind",
            "payee",
            "recipient",
            "",
            "share",
            "",
            "fallback",
            "",
            "kind",
            "payee",
            "recipient",
            "Björk",
            "share",
            "50",
            "fallback",
            ""
        };

        assertThat(admin.post("/rules/new", draft).expect(422).body())
                .contains("shares sum to 5/6", "value=\"1/3\"", "value=\"house\"", "value=\"Björk\"");
        assertThat(admin.post("/rules/new", plus(draft, "add", "share"))
                        .expect(200)
                        .body())
                .contains("aria-label=\"Share 4\"", "value=\"Björk\"");
        assertThat(admin.post("/rules/new", plus(draft, "kind", "payee", "recipient", "x", "share", "a bit"))
                        .expect(400)
                        .body())
                .contains("Share 4: ");
        assertThat(admin.submit("/rules/new", plus(draft, "kind", "payee", "recipient", "x", "share", "1/6")))
                .contains("It is now in force", "seller role, or else house 1/3", "Björk payee 50%", "90 minutes");
    }

    @Test
    void aChangeIsShownBesideTheOldVersionWithItsEffectOnEachPayee() {
        String rule = shop.rule("stays", "60%", "goes", "40%");
        shop.sell(rule, "2500");
        String next = LEDGER.admin()
                .post(
                        "/rules",
                        "{'name':'" + rule + "','hold':'PT0S','shares':" + Shop.shares("stays", "70%", "joins", "30%")
                                + "}")
                .id();

        assertThat(admin.read("/rules/" + next))
                .contains(
                        "stays payee 60% Changed to 70%",
                        "goes payee 40% Changed to —",
                        "goes 1,000.00 0.00 −1,000.00 USD",
                        "stays 1,500.00 1,750.00 +250.00 USD");
        assertThat(admin.submit("/rules/" + next + "/reject", "reason", "too steep"))
                .contains("Rejected by admin too steep");
    }

    @Test
    void aChangeStartsFromTheVersionInForceAndAnEmergencyNeedsItsReason() {
        String rule = shop.rule("first", "100%");
        String current = LEDGER.admin().get("/rules?name=" + rule).at("/data/0/id");
        assertThat(admin.get("/rules/new?like=" + current).body())
                .contains("value=\"" + rule + "\"", "value=\"first\"", "value=\"100%\"");
        String next = admin.post(
                        "/rules/new",
                        "name",
                        rule,
                        "rounding",
                        "carry",
                        "kind",
                        "payee",
                        "recipient",
                        "second",
                        "share",
                        "100",
                        "fee_payee",
                        "card",
                        "fee_amount",
                        "0.30",
                        "fee_asset",
                        "usd")
                .expect(303)
                .header("Location");

        assertThat(Visitor.formsOf(admin.get(next))).contains(next + "/reject reason", next + "/activate reason");
        assertThat(admin.post(next + "/activate", "reason", " ").expect(400).body())
                .contains("Fill in the reason");
        assertThat(admin.submit(next + "/activate", "reason", "wrong payee"))
                .contains("It is now in force", "Forced by admin wrong payee");
        assertThat(shop.sell(rule, "1").each("/parts", "payee")).containsExactly("card", "second");
    }

    @Test
    void aPageLeftOpenCannotBringAnOldDestinationBack() {
        String payee = shop.payeeWith("1");
        LEDGER.admin()
                .send("PATCH", "/payees/" + payee, "{'destination':'new bank'}")
                .expect(200);

        admin.submit(
                "/payees/" + payee + "/details",
                "old_name",
                "",
                "name",
                "A name",
                "old_destination",
                "old bank",
                "destination",
                "old bank");

        Answer saved = LEDGER.admin().get("/payees/" + payee);
        assertThat(List.of(saved.at("/name"), saved.at("/destination"))).containsExactly("A name", "new bank");
    }

    @Test
    void aNewKeysSecretIsShownOnceAndWorks() {
        String token = admin.token();
        String page = admin.post("/keys", "principal", "ada", "scope", "propose", "scope", "import")
                .expect(200)
                .body();
        String secret = page.replaceFirst("(?s).*(prk_[0-9a-f]+).*", "$1");

        assertThat(new Visitor(LEDGER).signIn(secret).read("/rules")).contains("ada import, propose");
        assertThat(admin.send(admin.form("/keys", token, "principal", "ada", "scope", "propose", "scope", "import"))
                        .body())
                .contains("already issued")
                .doesNotContain("prk_");
        assertThat(admin.post("/keys", "principal", "ada", "scope", "read", "payee", "ada")
                        .expect(400)
                        .body())
                .contains("everyone&#39;s figures", "checked=\"checked\"");
    }

    @Test
    void badRequestsGetAPageThatSaysWhy() {
        Map<String, Integer> statuses = Map.of(
                "/sales/999999",
                404,
                "/sales/x",
                404,
                "/payees/nobody/at/all",
                404,
                "/sales?from=soon",
                400,
                "/sales?cursor=stale",
                400,
                "/sales?reference=%00",
                400,
                "/sales/1/clawback",
                405,
                "/leaderboard?asset=nope",
                422);
        statuses.forEach((path, status) ->
                assertThat(admin.get(path).expect(status).body()).as(path).contains("role=\"alert\""));

        assertThat(admin.upload("/settlements", "x").expect(400).body()).contains("takes no file");
        assertThat(admin.send(admin.form("/settlements", admin.token() + "&bad=%zz"))
                        .expect(400)
                        .body())
                .contains("form is damaged");
    }

    private String newSale() {
        return "/sales/"
                + shop.sell(shop.rule(Shop.unique("seller"), "100%"), "2000").id();
    }

    private static String clawedBack(String sale) {
        return LEDGER.admin().get(sale.replace("sales", "distributions")).at("/clawed_back");
    }

    private static String[] plus(String[] fields, String... more) {
        return Stream.concat(Stream.of(fields), Stream.of(more)).toArray(String[]::new);
    }
}
