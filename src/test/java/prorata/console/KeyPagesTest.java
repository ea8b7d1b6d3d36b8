package prorata.console;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class KeyPagesTest {
    private final TestLedger ledger = new TestLedger().start();
    private final Client api = ledger.admin();
    private final Visitor admin = new Visitor(ledger).signIn(TestLedger.ADMIN_KEY);

    @AfterEach
    void close() {
        ledger.close();
    }

    @Test
    void theLastAdminKeyIsRevokedOnlyAfterAWarning() {
        api.as("reader", "read");
        String second = api.post("/keys", "{'principal':'deputy','scopes':['admin']}")
                .expect(201)
                .id();
        assertThat(admin.read("/keys")).doesNotContain("last admin key");
        api.send("DELETE", "/keys/" + second, "").expect(200);

        assertThat(Visitor.textOf(admin.post("/keys/1/revoke").expect(409))).contains("last admin key", "keys create");
        assertThat(admin.get("/keys").body())
                .containsOnlyOnce("This is the last admin key")
                .containsOnlyOnce("name=\"anyway\"");

        admin.post("/keys/1/revoke", "anyway", "true").expect(303);
        api.get("/keys").refused(401, "unauthenticated");
    }

    @Test
    void aKeyForAPayeeWhoDoesNotExistIsIssuedOnlyAfterAWarning() {
        admin.get("/keys");
        assertThat(issue("<b>Bjork", "")).contains("there is no payee “<b>Bjork”", "Issue it anyway");
        assertThat(issue("Bjorn", "<b>Bjork")).contains("there is no payee “Bjorn”");
        assertThat(api.all("/keys")).hasSize(1);

        assertThat(issue("Bjorn", "Bjorn")).contains("prk_");
        admin.get("/keys");
        assertThat(issue(new Shop(api).payeeWith("1.00"), "")).contains("prk_");
    }

    @Test
    void theApiAsksNothing() {
        api.as("artist", "payee:nobody");
        api.send("DELETE", "/keys/1", "").expect(200);
    }

    private String issue(String payee, String anyway) {
        return Visitor.textOf(admin.post("/keys", "principal", "artist", "payee", payee, "anyway", anyway)
                .expect(200));
    }
}
