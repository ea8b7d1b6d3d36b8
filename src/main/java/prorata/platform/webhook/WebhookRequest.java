package prorata.platform.webhook;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.platform.events.EventType;
import prorata.refusal.Code;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

public record WebhookRequest(String url, @Nullable List<String> types) {
    public WebhookRequest {
        Limits.text("url", url, 2000);
        if (!isPlainWebAddress(url)) {
            throw new Refusal(
                    Code.INVALID_TARGET,
                    "url must be an http or https address with a host, and no user name or password.");
        }
        if (types != null) {
            Limits.count("types", types, 1, EventType.values().length);
            types.forEach(EventType::parse);
        }
    }

    private static boolean isPlainWebAddress(String url) {
        try {
            URI uri = new URI(url);
            return ("https".equals(uri.getScheme()) || "http".equals(uri.getScheme()))
                    && uri.getHost() != null
                    && uri.getUserInfo() == null
                    && uri.getPort() <= 65535;
        } catch (URISyntaxException e) {
            return false;
        }
    }
}
