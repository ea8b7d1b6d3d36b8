package prorata.platform.mail;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import prorata.platform.settings.SetupException;
import prorata.platform.value.EmailAddresses;
import prorata.refusal.Refusal;

/** Whom letters are from. */
record Sender(@Nullable String name, String address) {
    static final String SETTING = "PRORATA_MAIL_FROM";

    private static final Pattern NAMED = Pattern.compile("\"?([^<>\"]+?)\"?\\s*<([^<>]+)>");

    static Sender parse(String text) {
        Matcher named = NAMED.matcher(text);
        Sender sender = named.matches() ? new Sender(named.group(1), named.group(2)) : new Sender(null, text);
        if (!EmailAddresses.isValid(sender.address())) {
            throw new SetupException(SETTING + " is " + Refusal.quote(text)
                    + "; it must be as pay@example.com or My Label <pay@example.com>.");
        }
        return sender;
    }

    String domain() {
        return address.substring(address.indexOf('@') + 1);
    }
}
