package prorata.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.books.mailing.Courier;
import prorata.books.period.Closing;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.MailServer;
import prorata.support.Shop;
import prorata.support.TestLedger;

/** One label's two quarters. Each test goes on from the one before. */
@Behaviour
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class PeriodPagesTest {
    @AutoClose
    static final MailServer SMTP = new MailServer();

    @RegisterExtension
    static final TestLedger LEDGER =
            new TestLedger().with("PRORATA_SMTP_URL", SMTP.url()).with("PRORATA_MAIL_FROM", "pay@label.example");

    private final Client api = LEDGER.admin();
    private final Visitor boss = Visitor.as(LEDGER, "boss", "admin");

    @Test
    @Order(1)
    void thePageSaysWhatIsMissingAndPreviewsAndCloses() {
        api.post(
                        "/catalogue-changes",
                        "{'items':[{'id':'tide','title':'Low Tide','hold':'PT0S','shares':"
                                + Shop.shares("ana", "50%", "bo", "30%", "label", "20%")
                                + "},{'id':'solo','title':'Bo Alone','hold':'PT0S','shares':"
                                + Shop.shares("bo", "100%") + "}]}")
                .expect(201);
        importRows(
                "tide,Bandcamp,2025-01-10,100.00",
                "tide,Spotify,2025-03-02,20.00",
                "solo,Qobuz,2025-01-11,7.77",
                "stray,Spotify,2025-01-12,1.00");
        api.send("PATCH", "/payees/label", "{'house':true}").expect(200);
        api.send("PATCH", "/payees/ana", "{'name':'Ana Lund','email':'ana@example.com'}")
                .expect(200);

        assertThat(boss.read("/periods"))
                .contains(
                        "1 imported row without an item",
                        "Say who sends the statements",
                        "No e-mail address for bo You can");
        assertThat(boss.read("/periods/open")).contains("Ana Lund ana 60.00 USD", "label House");
        assertThat(boss.read("/periods/open/statements/ana")).contains("This is a preview", "Low Tide tide");

        api.send("PUT", "/organisation", "{'name':'Quay Records'}").expect(200);
        assertThat(Visitor.textOf(boss.post("/periods", "name", "Spring").expect(400)))
                .contains("cannot be reopened");
        assertThat(api.all("/periods")).isEmpty();
        assertThat(boss.submit("/periods", "name", "Spring", "sure", "yes"))
                .contains("Spring Closed", "3 statements", "Payable 103.77 USD", "None has been sent yet");
        assertThat(Visitor.textOf(
                        boss.post("/periods", "name", "Spring", "sure", "yes").expect(409)))
                .contains("already been closed");
    }

    @Test
    @Order(2)
    void statementsAreSentOnceAndThoseWithNoAddressAreNamed() {
        assertThat(boss.submit("/periods/1/send"))
                .contains("Queued to send: 1.", "With no e-mail address: 1 (bo)", "0 sent , and 1 waiting");
        LEDGER.bean(Courier.class).deliverDue();
        assertThat(boss.read("/periods/1")).contains("1 sent", "Ana Lund Sent", "bo No e-mail address");
        assertThat(boss.read("/periods/1/statements/ana"))
                .contains("To ana@example.com")
                .doesNotContain("Send it");

        api.send("PATCH", "/payees/bo", "{'email':'bo@example.com'}").expect(200);
        assertThat(boss.submit("/periods/1/send")).contains("Queued to send: 1.", "Already sent or queued: 1.");
        api.send("PATCH", "/payees/ana", "{'email':'lund@example.com'}").expect(200);
        assertThat(boss.read("/periods/1/statements/ana")).contains("Send it to their new address");
        boss.submit("/periods/1/statements/ana/send");
        LEDGER.bean(Courier.class).deliverDue();
        assertThat(SMTP.received())
                .map(letter -> MailServer.header(letter, "To"))
                .containsExactlyInAnyOrder("ana@example.com", "bo@example.com", "lund@example.com");
    }

    @Test
    @Order(3)
    void aRunFromThePeriodsPagePaysItsStatementsAndNotWhatCameSince() {
        importRows("tide,Spotify,2025-03-20,400.00");
        api.post("/settlements").expect(200);

        boss.get("/periods/1");
        Answer preview = boss.post("/payout-runs", "period", "1", "asset", "USD", "reference", "Spring")
                .expect(200);
        assertThat(Visitor.textOf(preview)).contains("would hold 103.77 USD in 2 payouts");
        assertThat(preview.body()).containsPattern("value=\"1\" selected[^>]*>The statements of Spring");
        assertThat(boss.submit(
                        "/payout-runs",
                        "period",
                        "1",
                        "asset",
                        "USD",
                        "reference",
                        "Spring",
                        "confirm",
                        Visitor.confirmation(preview)))
                .contains("Held 103.77 USD", "The statements that it pays");

        assertThat(boss.read("/periods/1")).contains("Run #1", "Another run pays only what is still unpaid");
        assertThat(Visitor.textOf(boss.post("/payout-runs", "period", "1", "asset", "USD")))
                .contains("Nothing of these statements can be paid now");
        assertThat(boss.get("/periods/1/journal?format=xero").body()).contains("Royalties Payable,Tax Exempt,-103.77");
        assertThat(boss.get("/periods/1/archive").body()).startsWith("PK").contains("ana-Spring.pdf", "bo-Spring.pdf");
    }

    @Test
    @Order(4)
    void aPayeeReadsTheirStatementsAndChartsOfClosedAndOpenPeriods() {
        Visitor ana = Visitor.as(LEDGER, "ana", "payee:ana");

        assertThat(Visitor.linksOf(ana.get("/payees/ana"))).contains("/periods/1/statements/ana", "/payees/ana/charts");
        assertThat(ana.read("/payees/ana/statements")).containsSubsequence("Spring", "60.00 USD");
        assertThat(ana.read("/periods/1/statements/ana"))
                .contains("From Quay Records", "Payable to you now 60.00 USD", "Bandcamp 50.00", "March 2025 10.00")
                .doesNotContain("example.com");
        assertThat(ana.get("/periods/1/statements/ana/file").body()).startsWith("%PDF");
        assertThat(ana.read("/payees/ana/charts"))
                .contains("260.00 USD net", "January 2025 50.00 0.00 February 2025 0.00 0.00 March 2025 210.00")
                .contains("Low Tide 260.00", "Spotify 210.00 Bandcamp 50.00");
        assertThat(ana.read("/payees/ana/charts?period=1")).contains("Bandcamp 50.00 Spotify 10.00");
        assertThat(ana.read("/payees/ana/charts?period=open"))
                .contains("200.00 USD net")
                .doesNotContain("Bandcamp");
    }

    @Test
    @Order(5)
    void noAddressGivesAPayeeAnothersStatementOrPart() {
        Visitor ana = Visitor.as(LEDGER, "ana", "payee:ana");
        for (String period : List.of("1", "open", "99")) {
            for (String other : List.of("bo", "label", "nobody", "ANA")) {
                for (String rest : List.of("", "?payee=ana", "/file", "/file?format=csv&payee=ana")) {
                    ana.get("/periods/" + period + "/statements/" + other + rest)
                            .expect(403);
                }
                ana.get("/payees/" + other + "/charts?period=" + period).expect(403);
                ana.get("/payees/" + other + "/statements").expect(403);
            }
            for (String whole : List.of("", "/archive", "/archive?payee=ana", "/journal")) {
                ana.get("/periods/" + period + whole).expect(403);
            }
            ana.post("/periods/" + period + "/statements/ana/send").expect(403);
        }
        ana.get("/periods").expect(403);

        for (String period : List.of("1", "open")) {
            String own = "/periods/" + period + "/statements/ana";
            for (String path : List.of(
                    own + "?payee=bo",
                    own + "/file?format=csv&payee=bo",
                    own + "/file?format=json&payee=bo",
                    own + "/file?format=html&payee=bo",
                    "/payees/ana/charts?payee=bo&period=" + period)) {
                assertThat(Visitor.textOf(ana.get(path).expect(200)))
                        .as(path)
                        .contains("Low Tide")
                        .doesNotContain("Bo Alone", "Qobuz", "7.77", "43.77", "36.00", "24.00", "120.00", "80.00");
            }
        }
        assertThat(boss.read("/periods/1/statements/bo")).contains("Bo Alone", "Qobuz", "43.77", "36.00");
    }

    @Test
    @Order(6)
    void aLongTableIsCutShortButKeepsItsTotalAndChartsSumTheRest() {
        String items = IntStream.range(0, 210)
                .mapToObj(n -> "{'id':'take-" + n + "','hold':'PT0S','shares':" + Shop.shares("cy", "100%") + "}")
                .collect(Collectors.joining(","));
        api.post("/catalogue-changes", "{'items':[" + items + "]}").expect(201);
        importRows(IntStream.range(0, 210)
                .mapToObj(n -> "take-" + n + ",Shop,2025-04-01,1.00")
                .toArray(String[]::new));

        assertThat(boss.read("/periods/open/statements/cy")).contains("Total 210.00 Only the first rows");
        assertThat(boss.read("/payees/cy/charts")).contains("200 others 200.00");
        assertThat(boss.read("/payees/cy/charts?period=1")).contains("Nothing was earned");
        boss.get("/periods/1/statements/cy").expect(404);
    }

    @Test
    void withNoMailTheArchiveIsOfferedAndACloseThatWaitsSaysSo() {
        try (TestLedger ledger = new TestLedger().start()) {
            Shop shop = new Shop(ledger.admin());
            shop.sell(shop.rule("kim", "100%"), "5");
            Visitor clerk = Visitor.as(ledger, "clerk", "payout");
            assertThat(clerk.read("/periods")).doesNotContain("e-mail address");
            ledger.admin()
                    .post("/imports?rule=" + shop.rule("kim", "100%") + "&amount=Net&asset=USD", "Net\n1.00\n")
                    .expect(202);

            assertThat(clerk.read("/periods")).contains("is under way");
            assertThat(clerk.submit("/periods", "name", "Late", "sure", "yes"))
                    .contains("Late Closing", "Waiting for an import");
            assertThat(clerk.read("/periods")).contains("Late is still closing").doesNotContain("Close the period");
            assertThat(clerk.read("/")).doesNotContain("could not be closed");
            ledger.bean(Store.class)
                    .change(OperationClass.GOVERNANCE, tx -> tx.update("UPDATE periods SET failure = 'A sum is off'"));
            assertThat(clerk.read("/")).contains("Late could not be closed A sum is off");
            assertThat(clerk.read("/periods/1")).contains("The last attempt failed", "A sum is off");
            ledger.pass(Duration.ofSeconds(1));
            ledger.bean(Closing.class).proceed(Duration.ofSeconds(20));

            assertThat(clerk.read("/periods/1"))
                    .contains(
                            "Net earnings 6.00 USD",
                            "download the statements and send them yourself",
                            "Download all PDFs")
                    .doesNotContain("Send the statements", "No e-mail address");
        }
    }

    private void importRows(String... rows) {
        api.post(
                        "/imports?wait=true&item=Code&channel=Shop&date=Day&amount=Net&asset=USD",
                        "Code,Shop,Day,Net\n" + String.join("\n", rows) + "\n")
                .expect(201);
    }
}
