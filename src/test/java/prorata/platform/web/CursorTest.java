package prorata.platform.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class CursorTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private final Client api = LEDGER.admin();

    @ParameterizedTest
    @CsvSource({
        "/api/v1/transfers, 401",
        "/api/v1/health, 400",
        "/api/v1/nowhere, 401",
        "/sales, 303",
        "/sign-in, 200",
        "/console.css, 200",
        "/openapi.json, 200",
        "/docs, 302",
        "/nowhere, 404"
    })
    void aStrangersCursorIsNeverDecoded(String path, int status) {
        Answer answer = Client.send(HttpRequest.newBuilder(URI.create(api.address() + path + "?cursor=%C3%A9!")));

        assertThat(answer.expect(status).body()).doesNotContain("cursor is not one");
    }

    @Test
    void aCursorWithAnyCharacterOutsideItsAlphabetIsRefused() {
        Shop shop = new Shop(api);
        shop.accountWith("1.00");
        shop.accountWith("2.00");
        // Of these, one has a length that padding would complete, and the JDK's decoder takes that.
        for (String prefix : new String[] {"a", "ac", "acc"}) {
            String cursor = api.get("/accounts?limit=1&prefix=" + prefix).at("/next_cursor");
            api.get("/accounts?cursor=" + cursor).expect(200);
            for (String stray : new String[] {"=", "==", "é", " ", "+"}) {
                assertThat(api.get("/accounts?cursor=" + cursor + Client.encode(stray))
                                .refused(400, "malformed"))
                        .contains("cursor is not one");
            }
        }
    }
}
