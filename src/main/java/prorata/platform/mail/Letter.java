package prorata.platform.mail;

import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.EmailAddresses;

/**
 * A plain-text e-mail to one person.
 *
 * @param key of letters and digits, for the Message-ID: the same when a letter is sent again, so that a mailbox can
 *     know the copy
 * @param senderName used unless the settings give one
 */
public record Letter(
        String key,
        String to,
        @Nullable String senderName,
        @Nullable String replyTo,
        String subject,
        String text,
        List<Enclosure> enclosures) {
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    public record Enclosure(String fileName, String mediaType, byte[] content) {}

    public Letter {
        if (!key.matches("[A-Za-z0-9]+")) {
            throw new IllegalArgumentException("A letter's key must be letters and digits");
        }
        EmailAddresses.check("to", to);
        EmailAddresses.check("reply_to", replyTo);
    }
}
