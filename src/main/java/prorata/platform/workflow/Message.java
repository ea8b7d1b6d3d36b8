package prorata.platform.workflow;

import org.jspecify.annotations.Nullable;
import prorata.platform.json.Json;
import prorata.refusal.Refusal;

/** Input for an instance. A timer is one that becomes visible later. */
public record Message(String type, @Nullable String data) {
    /** Sent when a work item of the instance has used up its attempts. */
    public static final Message EXHAUSTED = of("exhausted");

    public static Message of(String type) {
        return new Message(type, null);
    }

    public static Message of(String type, Record data) {
        return new Message(type, Json.text(data));
    }

    public <T> T read(Class<T> dataType) {
        return Json.stored(String.valueOf(data), dataType);
    }

    public IllegalStateException unexpected() {
        return new IllegalStateException("The message type " + Refusal.quote(type) + " is unknown");
    }
}
