package prorata.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.support.Client;
import prorata.support.Jar;
import prorata.support.MailServer;
import prorata.support.Shop;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class PeriodIT {
    @Test
    void aQuarterIsClosedFetchedSentAndPaidWithNoServer(@TempDir Path folder) throws IOException {
        Jar jar = new Jar(folder);
        try (Jar.Running server = jar.start()) {
            Client api = server.admin();
            Shop shop = new Shop(api);
            shop.sell(shop.rule("ann", "50%", "bo", "20%", "label", "30%"), "100.00");
            api.send(
                            "PATCH",
                            "/payees/ann",
                            "{'email':'ann@example.com','pay_to':{'rail':'paypal','email':'ann@example.com'}}")
                    .expect(200);
            api.send("PATCH", "/payees/bo", "{'email':'gone@example.com'}").expect(200);
            api.send("PATCH", "/payees/label", "{'house':true}").expect(200);
        }

        assertThat(json(jar.run("period", "preview", "--json").expect(0)).findValuesAsString("closing"))
                .containsExactly("50.00", "20.00", "30.00");
        assertThat(jar.run("period", "close", "Q1").expect(0).out())
                .contains("Period 1, Q1: closed, with 3 statements", "payable 70.00");
        assertThat(json(jar.run("period", "list", "--json").expect(0))
                        .at("/0/name")
                        .asString())
                .isEqualTo("Q1");
        assertThat(json(jar.run("period", "statement", "1", "ann", "-o", "ann.pdf", "--json")
                                .expect(0))
                        .get("bytes")
                        .asLong())
                .isEqualTo(Files.size(folder.resolve("ann.pdf")));
        assertThat(Files.readAllBytes(folder.resolve("ann.pdf"))).startsWith('%', 'P', 'D', 'F');
        jar.run("period", "archive", "1", "--format", "pdf,csv", "-o", "all.zip")
                .expect(0);
        try (ZipFile zip = new ZipFile(folder.resolve("all.zip").toFile())) {
            assertThat(zip.size()).isEqualTo(6);
        }
        assertThat(jar.run("period", "journal", "1", "--format", "xero")
                        .expect(0)
                        .out())
                .contains("Royalties Payable,Tax Exempt,-70.00");

        try (MailServer smtp = new MailServer()) {
            smtp.replies.put("gone@", "550 No such user");
            jar.with("PRORATA_SMTP_URL", smtp.url()).with("PRORATA_MAIL_FROM", "pay@label.example");
            assertThat(jar.run("period", "send", "1").expect(1).out())
                    .contains("Queued to send: 2.", "Not sent to bo.", "No such user");
            assertThat(smtp.receivedBy("ann@example.com")).hasSize(1);
        }
        assertThat(jar.run("period", "pay", "1", "--rail", "paypal").expect(0).out())
                .contains("Run 1 holds 50.00 USD in 1 payouts", "Left out: bo (no_pay_to)");
        assertThat(jar.run("period", "pay", "1").expect(0).out()).contains("Run 2 holds 20.00 USD");
    }

    private static JsonNode json(Jar.Result result) {
        return JsonMapper.shared().readTree(result.out());
    }
}
