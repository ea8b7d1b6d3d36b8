package prorata.platform.mail;

import java.time.Clock;
import java.util.Optional;
import java.util.regex.Pattern;
import org.springframework.stereotype.Service;
import prorata.platform.settings.Settings;
import prorata.platform.settings.SetupException;

/** Reads the settings at the start, so that a wrong one is found then. It connects to nothing until it is asked to. */
@Service
public class Mailer {
    private static final String PUBLIC_URL = "PRORATA_PUBLIC_URL";
    private static final Pattern ORIGIN =
            Pattern.compile("https?://([A-Za-z0-9.-]+|\\[[0-9A-Fa-f:.]+])(:[0-9]{1,5})?/?");

    private record Route(SmtpServer server, Sender sender) {}

    private final Optional<Route> route;
    private final Optional<String> origin;
    private final Clock clock;

    Mailer(Settings settings, Clock clock) {
        Optional<Sender> sender = settings.text(Sender.SETTING).map(Sender::parse);
        this.route = settings.text(SmtpServer.SETTING)
                .map(url -> new Route(
                        SmtpServer.parse(url),
                        sender.orElseThrow(() -> new SetupException(SmtpServer.SETTING + " is set, so " + Sender.SETTING
                                + " must say which address mail is sent from."))));
        this.origin = settings.text(PUBLIC_URL).map(Mailer::parseOrigin);
        this.clock = clock;
    }

    public boolean isSetUp() {
        return route.isPresent();
    }

    /** The address that mail comes from, if it is set up. */
    public Optional<String> sender() {
        return route.map(found -> found.sender().address());
    }

    /** A console path as a reader of mail can open it, if the server's public address is known. */
    public Optional<String> link(String path) {
        return origin.map(found -> found + path);
    }

    /** For one thread, and never the writer's. Mail must be set up. */
    public SmtpConnection open() {
        Route found = route.orElseThrow();
        return new SmtpConnection(found.server(), found.sender(), clock);
    }

    private static String parseOrigin(String url) {
        if (!ORIGIN.matcher(url).matches()) {
            throw new SetupException(PUBLIC_URL
                    + " must be the console's address with no path or login, such as https://royalties.example.com.");
        }
        return url.replaceFirst("/$", "");
    }
}
