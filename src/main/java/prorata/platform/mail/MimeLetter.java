package prorata.platform.mail;

import jakarta.activation.DataHandler;
import jakarta.mail.Address;
import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.internet.MimeMultipart;
import jakarta.mail.util.ByteArrayDataSource;
import java.io.UnsupportedEncodingException;
import java.time.Instant;
import java.util.Date;
import java.util.regex.Pattern;

/** A letter as it travels. */
final class MimeLetter {
    private static final String CHARSET = "UTF-8";
    private static final Pattern BREAKS = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]+");

    private MimeLetter() {}

    static MimeMessage of(Session session, Sender sender, Letter letter, Instant now) throws MessagingException {
        MimeMessage message = new MimeMessage(session);
        message.setFrom(from(sender, letter));
        message.setRecipient(Message.RecipientType.TO, new InternetAddress(letter.to(), true));
        if (letter.replyTo() != null) {
            message.setReplyTo(new Address[] {new InternetAddress(letter.replyTo(), true)});
        }
        message.setSubject(oneLine(letter.subject()), CHARSET);
        message.setSentDate(Date.from(now));
        // RFC 3834: no out-of-office replies.
        message.setHeader("Auto-Submitted", "auto-generated");
        if (letter.enclosures().isEmpty()) {
            message.setText(letter.text(), CHARSET);
        } else {
            message.setContent(parts(letter));
        }
        // Saving makes up an id, so ours goes in afterwards.
        message.saveChanges();
        message.setHeader("Message-ID", "<" + letter.key() + "@" + sender.domain() + ">");
        return message;
    }

    static String oneLine(String text) {
        return BREAKS.matcher(text).replaceAll(" ").strip();
    }

    private static InternetAddress from(Sender sender, Letter letter) {
        String name = sender.name() == null ? letter.senderName() : sender.name();
        try {
            return new InternetAddress(sender.address(), name == null ? null : oneLine(name), CHARSET);
        } catch (UnsupportedEncodingException e) {
            throw new IllegalStateException(e);
        }
    }

    private static MimeMultipart parts(Letter letter) throws MessagingException {
        MimeBodyPart text = new MimeBodyPart();
        text.setText(letter.text(), CHARSET);
        MimeMultipart parts = new MimeMultipart(text);
        for (Letter.Enclosure enclosure : letter.enclosures()) {
            MimeBodyPart part = new MimeBodyPart();
            part.setDataHandler(new DataHandler(new ByteArrayDataSource(enclosure.content(), enclosure.mediaType())));
            part.setFileName(oneLine(enclosure.fileName()));
            part.setHeader("Content-Transfer-Encoding", "base64");
            parts.addBodyPart(part);
        }
        return parts;
    }
}
