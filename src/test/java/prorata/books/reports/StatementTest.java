package prorata.books.reports;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import prorata.books.SampleBooks;
import prorata.platform.value.Name;
import prorata.platform.value.Words;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class StatementTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);

    @BeforeAll
    static void fill() {
        SampleBooks.fill(LEDGER);
    }

    @ParameterizedTest
    @EnumSource(Statement.Basis.class)
    void everyPayeesMovementsLeadToWhatTheyAreOwed(Statement.Basis basis) {
        for (String payee : List.of("ann", "bob", "cy", "dee", "eve", "lee", "max")) {
            Answer statement = statement(payee, "basis=" + Words.of(basis));
            BigDecimal owed = sum(Stream.of("pending", "available", "escrow")
                            .map(pocket -> shop.balance(payee, pocket)))
                    .subtract(new BigDecimal(shop.balance(payee, "debt")));
            assertThat(statement.at("/opening/USD")).isEqualTo("0.00");
            assertThat(sum(statement.each("/movements", "amount").stream())).isEqualByComparingTo(owed);
            assertThat(statement.at("/closing/USD")).isEqualTo(owed.toPlainString());
        }
    }

    @Test
    void bothBasesListTheSameLinesWhenNothingIsBackdated() {
        Answer statement = statement("ann", "basis=recorded");
        assertThat(statement.at("/movements"))
                .isEqualTo(statement("ann", "basis=occurred").at("/movements"));
        assertThat(statement.each("/movements", "kind"))
                .contains("distribution", "clawback", "payout_completion", "payout_return", "reward")
                .doesNotContain("settlement", "payout_hold");
    }

    @Test
    void aPeriodTakesItsStartButNotItsEndAndOpensWithAllBeforeIt() {
        String payee = Shop.unique("payee");
        String rule = shop.rule(payee, "100%");
        sell(rule, "4.00", "2020-03-02T12:00:00Z");
        sell(rule, "1.00", "2020-03-01T23:00:00Z");
        sell(rule, "2.00", "2020-03-02T11:59:59Z");
        sell(rule, "8.00", "2020-03-03T00:00:00Z");
        for (String time : List.of("2020-02-01T00:00:00Z", "2020-03-02T13:00:00Z")) {
            api.post(
                            "/adjustments",
                            "{'payee':'" + payee + "','asset':'USD','amount':'-0.25','reason':'r','occurred_at':'"
                                    + time + "'}")
                    .expect(201);
        }
        Answer statement = statement(payee, "from=2020-03-02T16:00:00%2B04:00&to=2020-03-03");
        assertThat(statement.at("/opening/USD")).isEqualTo("2.75");
        assertThat(statement.each("/movements", "amount")).containsExactly("4.00", "-0.25");
        assertThat(statement.each("/movements", "balance")).containsExactly("6.75", "6.50");
        assertThat(statement.at("/closing/USD")).isEqualTo("6.50");
    }

    @Test
    void aLateImportChangesAStatementByOccurrenceButNeverOneByRecord() {
        String payee = Shop.unique("payee");
        String rule = shop.rule(payee, "100%");
        shop.sell(rule, "1.00");
        LEDGER.pass(Duration.ofMinutes(1));
        Instant from = LEDGER.clock.instant();
        shop.sell(rule, "2.00");
        LEDGER.pass(Duration.ofMinutes(1));
        String period = "from=" + from + "&to=" + LEDGER.clock.instant();
        Answer closed = statement(payee, period + "&basis=recorded");
        assertThat(closed.at("/opening/USD")).isEqualTo("1.00");
        assertThat(closed.at("/closing/USD")).isEqualTo("3.00");

        sell(rule, "4.00", from.toString());
        api.post("/distributions", "{'rule':'" + rule + "','asset':'EUR','amount':'1.00','occurred_at':'" + from + "'}")
                .expect(201);
        assertThat(statement(payee, period + "&basis=recorded").body()).isEqualTo(closed.body());
        assertThat(statement(payee, period).at("/closing")).isEqualTo("{\"EUR\":\"1.00\",\"USD\":\"7.00\"}");
        assertThat(statement(payee, period + "&asset=EUR").each("/movements", "amount"))
                .containsExactly("1.00");
    }

    @ParameterizedTest
    @EnumSource(Statement.Basis.class)
    void aLongStatementStaysAsItWasOpenedWhileWritesGoOn(Statement.Basis basis) {
        String payee = Shop.unique("payee");
        String rule = shop.rule(payee, "1/2", payee, "1/2");
        for (int batch = 0; batch < 2; batch++) {
            String items = Stream.generate(() -> "{'idempotency_key':'" + Shop.unique("sale") + "',"
                            + Shop.sale(rule, "0.02").substring(1))
                    .limit(600)
                    .collect(Collectors.joining(","));
            api.post("/distributions/batch", "{'items':[" + items + "]}").expect(200);
        }
        Statements statements = LEDGER.bean(Statements.class);
        Statement statement = statements.open(new Name(payee), new ReportFilter(null, null, null), basis);
        Iterator<Statement.Movement> lines = statements.movements(statement).iterator();
        List<Statement.Movement> read = new ArrayList<>(List.of(lines.next()));
        shop.sell(rule, "5.00");
        shop.settle();
        lines.forEachRemaining(read::add);
        assertThat(read).hasSize(1200).extracting(line -> line.change().entry()).doesNotHaveDuplicates();
        assertThat(read.get(1199).balance())
                .isEqualTo("24.00")
                .isEqualTo(statement.closing().get("USD"));
    }

    @Test
    void aPayeeKeySeesItsOwnPartAndNothingOfTheOthers() {
        String rule = shop.rule("mine", "30%", "secret-partner", "70%");
        api.post(
                        "/distributions",
                        "{'rule':'" + rule + "','asset':'USD','amount':'1230.00','memo':'secret-partner gets 861.00'}")
                .expect(201);
        Client own = api.as("portal", "payee:mine");
        for (String format : List.of("json", "csv", "html")) {
            assertThat(own.get("/payees/mine/statement?format=" + format)
                            .expect(200)
                            .body())
                    .contains("369.00")
                    .doesNotContain("secret-partner", "861.00", "1230.00");
        }
        own.get("/payees/secret-partner/statement").refused(403, "forbidden");
        own.get("/payees/nobody/statement").refused(403, "forbidden");
    }

    @Test
    void namesStayTextInTheCsvAndOnThePage() throws NoSuchAlgorithmException {
        String payee = "=1+1<script>${7*7}";
        api.post(
                        "/distributions",
                        "{'rule':'" + shop.rule(payee, "100%")
                                + "','asset':'USD','amount':'1.00','reference':'@SUM(A1)</td><img src=x>'}")
                .expect(201);
        String csv = statement(payee, "format=csv").body();
        assertThat(Csv.column(csv, "kind")).containsExactly("opening", "distribution", "closing");
        assertThat(Csv.column(csv, "balance")).containsExactly("0.00", "1.00", "1.00");
        assertThat(Csv.column(csv, "payee")).containsOnly("'" + payee);
        assertThat(Csv.column(csv, "reference")).contains("'@SUM(A1)</td><img src=x>");

        Answer page = statement(payee, "format=html");
        assertThat(page.body())
                .contains("=1+1&lt;script&gt;${7*7}", "&lt;img src=x&gt;")
                .doesNotContain("<script", "<img");
        String style = page.body().replaceAll("(?s).*<style>(.*)</style>.*", "$1");
        String hash = Base64.getEncoder()
                .encodeToString(MessageDigest.getInstance("SHA-256").digest(style.getBytes(UTF_8)));
        assertThat(page.header("Content-Security-Policy"))
                .startsWith("default-src 'none'; style-src 'sha256-" + hash + "';");
    }

    @Test
    void aPeriodWithNoMovementsStillHasItsBalances() {
        Answer idle = statement("cy", "from=2999-01-01");
        assertThat(idle.at("/movements")).isEqualTo("[]");
        assertThat(idle.at("/opening/USD")).isEqualTo(idle.at("/closing/USD")).isEqualTo("36.00");
        assertThat(statement("cy", "to=2001-01-01&format=html").body())
                .contains("no movements", "to the end of 2000-12-31");
        assertThat(statement("cy", "asset=JPY").at("/closing")).isEqualTo("{\"JPY\":\"0\"}");
    }

    @Test
    void aBadRequestIsRefusedBeforeAnythingIsSent() {
        api.get("/payees/nobody/statement?format=csv").refused(404, "not_found");
        api.get("/payees/ann/statement?asset=usd").refused(422, "unknown_asset");
        assertThat(api.get("/payees/ann/statement?format=hledger").refused(400, "malformed"))
                .contains("json, csv or html");
        assertThat(api.get("/payees/ann/statement?basis=cash").refused(400, "malformed"))
                .contains("occurred, recorded");
        assertThat(api.get("/payees/ann/statement?from=2021-01-01&to=2020-01-01")
                        .refused(400, "malformed"))
                .contains("swap");
    }

    @Test
    void aStatementThatDoesNotAddUpIsNotFinished() {
        Statements statements = LEDGER.bean(Statements.class);
        Statement statement =
                statements.open(new Name("cy"), new ReportFilter(null, null, null), Statement.Basis.OCCURRED);
        statement.closing().put("USD", new BigDecimal("36.01"));
        assertThatThrownBy(() -> statements.movements(statement).toList()).hasMessageContaining("Run verify");
    }

    private Answer statement(String payee, String query) {
        return api.get("/payees/" + Client.encode(payee) + "/statement?" + query)
                .expect(200);
    }

    private void sell(String rule, String amount, String time) {
        api.post(
                        "/distributions",
                        "{'rule':'" + rule + "','asset':'USD','amount':'" + amount + "','occurred_at':'" + time + "'}")
                .expect(201);
    }

    private static BigDecimal sum(Stream<String> amounts) {
        return amounts.map(BigDecimal::new).reduce(BigDecimal.ZERO, BigDecimal::add);
    }
}
