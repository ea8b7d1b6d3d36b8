package prorata.intake.stripe;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Name;
import prorata.platform.value.Times;
import prorata.refusal.Refusal;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * The little that is kept of an event's body. The rest is a customer's details, in whatever version of Stripe's API.
 *
 * @param ignored why it needs no work, if it needs none
 */
record Notice(
        String event,
        String type,
        @Nullable String object,
        @Nullable String charge,
        Instant occurredAt,
        @Nullable String ignored) {

    /** After one of these the charge itself is posted. Without one it may be from before the webhook, and in the ledger by other means. */
    static final Set<String> ANNOUNCING = Set.of("charge.succeeded", "charge.captured", "charge.failed");

    static final String REVERSAL = "transfer.reversed";

    /** For this long, Stripe may go on trying to deliver an event. */
    static final Duration DELIVERY = Duration.ofDays(3);

    private static final Set<String> OF_A_CHARGE = Set.of("charge.updated", "charge.refunded");
    private static final Pattern OF_WHAT_FOLLOWS = Pattern.compile("(refund|charge\\.refund|charge\\.dispute)\\.\\w+");
    private static final Pattern STRIPE_ID = Pattern.compile("\\w{1,255}");
    private static final JsonMapper JSON = JsonMapper.builder().build();

    /** @param next the id to go on after, if there are more */
    record Listed(List<Notice> notices, @Nullable String next) {}

    static Notice parse(String body) {
        return of(tree(body));
    }

    static Listed parseList(String body) {
        JsonNode page = tree(body);
        List<Notice> notices = page.path("data").valueStream().map(Notice::of).toList();
        return new Listed(
                notices,
                page.path("has_more").booleanValue(false)
                        ? notices.get(notices.size() - 1).event()
                        : null);
    }

    private static JsonNode tree(String body) {
        try {
            return JSON.readTree(body);
        } catch (JacksonException e) {
            throw Refusal.malformed("The body is not JSON.");
        }
    }

    private static Notice of(JsonNode json) {
        String event = idAt(json, "/id");
        String type = Name.fit(json.path("type").stringValue(""));
        long created = json.path("created").longValue(-1);
        if (event == null || type.isEmpty() || created < 0 || created > Times.LATEST.getEpochSecond()) {
            throw Refusal.malformed(
                    "The body is not an event with an id, a type and created. Have Stripe send snapshot events, not thin ones.");
        }
        String object = idAt(json, "/data/object/id");
        String charge = null;
        if (ANNOUNCING.contains(type) || OF_A_CHARGE.contains(type)) {
            charge = object;
        } else if (OF_WHAT_FOLLOWS.matcher(type).matches()) {
            charge = idAt(json, "/data/object/charge");
        }
        Instant time = Instant.ofEpochSecond(created);
        if (json.hasNonNull("account")) {
            return new Notice(event, type, object, null, time, "It is about a connected account's balance.");
        }
        boolean wanted = charge != null || (type.equals(REVERSAL) && object != null);
        return new Notice(event, type, object, charge, time, wanted ? null : "Prorata posts nothing for this type.");
    }

    private static @Nullable String idAt(JsonNode json, String pointer) {
        String id = json.at(pointer).stringValue("");
        return id != null && STRIPE_ID.matcher(id).matches() ? id : null;
    }
}
