package prorata.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import prorata.support.Answer;
import prorata.support.TestLedger;

/** Every route of the console against every scope. A new route fails this until it has its line in the table. */
class ScopesTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private static final String OWN = "payee:999";
    private static final List<String> SCOPES =
            List.of("read", "write", "import", "adjust", "payout", "payees", "propose", "approve", "admin", OWN);
    /** Who may use each route, beside an admin: a scope or either of two, "own" for readers and the payee concerned, or "anyone". */
    private static final Map<String, String> TABLE = Map.ofEntries(
            Map.entry("anyone", "GET /sign-in, POST /sign-in"),
            Map.entry("own", """
                    GET /, POST /sign-out, GET /payees/{payee}, GET /payees/{payee}/earnings, GET /payees/{payee}/statement,
                    GET /payees/{payee}/statement/file, GET /payouts, GET /payouts/{id}, GET /deals, GET /deals/{id},
                    GET /deals/{id}/charges, GET /deals/{id}/recoupments, GET /recoupments/{id}, GET /payees/{payee}/statements,
                    GET /payees/{payee}/charts, GET /periods/{id}/statements/{payee}, GET /periods/{id}/statements/{payee}/file"""),
            Map.entry("read", """
                    GET /stripe, GET /stripe/events, GET /stripe/events/{id}, GET /stripe/skipped-charges, GET /stripe/transfers,
                    GET /organisation, GET /organisation/logo, GET /unsent, GET /summary-accounts,
                    GET /payees, GET /leaderboard, GET /sales, GET /sales/{id}, GET /journal, GET /journal/{id}, GET /accounts,
                    GET /accounts/{name}, GET /exports/journal, GET /exports/trial-balance, GET /rules, GET /rules/{id},
                    GET /catalogue, GET /catalogue/items/{id}, GET /catalogue/download, GET /catalogue/changes, GET /catalogue/changes/{id},
                    GET /payout-runs, GET /payout-runs/{id}, GET /imports, GET /imports/{id}, GET /matches, GET /matches/{id},
                    GET /reconciliations, GET /reconciliations/{id}, GET /parked, GET /audit, GET /clawbacks,
                    GET /clawbacks/{id}, GET /undone/{id}, GET /payees/{payee}/credits, GET /credits/{id}, GET /merges/{id},
                    GET /payout-runs/{id}/retried, GET /restores/{id}, GET /unmatched, GET /unmatched/{id},
                    GET /summed-rows/{id}, GET /costs, GET /costs/{id}, GET /restatements, GET /restatements/{id},
                    GET /restatements/{id}/corrections, GET /corrections/{id}, GET /journal/{id}/cause,
                    GET /periods, GET /periods/{id}, GET /periods/{id}/archive, GET /periods/{id}/journal"""),
            Map.entry("write", "POST /settlements, POST /sales/{id}/clawback"),
            Map.entry(
                    "import",
                    "POST /imports, GET /imports/new/{id}, POST /imports/new/{id}, POST /matches, GET /matches/new/{id}, POST /matches/new/{id}"),
            Map.entry("payout", """
                    POST /unsent/{period}/{payee}/send, POST /unsent/{period}/{payee}/cancel,
                    POST /payees/{payee}/payout, POST /payouts/{id}/complete, POST /payouts/{id}/fail, POST /payouts/{id}/cancel,
                    POST /payouts/{id}/return, POST /payouts/{id}/retry, POST /payout-runs, POST /payout-runs/{id}/export,
                    POST /payout-runs/{id}/file, POST /payout-runs/{id}/results, POST /payout-runs/{id}/results-file,
                    POST /payees/{payee}/sent-payout, POST /periods, POST /periods/{id}/send, POST /periods/{id}/statements/{payee}/send"""),
            Map.entry("payees", """
                    POST /payees/{payee}/details, POST /payees/{payee}/freeze, POST /payees/{payee}/unfreeze,
                    GET /payees/{payee}/pay-to, POST /payees/{payee}/pay-to/{rail}, POST /payees/{payee}/pay-to/remove,
                    GET /payee-sheets, POST /payee-sheets, GET /payee-sheets/{id}, POST /payee-sheets/{id}"""),
            Map.entry("propose", """
                    GET /rules/new, POST /rules/new, GET /catalogue/new, POST /catalogue/new, GET /catalogue/items/{id}/edit,
                    POST /catalogue/edit, GET /catalogue/sheets, POST /catalogue/sheets, GET /catalogue/sheets/{id},
                    POST /catalogue/sheets/{id}, POST /unmatched/{id}/alias, POST /unmatched/{id}/item"""),
            Map.entry("approve", """
                    POST /payouts/{id}/approve, POST /payout-runs/{id}/approve,
                    POST /rules/{id}/approve, POST /rules/{id}/reject, POST /rules/{id}/activate,
                    POST /catalogue/changes/{id}/approve, POST /catalogue/changes/{id}/reject, POST /catalogue/changes/{id}/activate"""),
            Map.entry("admin", """
                    POST /organisation/sepa, POST /organisation/ach,
                    POST /organisation, POST /organisation/logo, POST /organisation/logo/remove, POST /summary-accounts,
                    GET /keys, POST /keys, POST /keys/{id}/revoke, POST /payouts/pause, POST /payouts/resume, POST /backups,
                    POST /reconciliations, POST /parked/workflows/{id}/retry, POST /parked/webhooks/{id}/replay,
                    POST /parked/webhooks/{id}/enable, GET /payees/{payee}/merge, POST /payees/{payee}/merge"""),
            Map.entry("adjust", """
                    POST /stripe/events/{id}/retry, POST /stripe/events/{id}/dismiss, POST /stripe/transfers/{id}/dismiss,
                    POST /sales/{id}/clawback-parts, POST /credits/{id}/void, GET /imports/{id}/undo, POST /imports/{id}/undo,
                    POST /unmatched/{id}/dismiss, GET /deals/new, POST /deals/new, POST /deals/{id}/charges, GET /costs/new,
                    POST /costs/new, GET /deals/sheets, POST /deals/sheets, GET /deals/sheets/{id}, POST /deals/sheets/{id}"""),
            Map.entry("write|adjust", "POST /clawbacks/{id}/reversal"));

    @Test
    void theTableHasEveryRoute() {
        List<String> routes = new ArrayList<>();
        LEDGER.context()
                .getBean("requestMappingHandlerMapping", RequestMappingHandlerMapping.class)
                .getHandlerMethods()
                .forEach((route, handler) -> {
                    if (handler.getBeanType().getName().startsWith("prorata.console.")) {
                        route.getMethodsCondition()
                                .getMethods()
                                .forEach(method ->
                                        route.getPatternValues().forEach(path -> routes.add(method + " " + path)));
                    }
                });
        assertThat(routes).containsExactlyInAnyOrderElementsOf(needs().keySet());
    }

    @Test
    void eachRouteOpensToItsScopeAlone() {
        for (String scope : SCOPES) {
            String key = LEDGER.admin().as("someone", scope).key();
            Visitor visitor = new Visitor(LEDGER).signIn(key);
            needs().forEach((route, need) -> {
                Answer answer = call(visitor, route, visitor.token());
                assertThat(answer.status()).as("%s with %s", route, scope).isLessThan(500);
                assertThat(answer.status() != 403)
                        .as("%s with %s", route, scope)
                        .isEqualTo(opens(need, scope));
                assertThat(answer.header("Location"))
                        .as("still signed in")
                        .matches(next -> next == null || !next.startsWith("/sign-in") || route.endsWith("/sign-out"));
                if (route.endsWith("/sign-out")) {
                    visitor.signIn(key);
                }
            });
        }
    }

    @Test
    void withoutASessionEveryRouteLeadsToSignIn() {
        needs().forEach((route, need) -> {
            if (!need.equals("anyone")) {
                assertThat(call(new Visitor(LEDGER), route, "").expect(303).header("Location"))
                        .as(route)
                        .startsWith("/sign-in");
            }
        });
    }

    @Test
    void everyPostNeedsItsTokenAndEveryAnswerHasTheStrictPolicy() {
        Visitor admin = Visitor.as(LEDGER, "boss", "admin");
        for (String route : needs().keySet()) {
            Answer answer = call(admin, route, "");
            assertThat(answer.status() == 403).as(route).isEqualTo(route.startsWith("POST"));
            assertThat(answer.header("Content-Security-Policy"))
                    .as(route)
                    .contains("default-src 'none'", "frame-ancestors 'none'")
                    .doesNotContain("unsafe", "http", "*");
            assertThat(answer.header("Cache-Control")).as(route).isEqualTo("no-store");
        }
    }

    private static boolean opens(String need, String scope) {
        return switch (need) {
            case "anyone", "own" -> true;
            case "read" -> !scope.equals(OWN);
            default -> List.of(need.split("\\|")).contains(scope) || scope.equals("admin");
        };
    }

    private static Answer call(Visitor visitor, String route, String token) {
        String path = route.substring(route.indexOf(' ') + 1).replaceAll("\\{\\w+}", "999");
        return route.startsWith("GET") ? visitor.get(path) : visitor.send(visitor.form(path, token));
    }

    private static SortedMap<String, String> needs() {
        SortedMap<String, String> needs = new TreeMap<>();
        TABLE.forEach((need, routes) -> Stream.of(routes.split(",\\s+")).forEach(route -> needs.put(route, need)));
        return needs;
    }
}
