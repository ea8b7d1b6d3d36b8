package prorata.console;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.books.SampleBooks;
import prorata.ledger.clawback.Undoing;
import prorata.platform.access.Caller;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.support.Answer;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

/** Follows the links of a ledger that has every kind of entry, and names that are hard on URLs and on HTML. */
class EveryPageTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private static final List<String> NAMES =
            List.of("AC/DC", "Björk", "a;b?c#d", "<b>x</b>", "50% + ${7*7} [[x]] \\\\ &amp;", "__${1+1}__");
    private static final String RULE = "<b>rule</b>/1";
    private static final int OF_EACH_SHAPE = 4;

    private static String sale;
    private static String period;

    @BeforeAll
    static void fill() {
        Client api = LEDGER.admin();
        SampleBooks.fill(LEDGER);
        Client hostile = api.as("<b>principal</b>", "admin");
        hostile.post(
                        "/rules",
                        "{'name':'" + RULE + "','hold':'PT0S','shares':"
                                + Shop.shares(NAMES.stream()
                                        .flatMap(name -> Stream.of(name, "1/6"))
                                        .toArray(String[]::new))
                                + "}")
                .expect(201);
        hostile.post(
                        "/catalogue-changes",
                        "{'items':[{'id':'<b>a/b;c?</b>','title':'<b>title</b>','group':'<b>&group','aliases':['<b>alias'],'shares':"
                                + Shop.shares("<b>x</b>", "100%") + "},{'id':'<b>${1}','rule':'" + RULE + "'}]}")
                .expect(201);
        sale = hostile.post(
                        "/distributions",
                        "{'rule':'" + RULE
                                + "','asset':'USD','amount':'7407.36','reference':'<b>ref</b>','memo':'<b>memo</b>','metadata':{'<b>':1}}")
                .expect(201)
                .id();
        hostile.post("/clawbacks", "{'distribution':'" + sale + "','amount':'0.06','reason':'<b>reason</b>'}")
                .expect(201);
        hostile.send(
                        "PATCH",
                        "/payees/AC%2FDC",
                        "{'name':'<b>name</b>','destination':'<b>bank</b>','pay_to':{'rail':'bank','fields':{'<b>field':'<b>value'}}}")
                .expect(200);
        String lot = hostile.post("/credits", "{'payee':'<b>x</b>','asset':'USD','amount':'1'}")
                .id();
        hostile.post("/credits/" + lot + "/void", "{'reason':'<b>void</b>'}").expect(200);
        for (String feed : List.of("%3Cb%3Efeed%3C/b%3E", "undone")) {
            String id = hostile.post(
                            "/imports?wait=true&rule=now&amount=Net&asset=EUR&convert_to=USD&rate.EUR=1.1&reference=Order&file_name=%3Cb%3Efile&feed="
                                    + feed,
                            "Order,Net,Currency\n<b>" + feed + ",9.00,<b>\n<b>back" + feed + ",-1.00,GBP\n")
                    .expect(201)
                    .id();
            if (feed.equals("undone")) {
                hostile.post("/imports/" + id + "/undo", "{'reason':'<b>undo</b>'}")
                        .expect(200);
            }
        }
        hostile.post(
                        "/imports?wait=true&item=Code&summarise=true&amount=Net&asset=USD&channel=Shop&country=Shop",
                        "Code,Title,Shop,Net\n<b>code,<b>song,<b>shop,2.00\nsong,,<b>shop,3.00\nsong,,<b>shop,4.00\nsong,,<b>shop,-1.00\n")
                .expect(201);
        api.post("/settlements").expect(200);
        hostile.post("/payout-runs", "{'asset':'USD','reference':'<b>run</b>'}").expect(201);
        api.post("/payout-runs/" + api.get("/payout-runs").at("/data/0/id") + "/export")
                .expect(200);
        String failed = api.get("/payouts?payee=Bj%C3%B6rk").at("/data/0/id");
        hostile.post(
                        "/payout-runs/" + api.get("/payout-runs").at("/data/0/id") + "/results",
                        "{'results':[{'payout':'" + failed + "','outcome':'failed','reason':'<b>closed</b>'}]}")
                .expect(200);
        api.post("/payouts/" + failed + "/retry").expect(200);
        hostile.post("/costs", "{'group':'<b>&group','asset':'GBP','amount':'1','to':'<b>to','reason':'<b>cost</b>'}")
                .expect(201);
        hostile.post("/distributions", "{'item':'<b>a/b;c?</b>','asset':'GBP','amount':'0.5','reference':'<b>sold'}")
                .expect(201);
        api.post("/settlements").expect(200);
        String kept = "[{'payee':'<b>kept','share':'100%','reserve':{'part':'1/2','for':'P9D'}}]";
        String change = hostile.post(
                        "/catalogue-changes",
                        "{'restate_from':'2001-01-01T00:00:00Z','items':[{'id':'<b>a/b;c?</b>','shares':" + kept
                                + ",'tiers':{'by':'quantity','steps':[{'from':'9','shares':" + kept + "}]}}]}")
                .expect(201)
                .id();
        hostile.post("/catalogue-changes/" + change + "/activate", "{'reason':'<b>now'}")
                .expect(200);
        LEDGER.pass(Duration.ofSeconds(1));
        hostile.send("PUT", "/organisation", "{'name':'<b>label'}").expect(200);
        period = hostile.post("/periods", "{'name':'<b>period'}").expect(201).id();
        api.post("/reconciliations").expect(201);
    }

    @Test
    void everyLinkOpensAWholePageOnWhichUsersTextIsOnlyText() {
        Map<String, Answer> pages = crawl(Visitor.as(LEDGER, "boss", "admin"), "/payees/ivy/statement?from=&through=");

        assertThat(pages).hasSizeGreaterThan(80);
        assertThat(pages.keySet().stream().map(path -> path.replaceAll("(payees/)[^/]+|\\d+", "$1")))
                .contains(
                        "/catalogue/changes/",
                        "/catalogue/items/song/edit",
                        "/clawbacks",
                        "/clawbacks/",
                        "/credits/",
                        "/costs/",
                        "/corrections/",
                        "/restatements//corrections",
                        "/deals//charges",
                        "/deals/sheets",
                        "/recoupments/",
                        "/merges/",
                        "/periods/",
                        "/periods/open",
                        "/payees//charts",
                        "/payees//merge",
                        "/payees//pay-to",
                        "/payee-sheets",
                        "/imports//undo",
                        "/unmatched/",
                        "/summed-rows/",
                        "/sales?import=",
                        "/clawbacks?import=");
        pages.forEach((path, page) -> assertThat(page.body())
                .as(path)
                .startsWith("<!DOCTYPE html>")
                .contains("</html>")
                .doesNotContain("<b>", " style=", " th:", ">null<"));
    }

    @Test
    void anAmountLeadsToItsSaleRuleApproverAndEntryWhateverTheName() {
        Visitor reader = Visitor.as(LEDGER, "reader", "read");
        Answer salePage = reader.get("/sales/" + sale);
        assertThat(Visitor.textOf(salePage))
                .contains(RULE + ", version 1", "Proposed by <b>principal</b>", "Entry #" + sale);

        for (String json : NAMES) {
            String name = json.replace("\\\\", "\\");
            String home = "/payees/" + Client.encode(name);
            assertThat(Visitor.linksOf(salePage)).contains(home);
            Answer page = reader.get(home).expect(200);
            assertThat(Visitor.textOf(page)).contains(name + " · Prorata", "1,234.56");
            assertThat(Visitor.linksOf(page))
                    .contains("/sales/" + sale, "/periods/" + period + "/statements/" + Client.encode(name));
            assertThat(Visitor.linksOf(reader.get(home + "/statement"))).contains("/sales/" + sale);
            String escrow = "/accounts/" + Client.encode("payees:" + name + ":escrow") + "?asset=USD";
            assertThat(Visitor.linksOf(page)).contains(escrow);
            assertThat(reader.read(escrow)).contains("An account of " + name, "1,234.55");
        }
        assertThat(reader.read("/payees?search=bjork")).contains("Björk").doesNotContain("AC/DC");
    }

    @Test
    void eachKindOfCorrectionLeadsFromItsEntryToWhatItCorrects() {
        Visitor reader = Visitor.as(LEDGER, "reader", "read");
        Map.of(
                        "clawback_reversal",
                        "Reversed by",
                        "undo",
                        "Its import was undone by system",
                        "credit_void",
                        "Voided because mistake",
                        "merge",
                        "gus became ivy")
                .forEach((kind, shown) -> {
                    String entry = LEDGER.admin().get("/entries?kind=" + kind).at("/data/0/id");
                    String cause = Visitor.linksOf(reader.get("/journal/" + entry)).stream()
                            .filter(link -> link.matches("/(clawbacks|undone|credits|merges)/\\d+"))
                            .findFirst()
                            .orElseThrow();
                    assertThat(reader.read(requireNonNullElse(reader.get(cause).header("Location"), cause)))
                            .contains(shown);
                });
        assertThat(Visitor.linksOf(reader.get("/audit?limit=1000"))).anyMatch(link -> link.matches("/clawbacks/\\d+"));
        assertThat(reader.read("/payees/fay/credits")).contains("Expired", "Active");
    }

    @Test
    void aPayeeSeesNothingThatWasWrittenForOperators() {
        try (TestLedger ledger = new TestLedger().start()) {
            Client api = ledger.admin();
            Shop shop = new Shop(api);
            String notes = "'memo':'PLANTED','metadata':{'note':'PLANTED'}";
            String why = "'reason':'PLANTED'," + notes;
            String rule = shop.rule("kim", "100%");
            String sold = api.post(
                            "/distributions", "{'rule':'" + rule + "','asset':'USD','amount':'90'," + notes + "}")
                    .id();
            Id mistaken = Id.parse(shop.sell(rule, "1").id());
            ledger.bean(Store.class)
                    .change(
                            OperationClass.MONEY,
                            tx -> ledger.bean(Undoing.class).undo(tx, Caller.SYSTEM, mistaken, "PLANTED"));
            api.post("/payees/" + shop.payeeWith("5") + "/merge", "{'into':'kim','reason':'PLANTED'}")
                    .expect(200);
            api.send("PATCH", "/payees/kim", "{'metadata':{'note':'PLANTED'}}").expect(200);
            String refund = api.post("/clawbacks", "{'distribution':'" + sold + "','amount':'9'," + why + "}")
                    .id();
            api.post("/clawbacks/" + refund + "/reversal", "{" + why + "}").expect(201);
            api.post("/adjustments", "{'payee':'kim','asset':'USD','amount':'2'," + why + "}")
                    .expect(201);
            String lot = api.post("/credits", "{'payee':'kim','asset':'USD','amount':'3'," + notes + "}")
                    .id();
            api.post("/credits/" + lot + "/void", "{'reason':'PLANTED'}").expect(200);
            String payout = "/payouts/"
                    + api.post("/payouts", "{'payee':'kim','asset':'USD'," + notes + "}")
                            .id();
            api.post(payout + "/fail", "{'reason':'PLANTED'}").expect(200);
            api.post("/payout-runs", "{'asset':'USD'," + notes + "}").expect(201);
            api.post("/payouts/pause", "{'reason':'PLANTED'}").expect(200);
            api.post("/periods", "{'name':'Spring'}").expect(201);

            Visitor kim = Visitor.as(ledger, "kim", "payee:kim");
            Map<String, Answer> pages = crawl(kim);
            for (String format : List.of("csv", "html", "json")) {
                pages.put(
                        format,
                        kim.get("/payees/kim/statement/file?from=&through=&format=" + format)
                                .expect(200));
            }
            pages.put(
                    "lines",
                    kim.get("/periods/1/statements/kim/file?format=csv").expect(200));
            pages.put("concern", kim.get("/payouts?concern=unpaid").expect(200));

            assertThat(Visitor.as(ledger, "reader", "read").read(payout)).contains("PLANTED");
            assertThat(pages).containsKeys(payout, "/payees/kim", "/payees/kim/earnings", "/payees/kim/statement");
            pages.forEach((path, page) -> assertThat(page.body()).as(path).doesNotContain("PLANTED"));
        }
    }

    @Test
    void aReaderIsOfferedNoActionButSigningOut() {
        crawl(Visitor.as(LEDGER, "reader", "read"))
                .forEach((path, page) -> assertThat(page.body().replace("method=\"post\" action=\"/sign-out\"", ""))
                        .as(path)
                        .doesNotContain("method=\"post\""));
    }

    @Test
    void aPayeeSeesNothingOfAnyoneElses() {
        Visitor payee = Visitor.as(LEDGER, "band", "payee:AC/DC");
        Map<String, Answer> pages = crawl(payee);

        assertThat(pages.keySet())
                .contains("/payees/AC%2FDC/earnings", "/payees/AC%2FDC/statement")
                .anyMatch(path -> path.matches("/payouts/\\d+"));
        pages.forEach((path, page) -> assertThat(Visitor.textOf(page))
                .as(path)
                .doesNotContain("Björk", "a;b?c#d", "7,407.36", RULE, "<b>memo</b>"));
        for (String page : List.of("", "/earnings", "/statement", "/statement/file", "/statements", "/charts")) {
            payee.get("/payees/Bj%C3%B6rk" + page).expect(403);
            payee.get("/payees/nobody" + page).expect(403);
        }
        payee.get("/payouts?payee=Bj%C3%B6rk").expect(403);
        payee.get("/payouts/" + LEDGER.admin().get("/payouts?payee=Bj%C3%B6rk").at("/data/0/id"))
                .expect(404);
        assertThat(payee.read("/payouts")).contains("AC/DC").doesNotContain("Björk");
    }

    @Test
    void theNextPageOfAStatementGoesOnFromTheSameBalance() {
        Visitor reader = Visitor.as(LEDGER, "reader", "read");
        String statement = "/payees/AC%2FDC/statement";
        Answer first = reader.get(statement + "?from=&through=&limit=1");
        String next = Visitor.linksOf(first).stream()
                .filter(link -> link.startsWith("?cursor="))
                .findFirst()
                .orElseThrow();

        assertThat(Visitor.textOf(first)).contains("+1,234.56 1,234.56 USD").doesNotContain("−0.01");
        assertThat(reader.read(statement + next)).contains("−0.01 1,234.55 USD").doesNotContain("+1,234.56");
    }

    /** Every link must open. Downloads are fetched and left out of the answer. */
    private static Map<String, Answer> crawl(Visitor visitor, String... alsoFrom) {
        Map<String, Answer> pages = new LinkedHashMap<>();
        Map<String, Set<String>> seen = new HashMap<>();
        Deque<String> waiting = new ArrayDeque<>(List.of(alsoFrom));
        waiting.add("/");
        while (!waiting.isEmpty()) {
            String path = waiting.remove();
            Set<String> alike = seen.computeIfAbsent(
                    path.replaceAll("(payees|accounts)/[^/?]+|\\d+|=[^&]*", "$1"), shape -> new HashSet<>());
            if (alike.size() == OF_EACH_SHAPE || !alike.add(path)) {
                continue;
            }
            Answer answer = visitor.get(path);
            if (answer.status() == 303) {
                waiting.add(answer.header("Location"));
            } else if (answer.expect(200).body().contains("/console.css")) {
                pages.put(path, answer);
                Visitor.linksOf(answer).stream()
                        .filter(link -> !link.startsWith("#"))
                        .forEach(link ->
                                waiting.add(link.startsWith("?") ? path.replaceFirst("\\?.*", "") + link : link));
            }
        }
        return pages;
    }
}
