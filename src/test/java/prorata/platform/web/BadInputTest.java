package prorata.platform.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.net.URI;
import java.net.http.HttpRequest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class BadInputTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);
    private String head;

    @BeforeEach
    void noteTheJournal() {
        shop.accountWith("1.00");
        head = shop.head();
    }

    @AfterEach
    void aRefusalMovesNothing() {
        assertThat(shop.head()).isEqualTo(head);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            0                          | 422 | invalid_amount   | greater than zero
            '-1.00'                    | 422 | invalid_amount   | greater than zero
            1.001                      | 422 | excess_precision | 2 decimal places
            0.1000000000000000000001   | 422 | excess_precision | 2 decimal places
            1e999999999                | 422 | amount_overflow  | largest amount
            '1e999999999'              | 422 | amount_overflow  | largest amount
            1e-999999999               | 422 | excess_precision | decimal places
            1e99999999999999           | 400 | malformed        | not a decimal
            92233720368547758.08       | 422 | amount_overflow  | largest amount
            '1,000'                    | 400 | malformed        | not a decimal
            'NaN'                      | 400 | malformed        | not a decimal
            '١٢'                       | 400 | malformed        | not a decimal
            ''                         | 400 | malformed        | not a decimal
            true                       | 400 | malformed        | must be
            [1]                        | 400 | malformed        | must be
            null                       | 400 | malformed        | is required
            """)
    void aBadAmountIsRefusedByName(String amount, int status, String code, String cause) {
        assertThat(api.post("/transfers", "{'asset':'USD','legs':[{'from':'world','to':'a','amount':" + amount + "}]}")
                        .refused(status, code))
                .contains("legs[0]", "amount", cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'colour':'red'                        | 400 | 'colour' is unknown
            'asset':'USD'                         | 400 | Duplicate
            'memo':5                              | 400 | memo
            'memo':'a\\u0000b'                    | 400 | NUL
            'memo':'\\ud800'                      | 400 | broken Unicode
            'metadata':[]                         | 400 | metadata
            'metadata':{'a':1,'a':2}              | 400 | Duplicate
            'metadata':{'a':1e99999999999}        | 400 | out of range
            'occurred_at':'2020-01-01T00:00:00'   | 400 | offset
            'occurred_at':1577836800              | 400 | occurred_at
            'occurred_at':'+999999-01-01T00:00Z'  | 400 | 1900 to 9999
            'occurred_at':'9000-01-01T00:00:00Z'  | 422 | future
            """)
    void aBadFieldIsRefusedByName(String field, int status, String cause) {
        assertThat(api.post("/transfers", with(field)).expect(status).at("/detail"))
                .contains(cause);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "null",
                "[]",
                "7",
                "{",
                "{} {}",
                "asset=USD",
                "{'asset':'USD'}",
                "{'asset':'USD','legs':[]}",
                "{'asset':'USD','legs':[null]}",
                "{'asset':'USD','legs':{}}",
                "{'asset':'USD','legs':['x']}",
                "\u0000\u0000\u0000{"
            })
    void aBodyOfTheWrongShapeIsMalformed(String body) {
        assertThat(api.post("/transfers", body).refused(400, "malformed"))
                .doesNotContain("prorata.", "java.", "jackson", "`");
    }

    @Test
    void sizeAndDepthHaveLimits() {
        api.post("/transfers", with("'memo':'" + "x".repeat(300_000) + "'")).refused(413, "too_large");
        assertThat(api.post("/transfers", with("'memo':'" + "x".repeat(1001) + "'"))
                        .refused(400, "malformed"))
                .contains("1000");
        assertThat(api.post("/transfers", with("'metadata':" + "{'a':".repeat(5000) + "1" + "}".repeat(5000)))
                        .refused(400, "malformed"))
                .contains("16 deep");
        assertThat(api.post("/transfers", with("'metadata':{'a':'" + "x".repeat(5000) + "'}"))
                        .refused(400, "malformed"))
                .contains("4096");
        api.post("/transfers", Shop.transfer("world", "x".repeat(129), "1")).refused(400, "malformed");
        api.post("/transfers", Shop.transfer("world", "a", "1"), "k".repeat(256))
                .refused(400, "malformed");

        assertThat(api.post("/transfers/batch", "{'items':[" + "{},".repeat(1_000_000) + "{}]}")
                        .refused(400, "malformed"))
                .contains("1000 items");
        for (int i = 0; i < 6; i++) {
            assertThat(api.post("/transfers/batch", "{'items':[[" + "[],".repeat(1_300_000) + "[]]]}")
                            .refused(400, "malformed"))
                    .contains("tokens");
        }

        byte[] large = new byte[300_000];
        Client.send(HttpRequest.newBuilder(URI.create(api.address() + "/api/v1/rules"))
                        .header("Authorization", "Bearer " + api.key())
                        .POST(HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(large))))
                .refused(413, "too_large");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/transfers?colour=red",
                "/transfers?limit=0",
                "/transfers?limit=1001",
                "/transfers?limit=1&limit=2",
                "/transfers?from=yesterday",
                "/transfers?cursor=nonsense",
                "/transfers?_after=1",
                "/transfers?order=up",
                "/transfers?reference=%00",
                "/transfers/1?dry_run=true",
                "/rules?state=fine",
                "/leaderboard",
                "/events?after=abc",
                "/leaderboard?asset=USD&from=2026-01-01T10:00:00Z",
                "/payees/a%0Ab",
                "/payees/a%00b",
                "/payees/a;b",
                "/accounts/world?as_of="
            })
    void aBadQueryOrPathIsMalformed(String path) {
        api.get(path).refused(400, "malformed");
    }

    @Test
    void wrongRoutesMethodsAndIdsAreProblemsToo() {
        api.get("/nothing").refused(404, "not_found");
        api.get("/transfers/abc").refused(404, "not_found");
        api.get("/transfers/99999999999999999999").refused(404, "not_found");
        api.send("DELETE", "/transfers/1", "").refused(405, "method_not_allowed");
        api.send("POST", "/transfers", Shop.transfer("world", "a", "1")).refused(400, "idempotency_key_required");
        api.post("/settlements?dry_run=true").refused(400, "malformed");
        api.post("/settlements", "{'asset':'USD'}").refused(400, "malformed");
        api.post("/transfers", Shop.transfer("world", "a", "1").replace("USD", "usd"))
                .refused(422, "unknown_asset");
        api.send("PUT", "/assets/PTS", "{'scale':'2'}").refused(400, "malformed");
        api.send("PUT", "/assets/PTS", "{'scale':99999999999}").refused(400, "malformed");
        api.send("PUT", "/assets/PTS", "{}").refused(400, "malformed");
        api.send("PATCH", "/payees/a", "{'frozen':'yes'}").refused(400, "malformed");
    }

    private static String with(String field) {
        return Shop.transfer("world", "a", "1")
                .replaceFirst("}$", java.util.regex.Matcher.quoteReplacement("," + field + "}"));
    }
}
