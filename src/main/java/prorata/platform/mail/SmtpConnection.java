package prorata.platform.mail;

import jakarta.mail.AuthenticationFailedException;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.MimeMessage;
import java.net.UnknownHostException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import org.eclipse.angus.mail.smtp.SMTPAddressFailedException;
import org.eclipse.angus.mail.smtp.SMTPSendFailedException;
import org.eclipse.angus.mail.smtp.SMTPTransport;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.util.StringUtils;

/** Connects for the first letter, and again whenever the server has hung up. */
public final class SmtpConnection implements AutoCloseable {
    /** To connect, and for each read and write. */
    public static final Duration TIMEOUT = Duration.ofSeconds(30);

    private static final int LONGEST_CAUSE = 300;

    private final SmtpServer server;
    private final Sender sender;
    private final Clock clock;
    private final Session session;
    private final Transport transport;

    SmtpConnection(SmtpServer server, Sender sender, Clock clock) {
        this.server = server;
        this.sender = sender;
        this.clock = clock;
        this.session = Session.getInstance(properties(server, sender));
        this.transport = new SMTPTransport(session, null);
    }

    /** Returns once the server has taken the letter. */
    public void send(Letter letter) throws MailFailure {
        MimeMessage message;
        try {
            message = MimeLetter.of(session, sender, letter, clock.instant());
        } catch (MessagingException e) {
            throw failure(MailFailure.Kind.REFUSED, "The letter cannot be written", e);
        }
        try {
            if (!transport.isConnected()) {
                SmtpServer.Login login = server.login();
                transport.connect(
                        server.host(),
                        server.port(),
                        login == null ? null : login.user(),
                        login == null ? null : login.password());
            }
            transport.sendMessage(message, message.getAllRecipients());
        } catch (MessagingException e) {
            throw explain(e);
        }
    }

    @Override
    public void close() {
        try {
            transport.close();
        } catch (MessagingException alreadyGone) {
            // Every letter has had its answer.
        }
    }

    private MailFailure explain(MessagingException e) {
        if (e instanceof AuthenticationFailedException) {
            return failure(MailFailure.Kind.UNAVAILABLE, "The mail server refused the login", e);
        }
        if (e instanceof SMTPSendFailedException sending && sending.getCommand().startsWith("MAIL FROM")) {
            return failure(MailFailure.Kind.UNAVAILABLE, "The mail server refused mail from " + sender.address(), e);
        }
        int reply = e instanceof SMTPSendFailedException sending ? sending.getReturnCode() : 0;
        if (e.getNextException() instanceof SMTPAddressFailedException address) {
            reply = address.getReturnCode();
        }
        return switch (reply / 100) {
            case 5 -> failure(MailFailure.Kind.REFUSED, "The mail server refused it", e);
            case 4 -> failure(MailFailure.Kind.DEFERRED, "The mail server put it off", e);
            default ->
                failure(
                        MailFailure.Kind.UNAVAILABLE,
                        "The mail server " + server.host() + ":" + server.port() + " cannot be used",
                        e);
        };
    }

    /** The library's exception is left behind, so that nothing reaches a log but what has been cleaned here. */
    private MailFailure failure(MailFailure.Kind kind, String what, MessagingException e) {
        Throwable root = NestedExceptionUtils.getMostSpecificCause(e);
        String cause =
                root instanceof UnknownHostException ? "no host has that name" : String.valueOf(root.getMessage());
        if (server.login() != null) {
            cause = cause.replace(server.login().password(), "…");
        }
        return new MailFailure(kind, what + ": " + StringUtils.truncate(MimeLetter.oneLine(cause), LONGEST_CAUSE));
    }

    private static Properties properties(SmtpServer server, Sender sender) {
        Properties properties = new Properties();
        for (String timeout : List.of("connectiontimeout", "timeout", "writetimeout")) {
            properties.setProperty("mail.smtp." + timeout, String.valueOf(TIMEOUT.toMillis()));
        }
        String startTls = String.valueOf(server.security() == SmtpServer.Security.STARTTLS);
        properties.setProperty("mail.smtp.starttls.enable", startTls);
        properties.setProperty("mail.smtp.starttls.required", startTls);
        properties.setProperty("mail.smtp.ssl.enable", String.valueOf(server.security() == SmtpServer.Security.TLS));
        properties.setProperty("mail.smtp.ssl.checkserveridentity", "true");
        properties.setProperty("mail.smtp.auth", String.valueOf(server.login() != null));
        // Without these two it would look up this machine's own name, which can take seconds, and tell it to others.
        properties.setProperty("mail.smtp.localhost", sender.domain());
        properties.setProperty("mail.from", sender.address());
        return properties;
    }
}
