package prorata.console;

import static org.assertj.core.api.Assertions.assertThat;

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
        sale = hostile.post(
                        "/distributions",
                        "{'rule':'" + RULE
                                + "','asset':'USD','amount':'7407.36','reference':'<b>ref</b>','memo':'<b>memo</b>','metadata':{'<b>':1}}")
                .expect(201)
                .id();
        hostile.post("/clawbacks", "{'distribution':'" + sale + "','amount':'0.06','reason':'<b>reason</b>'}")
                .expect(201);
        hostile.send("PATCH", "/payees/AC%2FDC", "{'name':'<b>name</b>','destination':'<b>bank</b>'}")
                .expect(200);
        api.post("/settlements").expect(200);
        hostile.post("/payout-runs", "{'asset':'USD','reference':'<b>run</b>'}").expect(201);
        api.post("/reconciliations").expect(201);
    }

    @Test
    void everyLinkOpensAWholePageOnWhichUsersTextIsOnlyText() {
        Map<String, Answer> pages = crawl(Visitor.as(LEDGER, "boss", "admin"));

        assertThat(pages).hasSizeGreaterThan(80);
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
            assertThat(Visitor.linksOf(page)).contains("/sales/" + sale);
            assertThat(Visitor.linksOf(reader.get(home + "/statement"))).contains("/sales/" + sale);
            String escrow = "/accounts/" + Client.encode("payees:" + name + ":escrow") + "?asset=USD";
            assertThat(Visitor.linksOf(page)).contains(escrow);
            assertThat(reader.read(escrow)).contains("An account of " + name, "1,234.55");
        }
        assertThat(reader.read("/payees?search=bjork")).contains("Björk").doesNotContain("AC/DC");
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
        for (String page : List.of("", "/earnings", "/statement", "/statement/file")) {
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
    private static Map<String, Answer> crawl(Visitor visitor) {
        Map<String, Answer> pages = new LinkedHashMap<>();
        Map<String, Set<String>> seen = new HashMap<>();
        Deque<String> waiting = new ArrayDeque<>(List.of("/"));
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
