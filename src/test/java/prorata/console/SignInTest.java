package prorata.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.platform.settings.Settings;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.TestLedger;

@Behaviour
class SignInTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    @Test
    void theCookieIsSecureAndIsNeitherTheKeyNorTheOneFromBeforeSignIn() {
        Visitor visitor = new Visitor(LEDGER);
        visitor.get("/sign-in");
        String before = visitor.cookies().get("prorata_session");

        String cookie = visitor.post("/sign-in", "key", TestLedger.ADMIN_KEY)
                .expect(303)
                .header("Set-Cookie");

        assertThat(cookie)
                .contains("; Secure", "; HttpOnly", "; SameSite=Lax")
                .doesNotContain(before, TestLedger.ADMIN_KEY);
        visitor.get("/keys").expect(200);
        assertSignedOut(withCookies(Map.of("prorata_session", before)));
    }

    @Test
    void aWrongKeyOrAWorkersIsRefusedAndNotShownAgain() {
        Visitor visitor = new Visitor(LEDGER);
        visitor.get("/sign-in");
        assertThat(visitor.post("/sign-in", "key", "prk_wrong").expect(403).body())
                .contains("unknown or has been revoked")
                .doesNotContain("prk_wrong");
        assertThat(visitor.post(
                                "/sign-in",
                                "key",
                                LEDGER.admin().as("worker", "work").key())
                        .expect(403)
                        .body())
                .contains("opens no pages");
        assertSignedOut(visitor);
    }

    @Test
    void signInLeadsToThePageThatWasWantedButNeverToAnotherSite() {
        Visitor visitor = new Visitor(LEDGER);
        String signIn = visitor.get("/payees?search=a%2Fb").expect(303).header("Location");
        assertThat(visitor.get(signIn).body()).contains("name=\"next\" value=\"/payees?search=a%2Fb\"");
        assertThat(visitor.post("/sign-in", "key", TestLedger.ADMIN_KEY, "next", "/payees?search=a%2Fb")
                        .header("Location"))
                .isEqualTo("/payees?search=a%2Fb");

        for (String elsewhere :
                List.of("//example.test", "/\\example.test", "https://example.test", "/\t/example.test")) {
            visitor.get("/sign-in");
            assertThat(visitor.post("/sign-in", "key", TestLedger.ADMIN_KEY, "next", elsewhere)
                            .header("Location"))
                    .isEqualTo("/");
        }
    }

    @Test
    void aSessionEndsWhenItsKeyIsRevoked() {
        Answer key = LEDGER.admin()
                .post("/keys", "{'principal':'leaver','scopes':['write']}")
                .expect(201);
        Visitor visitor = new Visitor(LEDGER).signIn(key.at("/secret"));
        visitor.get("/payees").expect(200);

        LEDGER.admin().send("DELETE", "/keys/" + key.id(), "").expect(200);

        assertSignedOut(visitor);
        assertThat(visitor.post("/settlements").expect(303).header("Location")).isEqualTo("/sign-in");
    }

    @Test
    void signingOutEndsTheSessionForACopyOfTheCookieToo() {
        Visitor visitor = Visitor.as(LEDGER, "reader", "read");
        Visitor copy = withCookies(visitor.cookies());
        copy.get("/payees").expect(200);
        visitor.post("/sign-out").expect(303);
        assertSignedOut(copy);
    }

    @Test
    void aSessionLastsTwelveHours() {
        Visitor visitor = Visitor.as(LEDGER, "reader", "read");
        LEDGER.clock.advance(Duration.ofHours(12).minusSeconds(1));
        visitor.get("/payees").expect(200);
        LEDGER.clock.advance(Duration.ofSeconds(1));
        assertSignedOut(visitor);
    }

    @Test
    void aKeyKeepsItsTwentyNewestSessions() {
        String key = LEDGER.admin().as("busy", "read").key();
        List<Visitor> visitors = new ArrayList<>();
        for (int i = 0; i < 21; i++) {
            LEDGER.clock.advance(Duration.ofSeconds(1));
            visitors.add(new Visitor(LEDGER).signIn(key));
        }
        assertSignedOut(visitors.get(0));
        visitors.get(1).get("/payees").expect(200);
    }

    @Test
    void aSessionAndItsOpenFormOutliveTheServerThatMadeThem() {
        Visitor visitor = Visitor.as(LEDGER, "operator", "write");
        LEDGER.restart();
        assertThat(visitor.submit("/settlements")).contains("Nothing was due");
    }

    @Test
    void aSecondServerOnTheSameDatabaseHonoursTheSessionAndItsEnd() {
        String url = LEDGER.bean(Settings.class).text("PRORATA_DATABASE_URL").orElse("");
        try (TestLedger second = new TestLedger()
                .with("PRORATA_DATA_DIR", LEDGER.dataDirectory().toString())
                .with("PRORATA_DATABASE_URL", url)
                .start()) {
            Answer key = LEDGER.admin()
                    .post("/keys", "{'principal':'roamer','scopes':['write']}")
                    .expect(201);
            Visitor here = new Visitor(LEDGER).signIn(key.at("/secret"));
            Visitor there = new Visitor(() -> second.admin().address(), here.cookies());
            there.send(there.form("/settlements", here.token())).expect(303);
            assertThat(here.read("/")).contains("Nothing was due");

            assertThat(Visitor.as(LEDGER, "boss", "admin").submit("/keys/" + key.id() + "/revoke"))
                    .contains("Its sessions have ended");
            assertSignedOut(there);
        }
    }

    @Test
    void theCookieOpensNoRouteOfTheApiAndUnknownPathsStayProblems() {
        Visitor visitor = Visitor.as(LEDGER, "boss", "admin");
        visitor.get("/api/v1/keys").refused(401, "unauthenticated");
        visitor.get("/%61pi/v1/keys").refused(404, "not_found");
        visitor.get("/v1/payees").refused(404, "not_found");
        LEDGER.admin().get("/nothing").refused(404, "not_found");
    }

    private static Visitor withCookies(Map<String, String> cookies) {
        return new Visitor(() -> LEDGER.admin().address(), new HashMap<>(cookies));
    }

    private static void assertSignedOut(Visitor visitor) {
        assertThat(visitor.get("/payees").expect(303).header("Location")).isEqualTo("/sign-in?next=%2Fpayees");
    }
}
