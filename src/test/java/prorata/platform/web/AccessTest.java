package prorata.platform.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;
import tools.jackson.databind.JsonNode;

@Behaviour
class AccessTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private static final Set<String> READERS =
            Set.of("read", "write", "import", "adjust", "payout", "payees", "propose", "approve");
    private static final String PAYEE = "payee:1";
    private static final Route SIGNED_BY_STRIPE = new Route("POST", "/stripe/events");

    private final Client admin = LEDGER.admin();

    private record Route(String method, String path) {
        Answer call(Client client) {
            return client.send(
                    method,
                    path.replace("{payee}", "1").replaceAll("\\{[^}]+}", "987654"),
                    method.equals("GET") ? "" : "{'unknown':1}");
        }

        /** Written from the manual's table of scopes, and not from the handlers' annotations. */
        Set<String> scopes() {
            String resource = path.split("/", -1)[1];
            if (Set.of("keys", "webhooks").contains(resource)) {
                return Set.of();
            }
            if (method.equals("GET")) {
                boolean own = path.matches(
                                "/payees/\\{payee}(/earnings|/statements?)?|/payouts(/\\{id}(/history)?)?|/deals.*")
                        || path.startsWith("/periods/{id}/statements");
                return own ? Stream.concat(READERS.stream(), Stream.of(PAYEE)).collect(Collectors.toSet()) : READERS;
            }
            return switch (resource) {
                case "transfers", "distributions", "escrows", "settlements" -> Set.of("write");
                case "clawbacks" -> Set.of("write", "adjust");
                case "stripe", "unmatched" -> Set.of("adjust");
                case "imports", "statement-matches" -> Set.of(path.endsWith("/undo") ? "adjust" : "import");
                case "adjustments", "deals", "costs", "charges", "credits", "rewards" -> Set.of("adjust");
                case "payouts", "payout-runs" ->
                    path.matches(".*/(pause|resume)")
                            ? Set.of()
                            : Set.of(path.endsWith("/approve") ? "approve" : "payout");
                case "periods" -> Set.of("payout");
                case "payees" -> path.endsWith("/merge") ? Set.of() : Set.of("payees");
                case "rules", "catalogue-changes" -> Set.of(path.contains("{id}") ? "approve" : "propose");
                case "work" -> Set.of("work");
                default -> Set.of();
            };
        }
    }

    @Test
    void everyRouteButHealthNeedsAKey() {
        for (Route route : routes()) {
            assertThat(route.call(admin.withKey(null)).status()).as("%s", route).isEqualTo(401);
            assertThat(route.call(admin.withKey("prk_wrong")).status())
                    .as("%s", route)
                    .isEqualTo(401);
        }
        assertThat(admin.withKey(null).get("/health").expect(200).body()).isEqualTo("{\"status\":\"ok\"}");
        for (String path :
                List.of("/metrics", "/actuator/env", "/%61pi/v1/transfers", "/error", "/application.properties")) {
            assertThat(anonymous(path).status()).as(path).isBetween(300, 404);
        }
    }

    @Test
    void everyRouteIsOpenToExactlyItsScopes() {
        for (String scope : Stream.concat(READERS.stream(), Stream.of("work", PAYEE, "admin"))
                .toList()) {
            Client client = admin.as("tester", scope);
            for (Route route : routes()) {
                int status = route.call(client).status();
                assertThat(status)
                        .as("%s with %s", route, scope)
                        .isNotEqualTo(401)
                        .isLessThan(500);
                assertThat(status != 403)
                        .as("%s with %s", route, scope)
                        .isEqualTo(scope.equals("admin") || route.scopes().contains(scope));
            }
        }
    }

    @Test
    void theOpenApiDocumentHasEveryRouteAndSpeaksTheApisOwnJson() {
        Answer document = anonymous("/openapi.json").expect(200);
        for (Route route : routes()) {
            JsonNode operation = document.json()
                    .path("paths")
                    .path("/api/v1" + route.path())
                    .path(route.method().toLowerCase(Locale.ROOT));
            assertThat(operation.path("summary").asString()).as("%s", route).isNotEmpty();
            assertThat(operation.path("operationId").asString()).doesNotContain("_");
        }
        assertThat(document.at("/components/schemas/DistributionRequest/required"))
                .contains("amount", "asset")
                .doesNotContain("memo");
        assertThat(document.at("/components/schemas/Distribution/properties/occurred_at/format"))
                .isEqualTo("date-time");
        assertThat(document.at("/components/schemas/DistributionRequest/properties/roles/additionalProperties/type"))
                .isEqualTo("string");
        assertThat(document.at("/paths/~1api~1v1~1payouts/get/parameters")).contains("needs_review", "cursor");
        assertThat(anonymous(anonymous("/docs").expect(302).header("Location").replace(admin.address(), ""))
                        .expect(200)
                        .body())
                .contains("swagger-ui");
    }

    @Test
    void aSecretIsShownOnceStoredAsAHashAndDeadOnceRevoked() {
        Answer issued = admin.post("/keys", "{'principal':'ada','scopes':['read']}", "issue-once")
                .expect(201);
        Client ada = admin.withKey(issued.at("/secret"));
        ada.get("/transfers").expect(200);
        assertThat(admin.post("/keys", "{'principal':'ada','scopes':['read']}", "issue-once")
                                .body()
                        + admin.get("/keys").body()
                        + admin.get("/audit").body())
                .doesNotContain(ada.key());

        admin.send("DELETE", "/keys/" + issued.id(), "").expect(200);
        ada.get("/transfers").refused(401, "unauthenticated");
        Answer audit = admin.get("/audit?subject=key:" + issued.id());
        assertThat(audit.each("/data", "action")).containsExactly("key.issued", "key.revoked");
        assertThat(audit.each("/data", "principal")).containsOnly("admin");
        admin.post("/keys", "{'principal':'ada','scopes':['root']}").refused(400, "malformed");
        admin.post("/keys", "{'principal':'system','scopes':['read']}").refused(400, "malformed");
    }

    @Test
    void aNewAdminKeyReplacesTheOld() {
        try (TestLedger ledger = new TestLedger().start()) {
            ledger.with("PRORATA_ADMIN_KEY", "another-admin-key-of-a-test-ledger")
                    .restart();
            ledger.admin().get("/keys").refused(401, "unauthenticated");
            ledger.admin()
                    .withKey("another-admin-key-of-a-test-ledger")
                    .get("/keys")
                    .expect(200);
        }
    }

    @Test
    void aPayeeKeySeesNothingOfAnyoneElse() {
        Shop shop = new Shop(admin);
        String sale =
                shop.sell(shop.rule("mine", "70%", "theirs", "30%"), "10.00").id();
        shop.settle();
        String own = admin.post("/payouts", "{'payee':'mine','asset':'USD'}").id();
        String other =
                admin.post("/payouts", "{'payee':'theirs','asset':'USD'}").id();
        Client payee = admin.as("mine", "payee:mine");

        for (String path : List.of(
                "/payees/mine",
                "/payees/mine/earnings",
                "/payouts",
                "/payouts/" + own,
                "/payouts/" + own + "/history")) {
            assertThat(payee.get(path).expect(200).body()).doesNotContain("theirs", "\"3.00\"", "\"10.00\"");
        }
        assertThat(payee.get("/payouts").each("/data", "id")).containsExactly(own);
        for (String path : List.of(
                "/payees/theirs",
                "/payees/theirs/earnings",
                "/payees/nobody",
                "/payouts?payee=theirs",
                "/distributions/" + sale)) {
            payee.get(path).refused(403, "forbidden");
        }
        payee.get("/payouts/" + other).refused(404, "not_found");
        payee.get("/payouts/" + other + "/history").refused(404, "not_found");
    }

    @Test
    void backdatingAndRefundsWithNoSaleNeedScopesOfTheirOwn() {
        Shop shop = new Shop(admin);
        String rule = shop.rule("a", "100%");
        String old = "{'rule':'" + rule + "','asset':'USD','amount':'1','occurred_at':'"
                + LEDGER.clock.instant().minus(Duration.ofHours(25)) + "'}";
        Client writer = admin.as("w", "write");
        assertThat(writer.post("/distributions", old).refused(403, "forbidden")).contains("import");
        String sale = admin.as("w", "write", "import")
                .post("/distributions", old)
                .expect(201)
                .id();

        writer.post("/clawbacks", "{'rule':'" + rule + "','asset':'USD','amount':'1','reason':'r'}")
                .refused(403, "forbidden");
        admin.as("a", "adjust")
                .post("/clawbacks", "{'distribution':'" + sale + "','reason':'r'}")
                .refused(403, "forbidden");
    }

    private Answer anonymous(String path) {
        return Client.send(HttpRequest.newBuilder(URI.create(admin.address() + path)));
    }

    private static List<Route> routes() {
        List<Route> routes = LEDGER
                .context()
                .getBean("requestMappingHandlerMapping", RequestMappingHandlerMapping.class)
                .getHandlerMethods()
                .keySet()
                .stream()
                .flatMap(mapping -> mapping.getPatternValues().stream()
                        .filter(path -> path.startsWith(Api.V1) && !path.equals(Api.HEALTH))
                        .flatMap(path -> mapping.getMethodsCondition().getMethods().stream()
                                .map(method -> new Route(method.name(), path.substring(Api.V1.length())))))
                .filter(route -> !route.equals(SIGNED_BY_STRIPE))
                .distinct()
                .toList();
        assertThat(routes).hasSizeGreaterThan(70);
        return routes;
    }
}
