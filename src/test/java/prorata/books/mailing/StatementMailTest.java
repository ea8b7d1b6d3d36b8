package prorata.books.mailing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.mail.Multipart;
import jakarta.mail.internet.MimeMessage;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.console.Visitor;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.MailServer;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class StatementMailTest {
    @AutoClose
    static final MailServer SMTP = new MailServer();

    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger()
            .with("PRORATA_SMTP_URL", SMTP.url())
            .with("PRORATA_MAIL_FROM", "pay@label.example")
            .with("PRORATA_PUBLIC_URL", "https://label.example")
            .reconciled();

    private final Client api = LEDGER.admin();

    /** The tests share their payees, so each clears the addresses and the queue that it leaves. */
    private final List<String> addressed = new ArrayList<>();

    @AfterEach
    void tidy() {
        SMTP.replies.clear();
        addressed.forEach(payee -> LEDGER.admin().send("PATCH", "/payees/" + Client.encode(payee), "{'email':''}"));
        deliverAfter(Duration.ofMinutes(2));
    }

    @Test
    void eachPayeeGetsTheirOwnOnceAndTheRestAreAccountedFor() throws Exception {
        api.send("PUT", "/organisation", "{'name':'Nørd','email':'help@label.example'}")
                .expect(200);
        payee("AC/DC", "1234.50", "acdc@example.com");
        payee("Björk", "7.00", "bjork@example.com");
        payee("Label", "99.00", "us@example.com");
        api.send("PATCH", "/payees/Label", "{'house':true}").expect(200);
        payee("0 nobody", "1.00", "");
        String period = close();

        assertThat(send("open", "").refused(409, "invalid_state")).contains("Close it");
        send(period, "{'payees':['AC/DC','typo']}").refused(404, "not_found");
        Answer first = send(period, "").expect(200);
        assertThat(List.of(first.at("/queued"), first.at("/no_address/0"))).containsExactly("2", "0 nobody");
        assertThat(send(period, "").at("/already_queued")).isEqualTo("2");
        assertThat(listed(period, "AC/DC").at("/data/0/sent")).isEqualTo("false");
        deliverAfter(Duration.ZERO);
        assertThat(send(period, "{'payees':['AC/DC','Björk','Label']}").body())
                .contains("\"queued\":0", "\"already_sent\":2", "\"left_out\":1");
        deliverAfter(Duration.ofDays(1));

        assertThat(listed(period, "AC/DC").at("/data/0/sent")).isEqualTo("true");
        assertThat(SMTP.receivedBy("us@example.com")).isEmpty();
        assertThat(SMTP.receivedBy("acdc@example.com")).hasSize(1);
        MimeMessage letter = SMTP.receivedBy("acdc@example.com").get(0);
        assertThat(letter.getSubject()).endsWith("from Nørd");
        assertThat(MailServer.header(letter, "Reply-To")).isEqualTo("help@label.example");
        Multipart parts = (Multipart) letter.getContent();
        String path = "/periods/" + period + "/statements/AC%2FDC";
        assertThat(parts.getBodyPart(0).getContent().toString())
                .contains("Payable to you now: 1,234.50 USD", "https://label.example" + path)
                .doesNotContain("Björk", "7.00");
        assertThat(new String(parts.getBodyPart(1).getInputStream().readAllBytes(), UTF_8))
                .startsWith("%PDF")
                .isEqualTo(api.get(path + "?format=pdf").body());

        address("AC/DC", "right@example.com");
        assertThat(send(period, "").at("/queued")).isEqualTo("0");
        assertThat(send(period, "{'payees':['AC/DC']}").at("/queued")).isEqualTo("1");
        deliverAfter(Duration.ZERO);
        assertThat(SMTP.receivedBy("right@example.com")).hasSize(1);
    }

    @Test
    void aRefusalNeedsAttentionUntilItIsSentAgainOrCancelled() {
        payee("gone", "1.00", "gone@example.com");
        payee("lost", "1.00", "gone@example.com");
        SMTP.replies.put("gone@", "550 <b>No such user");
        String period = close();
        send(period, "").expect(200);
        deliverAfter(Duration.ZERO);

        assertThat(listed(period, "gone").at("/data/0/mail")).contains("failed", "No such user");
        assertThat(api.post("/reconciliations").at("/warnings"))
                .contains("Statements could not be sent")
                .doesNotContain("Webhook");
        Visitor boss = console();
        assertThat(boss.read("/"))
                .contains("2 statements could not be sent", "550 <b>No such user")
                .doesNotContain("gave up");
        assertThat(boss.read("/unsent")).contains("gone", "lost", "Send again");
        address("gone", "found@example.com");
        assertThat(boss.submit("/unsent/" + period + "/gone/send")).contains("Queued to send: 1.");
        assertThat(boss.submit("/unsent/" + period + "/lost/cancel")).contains("Nothing has failed");
        deliverAfter(Duration.ZERO);

        assertThat(SMTP.receivedBy("found@example.com")).hasSize(1);
        assertThat(boss.read("/")).doesNotContain("could not be sent");
        api.send("DELETE", "/periods/" + period + "/statements/gone/mail", "").refused(409, "invalid_state");
    }

    @Test
    void aLetterThatIsPutOffIsTriedEightTimesWithGrowingPauses() {
        payee("full", "1.00", "full@example.com");
        SMTP.replies.put("full@", "452 Mailbox full");
        String period = close();
        send(period, "").expect(200);
        deliverAfter(Duration.ZERO);
        assertThat(console().read("/")).contains("waiting to be tried again", "Mailbox full");
        for (Duration pause : Outbox.BACK_OFF) {
            deliverAfter(pause.minusSeconds(1));
            assertThat(listed(period, "full").at("/data/0/mail/state")).isEqualTo("queued");
            deliverAfter(Duration.ofSeconds(1));
        }
        assertThat(listed(period, "full").at("/data/0/mail/state")).isEqualTo("failed");

        SMTP.replies.clear();
        assertThat(send(period, "").at("/queued")).isEqualTo("1");
        deliverAfter(Duration.ZERO);
        assertThat(SMTP.receivedBy("full@example.com")).hasSize(1);
    }

    @Test
    void whileTheServerTakesNothingOneLetterIsTriedAMinuteAndNoneIsLost() {
        IntStream.range(0, 120).forEach(i -> payee("many-" + i, "1.00", i < 3 ? "many@example.com" : ""));
        SMTP.replies.put("MAIL FROM", "530 Log in first");
        String period = close();
        Answer sending = send(period, "");
        assertThat(sending.json().get("no_address")).hasSize(100);
        assertThat(sending.json().get("no_address_count").asInt()).isGreaterThanOrEqualTo(117);
        deliverAfter(Duration.ZERO);
        deliverAfter(Duration.ofSeconds(59));
        assertThat(api.all("/periods/" + period + "/statements"))
                .filteredOn(each -> each.toString().contains("Log in first"))
                .hasSize(1);

        SMTP.replies.clear();
        deliverAfter(Duration.ofSeconds(1));
        assertThat(SMTP.receivedBy("many@example.com")).hasSize(3);
    }

    @Test
    void aMergedNamesStatementGoesOnlyToAnAddressThatBothNamesHave() {
        payee("Bjork", "1.00", "same@example.com");
        payee("Bjørk", "1.00", "Same@example.com");
        payee("Seller", "1.00", "seller@example.com");
        payee("Buyer", "1.00", "buyer@example.com");
        String period = close();
        send(period, "{'payees':['Seller']}").expect(200);
        api.post("/payees/Bjork/merge", "{'into':'Bjørk','reason':'r'}").expect(200);
        api.post("/payees/Seller/merge", "{'into':'Buyer','reason':'r'}").expect(200);
        deliverAfter(Duration.ZERO);
        assertThat(listed(period, "Seller").at("/data/0/mail/cause")).contains("no longer have an address");

        assertThat(send(period, "{'payees':['Bjork','Seller']}").at("/no_address"))
                .isEqualTo("[\"Seller\"]");
        deliverAfter(Duration.ZERO);
        assertThat(SMTP.receivedBy("Same@example.com")).hasSize(1);
        assertThat(SMTP.receivedBy("buyer@example.com")).isEmpty();
        assertThat(SMTP.receivedBy("seller@example.com")).isEmpty();
        api.send("DELETE", "/periods/" + period + "/statements/Seller/mail", "").expect(200);
    }

    @Test
    void anEmptyStatementIsSentOnlyByNameAndOneThatLeftTheQueueIsAFinding() throws SQLException {
        payee("idle", "1.00", "idle@example.com");
        close();
        api.post("/adjustments", "{'payee':'idle','asset':'USD','amount':'-1.00','reason':'r'}")
                .expect(201);
        close();
        String period = close();
        assertThat(send(period, "").at("/queued")).isEqualTo("0");
        assertThat(send(period, "{'payees':['idle']}").at("/queued")).isEqualTo("1");

        try (Connection connection = LEDGER.connect();
                Statement sql = connection.createStatement()) {
            sql.executeUpdate("DELETE FROM work_items WHERE queue = 'statements'");
        }
        assertThat(api.post("/reconciliations").body()).contains("is not in the mail's queue");
        assertThat(send(period, "").at("/queued")).isEqualTo("1");
        deliverAfter(Duration.ZERO);
        assertThat(SMTP.receivedBy("idle@example.com")).hasSize(1);
    }

    private void payee(String name, String amount, String address) {
        api.post("/adjustments", "{'payee':'" + name + "','asset':'USD','amount':'" + amount + "','reason':'r'}")
                .expect(201);
        if (!address.isEmpty()) {
            address(name, address);
        }
    }

    private void address(String payee, String address) {
        addressed.add(payee);
        api.send("PATCH", "/payees/" + Client.encode(payee), "{'email':'" + address + "'}")
                .expect(200);
    }

    private String close() {
        return api.post("/periods", "{'name':'" + Shop.unique("Quarter") + "'}")
                .expect(201)
                .id();
    }

    private Answer send(String period, String body) {
        return api.post("/periods/" + period + "/send", body);
    }

    private Answer listed(String period, String payee) {
        return api.get("/periods/" + period + "/statements?payee=" + Client.encode(payee));
    }

    private Visitor console() {
        return new Visitor(api::address, new HashMap<>()).signIn(api.key());
    }

    private static void deliverAfter(Duration time) {
        LEDGER.pass(time);
        LEDGER.bean(Courier.class).deliverDue();
    }
}
