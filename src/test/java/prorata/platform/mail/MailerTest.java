package prorata.platform.mail;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import jakarta.mail.Multipart;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.platform.settings.Settings;
import prorata.platform.settings.SetupException;
import prorata.support.MailServer;

class MailerTest {
    private static final String FROM = "pay@label.example";

    @AutoClose
    private final MailServer server = new MailServer();

    @Test
    void aLetterArrivesWholeAndItsTextAddsNoHeader() throws Exception {
        server.addUser("me@label.example", "p@ss w+rd%");
        byte[] file = {0, '\r', '.', '\n', (byte) 0xff};
        String evil = "\r\nBcc: x@example.com";
        try (SmtpConnection smtp = mailer("smtp://me@label.example:p%40ss%20w+rd%25@127.0.0.1:" + server.port())
                .open()) {
            smtp.send(new Letter(
                    "k1",
                    "ada@example.com",
                    "Nørd, \"Ltd\"" + evil,
                    "help@label.example",
                    "明細" + evil,
                    "Καλημέρα\n.\nend",
                    List.of(new Letter.Enclosure("a" + evil, "application/pdf", file))));
        }
        assertThat(server.received()).hasSize(1);
        MimeMessage letter = server.received().get(0);
        assertThat(letter.getHeader("Bcc")).isNull();
        assertThat(letter.getSubject()).isEqualTo("明細 Bcc: x@example.com");
        assertThat(letter.getMessageID()).isEqualTo("<k1@label.example>");
        assertThat(letter.getFrom()).containsExactly(new InternetAddress(FROM));
        assertThat(((InternetAddress) letter.getFrom()[0]).getPersonal()).isEqualTo("Nørd, \"Ltd\" Bcc: x@example.com");
        assertThat(letter.getReplyTo()).containsExactly(new InternetAddress("help@label.example"));
        Multipart parts = (Multipart) letter.getContent();
        assertThat(parts.getBodyPart(0).getContent().toString().lines()).containsExactly("Καλημέρα", ".", "end");
        assertThat(parts.getBodyPart(1).getHeader("Bcc")).isNull();
        assertThat(parts.getBodyPart(1).getInputStream()).hasBinaryContent(file);
    }

    @Test
    void aFailureSaysWhetherTheLetterOrTheServerIsAtFault() throws MailFailure {
        server.replies.put("gone@", "550 5.1.1 No such user");
        server.replies.put("full@", "452 4.2.2 Mailbox full");
        try (SmtpConnection smtp = mailer(server.url()).open()) {
            assertThat(failure(smtp, "gone@example.com")).startsWith("REFUSED").endsWith("550 5.1.1 No such user");
            assertThat(failure(smtp, "full@example.com")).startsWith("DEFERRED").contains("Mailbox full");
            smtp.send(to("ada@example.com"));
            server.replies.put("DATA", "554 Looks like spam");
            assertThat(failure(smtp, "ada@example.com")).startsWith("REFUSED").contains("spam");
            server.replies.put("MAIL FROM", "530 Log in first");
            assertThat(failure(smtp, "ada@example.com"))
                    .startsWith("UNAVAILABLE")
                    .contains(FROM, "Log in first");
        }
        server.replies.put("AUTH", "535 hunter2 is wrong");
        assertThat(failure("smtp://me:hunter2@127.0.0.1:" + server.port()))
                .startsWith("UNAVAILABLE")
                .contains("refused the login")
                .doesNotContain("hunter2");
        assertThat(server.received()).hasSize(1);
    }

    @Test
    void offLoopbackNothingIsSentUnlessTheServerOffersStartTls() {
        for (String host : List.of("mail.example.com", "10.0.0.1", "localhost.example.com", "127.0.0.1.example.com")) {
            assertThat(SmtpServer.parse("smtp://" + host))
                    .isEqualTo(new SmtpServer(host, 587, SmtpServer.Security.STARTTLS, null));
        }
        assertThat(SmtpServer.parse("smtp://[::1]:25"))
                .isEqualTo(new SmtpServer("::1", 25, SmtpServer.Security.NONE, null));
        SmtpServer strict = new SmtpServer("127.0.0.1", server.port(), SmtpServer.Security.STARTTLS, null);
        try (SmtpConnection smtp = new SmtpConnection(strict, Sender.parse(FROM), Clock.systemUTC())) {
            assertThat(failure(smtp, "ada@example.com"))
                    .startsWith("UNAVAILABLE")
                    .contains("STARTTLS is required");
        }
        assertThat(server.received()).isEmpty();
    }

    @Test
    void aCertificateMustBeTrustedAndBeForThatHost(@TempDir Path folder) throws Exception {
        Path keys = folder.resolve("keys.p12");
        Process keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=test",
                        "-ext",
                        "san=dns:localhost",
                        "-storepass",
                        "changeit",
                        "-keystore",
                        keys.toString())
                .start();
        assertThat(keytool.waitFor()).isZero();
        System.setProperty("greenmail.tls.keystore.file", keys.toString());
        GreenMail secure = new GreenMail(new ServerSetup(0, "127.0.0.1", "smtps").dynamicPort());
        SSLContext usual = SSLContext.getDefault();
        try {
            secure.start();
            int port = secure.getSmtps().getPort();
            assertThat(failure("smtps://localhost:" + port)).contains("certification path");

            TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
            trust.init(KeyStore.getInstance(keys.toFile(), "changeit".toCharArray()));
            SSLContext trusting = SSLContext.getInstance("TLS");
            trusting.init(null, trust.getTrustManagers(), null);
            SSLContext.setDefault(trusting);
            assertThat(failure("smtps://127.0.0.1:" + port)).contains("No subject alternative names");
            try (SmtpConnection smtp = mailer("smtps://localhost:" + port).open()) {
                smtp.send(to("ada@example.com"));
            }
            assertThat(secure.getReceivedMessages()).hasSize(1);
        } finally {
            SSLContext.setDefault(usual);
            System.clearProperty("greenmail.tls.keystore.file");
            secure.stop();
        }
    }

    @Test
    void aBadSettingStopsTheStartAndKeepsThePassword() {
        for (String url : List.of(
                "http://me:hunter2@host",
                "smtp://me:hunter2@host:0",
                "smtp://me:hunter2%@host",
                "smtp://hunter2@host",
                "smtp://me:hunter2@host?tls=no")) {
            assertThatThrownBy(() -> mailer(url))
                    .isInstanceOf(SetupException.class)
                    .hasMessageStartingWith("PRORATA_SMTP_URL")
                    .hasMessageNotContaining("hunter2")
                    .hasNoCause();
        }
        assertThat(SmtpServer.parse("smtps://me:hunter2@host").toString())
                .contains("465")
                .doesNotContain("hunter2");
        assertThatThrownBy(() -> with(Map.of("PRORATA_SMTP_URL", "smtp://host")))
                .hasMessageContaining("PRORATA_MAIL_FROM");
        assertThatThrownBy(() -> with(Map.of("PRORATA_MAIL_FROM", "me"))).hasMessageContaining("PRORATA_MAIL_FROM");
        assertThatThrownBy(() -> with(Map.of("PRORATA_PUBLIC_URL", "example.com")))
                .hasMessageContaining("PRORATA_PUBLIC_URL");
        assertThat(Sender.parse("\"My Label\" <" + FROM + ">")).isEqualTo(new Sender("My Label", FROM));
        Mailer off = with(Map.of("PRORATA_PUBLIC_URL", "https://example.com/"));
        assertThat(off.isSetUp()).isFalse();
        assertThat(off.link("/a")).hasValue("https://example.com/a");
    }

    private static Mailer mailer(String url) {
        return with(Map.of("PRORATA_SMTP_URL", url, "PRORATA_MAIL_FROM", FROM));
    }

    private static Mailer with(Map<String, String> settings) {
        return new Mailer(new Settings(settings::get), Clock.systemUTC());
    }

    private static Letter to(String address) {
        return new Letter("k", address, null, null, "Hello", "Text", List.of());
    }

    private static String failure(String url) {
        try (SmtpConnection smtp = mailer(url).open()) {
            return failure(smtp, "ada@example.com");
        }
    }

    private static String failure(SmtpConnection smtp, String address) {
        MailFailure failure = catchThrowableOfType(MailFailure.class, () -> smtp.send(to(address)));
        return failure.kind() + " " + failure.getMessage();
    }
}
