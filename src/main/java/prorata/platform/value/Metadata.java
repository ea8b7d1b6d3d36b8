package prorata.platform.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/** A caller's own JSON object, kept as compact text with sorted keys and never interpreted. */
public record Metadata(String json) {
    public static final int MAX_BYTES = 4096;

    public Metadata {
        if (json.getBytes(UTF_8).length > MAX_BYTES) {
            throw Refusal.malformed("The object is larger than " + MAX_BYTES + " bytes of JSON; shorten it.");
        }
        Limits.text("The object", json, MAX_BYTES);
    }

    @Override
    public String toString() {
        return json;
    }
}
