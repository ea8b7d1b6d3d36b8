package prorata.platform.mail;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.web.util.UriUtils;
import prorata.platform.settings.SetupException;

/** @param host without an IPv6 address's brackets */
record SmtpServer(
        String host, int port, Security security, @Nullable Login login) {
    static final String SETTING = "PRORATA_SMTP_URL";

    enum Security {
        NONE,
        STARTTLS,
        TLS
    }

    record Login(String user, String password) {
        @Override
        public String toString() {
            return "a login";
        }
    }

    /** The last @ ends the login, so a user name that is an address may keep its own. */
    private static final Pattern URL = Pattern.compile(
            "(?i)smtp(?<tls>s)?://(?:(?<user>[^:]+):(?<password>.+)@)?(?:(?<name>[a-z0-9._-]+)|\\[(?<ip>[0-9a-f:.]+)])(?::(?<port>[0-9]{1,5}))?/?");
    /** By spelling, since what a name resolves to can change. */
    private static final Pattern LOOPBACK = Pattern.compile("(?i)localhost|127(\\.[0-9]{1,3}){3}|::1");

    /** No failure quotes the URL, which holds the password. */
    static SmtpServer parse(String url) {
        Matcher parts = URL.matcher(url);
        if (!parts.matches()) {
            throw new SetupException(SETTING + " cannot be read; it must be as smtp://user:password@host:587"
                    + " or smtps://user:password@host:465, with or without the login and the port.");
        }
        boolean tls = parts.group("tls") != null;
        String host = parts.group("name") == null ? parts.group("ip") : parts.group("name");
        int usualPort = tls ? 465 : 587;
        int port = parts.group("port") == null ? usualPort : Integer.parseInt(parts.group("port"));
        if (port < 1 || port > 65535) {
            throw new SetupException(SETTING + " has a port that is not from 1 to 65535.");
        }
        Security inClear = LOOPBACK.matcher(host).matches() ? Security.NONE : Security.STARTTLS;
        return new SmtpServer(
                host,
                port,
                tls ? Security.TLS : inClear,
                parts.group("user") == null
                        ? null
                        : new Login(decode(parts.group("user")), decode(parts.group("password"))));
    }

    private static String decode(String text) {
        try {
            return UriUtils.decode(text, UTF_8);
        } catch (IllegalArgumentException e) {
            throw new SetupException(SETTING + " has a % in its login that starts no escape; write it as %25.");
        }
    }
}
