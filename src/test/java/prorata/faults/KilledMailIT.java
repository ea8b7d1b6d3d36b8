package prorata.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.support.Client;
import prorata.support.Jar;
import prorata.support.MailServer;
import prorata.support.Shop;

class KilledMailIT {
    private static final int PAYEES = 12;

    @Test
    void aKillWhileSendingLosesNoStatementAndRepeatsOnlyTheOneInFlight(@TempDir Path folder)
            throws IOException, SQLException {
        try (MailServer smtp = new MailServer()) {
            Jar jar =
                    new Jar(folder).with("PRORATA_SMTP_URL", smtp.url()).with("PRORATA_MAIL_FROM", "pay@label.example");
            smtp.fallSilentAt(5);
            try (Jar.Running server = jar.start()) {
                Client api = server.admin();
                for (int i = 0; i < PAYEES; i++) {
                    api.send(
                                    "PATCH",
                                    "/payees/" + new Shop(api).payeeWith("1.00"),
                                    "{'email':'p" + i + "@example.com'}")
                            .expect(200);
                }
                api.post("/periods", "{'name':'Q1'}").expect(201);
                api.post("/periods/1/send").expect(200);
                await().atMost(Duration.ofMinutes(1))
                        .until(() -> smtp.received().size() == 5);
            }

            // In place of waiting two minutes for the dead server's lease.
            try (Connection ledger = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("data/ledger.db"));
                    Statement sql = ledger.createStatement()) {
                assertThat(sql.executeUpdate(
                                "UPDATE work_items SET visible_at = visible_at - 120000000 WHERE token IS NOT NULL"))
                        .isOne();
            }
            try (Jar.Running server = jar.start()) {
                Client api = server.admin();
                await().atMost(Duration.ofMinutes(1))
                        .until(() -> api.all("/periods/1/statements").stream()
                                .allMatch(each -> each.get("sent").asBoolean()));
                assertThat(api.post("/reconciliations").expect(201).body()).doesNotContain("\"failed\"");
            }

            assertThat(smtp.received()).hasSize(PAYEES + 1);
            for (int i = 0; i < PAYEES; i++) {
                assertThat(smtp.receivedBy("p" + i + "@example.com").stream()
                                .map(letter -> MailServer.header(letter, "Message-ID"))
                                .distinct())
                        .hasSize(1);
            }
        }
    }
}
