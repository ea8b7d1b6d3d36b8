package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static prorata.simulation.Documents.object;
import static prorata.simulation.Documents.requireMatch;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Sends requests under keys, and holds each answer against the model. Each method gives a word for the outcome. */
final class Referee {
    static final String DONE = "done";

    private record Receipt(String key, Request request, Thing thing) {}

    private final Dice dice;
    private final Books books;
    private final Wire wire;
    private final Sample<Receipt> receipts;
    private long keysUsed;

    Referee(Dice dice, Books books, Wire wire) {
        this.dice = dice;
        this.books = books;
        this.wire = wire;
        this.receipts = new Sample<>(dice);
    }

    static String refused(Plan plan, int status, JsonNode answer) {
        String code = answer.path("code").asString("with no code");
        plan.requireRefusal(status, code);
        return code;
    }

    /** Mostly for real under an unused key; sometimes as a dry run, or under another request's key. */
    String send(Request request) {
        Receipt used = dice.percent(3) ? receipts.pick().orElse(null) : null;
        if (used != null) {
            return used.request.isSameAs(request) ? repeat(used) : misuse(used, request);
        }
        return sendUnder(nextKey(), request, request.canDryRun() && dice.percent(8));
    }

    /** For real, under an unused key. */
    String insist(Request request) {
        return insist(nextKey(), request);
    }

    String insist(String key, Request request) {
        return sendUnder(key, request, false);
    }

    /**
     * Only success moves on to the next key, so a refusal or a dry run that used one up is caught at once. After a
     * restore, the keys of the lost time are used again.
     */
    private String nextKey() {
        return "key-" + keysUsed;
    }

    private String sendUnder(String key, Request request, boolean dryRun) {
        Plan plan = request.plan().get();
        Wire.Response response = post(request, dryRun ? "?dry_run=true" : "", key);
        JsonNode answer = response.json();
        if (plan.isRefused() || response.status() >= 400) {
            return refused(plan, response.status(), answer);
        }
        assertThat(response.replayed())
                .as("Idempotent-Replayed on a first request")
                .isFalse();
        if (!dryRun) {
            response.expect(request.status());
            keysUsed++;
            accept(key, request, plan, answer);
        }
        requireMatch(dryRun ? plan.preview() : plan.thing().expected(), answer);
        return dryRun ? "dry_run" : DONE;
    }

    Optional<String> repeatAny() {
        return receipts.pick().map(this::repeat);
    }

    /** Reads something that an earlier request made or changed. */
    Optional<String> readAny() {
        return receipts.pick()
                .map(Receipt::thing)
                .filter(thing -> thing.collection != null)
                .map(thing -> {
                    requireMatch(
                            thing.expected(), wire.get(thing.path()).expect(200).json());
                    return DONE;
                });
    }

    /** New items, among repeats of earlier requests and of each other, and items under the keys of others. */
    String sendBatch(Supplier<Request> newItem) {
        record Item(String key, Request request) {}
        Map<String, Receipt> known = new HashMap<>();
        List<Item> items = new ArrayList<>(List.of(new Item("key-" + keysUsed++, newItem.get())));
        String path = items.get(0).request.path();
        for (int i = dice.below(dice.percent(3) ? 120 : 6); i > 0; i--) {
            Receipt old = dice.percent(15) ? receipts.pick().orElse(null) : null;
            if (old != null) {
                known.put(old.key, old);
                items.add(new Item(old.key, old.request.path().equals(path) ? old.request : newItem.get()));
            } else {
                items.add(dice.percent(10) ? dice.pick(items) : new Item("key-" + keysUsed++, newItem.get()));
            }
        }
        List<ObjectNode> bodies = items.stream()
                .map(item -> item.request.body().deepCopy().put("idempotency_key", item.key))
                .toList();
        JsonNode results = wire.send("POST", path + "/batch", object("items", bodies))
                .expect(200)
                .json()
                .get("results");
        assertThat(results.size()).isEqualTo(items.size());
        for (int i = 0; i < items.size(); i++) {
            Item item = items.get(i);
            JsonNode result = results.get(i);
            int status = result.get("status").asInt();
            Receipt earlier = known.get(item.key);
            if (earlier != null && earlier.request.isSameAs(item.request)) {
                requireMatch(object("status", 201, "id", earlier.thing.id, "replayed", true), result);
                continue;
            }
            Plan plan = item.request.plan().get().refuseIf(earlier != null, "idempotency_mismatch");
            if (plan.isRefused() || status != 201) {
                refused(plan, status, result);
            } else {
                known.put(item.key, accept(item.key, item.request, plan, result));
            }
        }
        return DONE;
    }

    private Receipt accept(String key, Request request, Plan plan, JsonNode answer) {
        plan.apply(books, answer.path("id").asString(""));
        Receipt receipt = new Receipt(key, request, plan.thing());
        receipts.add(receipt);
        return receipt;
    }

    private String repeat(Receipt receipt) {
        Wire.Response response = post(receipt.request, "", receipt.key).expect(receipt.request.status());
        JsonNode answer = response.json();
        assertThat(response.replayed()).as("Idempotent-Replayed on a repeat").isTrue();
        assertThat(answer.path("id").asString("")).isEqualTo(receipt.thing.id);
        requireMatch(receipt.thing.expected(), answer);
        return "replayed";
    }

    private String misuse(Receipt used, Request other) {
        Wire.Response response = post(other, "", used.key);
        return refused(other.plan().get().refuseIf(true, "idempotency_mismatch"), response.status(), response.json());
    }

    private Wire.Response post(Request request, String query, String key) {
        return wire.send(request.principal(), "POST", request.path() + query, key, request.body());
    }
}
