package prorata.platform.webhook;

import java.net.URI;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.platform.events.Event;
import prorata.platform.value.Id;
import prorata.platform.value.Resource;

/**
 * @param types the event types that it gets; all if absent
 * @param secret present only in the answer that creates the endpoint
 */
public record Webhook(
        Id id,
        String url,
        @Nullable List<String> types,
        State state,
        @Nullable String secret,
        Instant createdAt) implements Resource {
    public enum State {
        ENABLED,
        /** It answered 410. Its events wait until it is enabled again. */
        DISABLED,
        DELETED
    }

    Webhook withoutSecret() {
        return new Webhook(id, url, types, state, null, createdAt);
    }

    boolean wants(Event event) {
        return types == null || types.contains(event.type());
    }

    String queue() {
        return "webhook:" + id;
    }

    /** A URL's path and query may hold a token, so logs and the audit log get the host alone. */
    @Override
    public String toString() {
        return "webhook " + id + " at " + URI.create(url).getHost();
    }
}
