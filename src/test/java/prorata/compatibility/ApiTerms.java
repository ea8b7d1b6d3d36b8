package prorata.compatibility;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** An OpenAPI document as a list of what it offers and what it demands. Schemas' names and all prose are left out. */
final class ApiTerms {
    private final JsonNode document;
    private final Set<String> offers = new TreeSet<>();

    /** Each thing that a request must have, and what it is part of. */
    private final Map<String, String> demands = new HashMap<>();

    ApiTerms(JsonNode document) {
        this.document = document;
        document.get("paths")
                .forEachEntry((path, methods) -> methods.forEachEntry((method, operation) -> addRoute(
                        method.toUpperCase(Locale.ROOT) + " " + path.replaceAll("\\{\\w+}", "{}"), operation)));
    }

    /** Why a client that was written for these terms could fail under the later ones. */
    List<String> brokenBy(ApiTerms later) {
        return Stream.concat(
                        offers.stream()
                                .filter(offer -> !later.offers.contains(offer))
                                .map(offer -> "gone: " + offer),
                        later.demands.entrySet().stream()
                                .filter(demand ->
                                        offers.contains(demand.getValue()) && !demands.containsKey(demand.getKey()))
                                .map(demand -> "newly required: " + demand.getKey()))
                .toList();
    }

    private void addRoute(String route, JsonNode operation) {
        offers.add(route);
        for (JsonNode parameter : operation.path("parameters")) {
            String in = parameter.get("in").asString();
            if (!in.equals("path")) {
                String place = route + " " + in + " " + parameter.get("name").asString();
                addSchema(place, parameter.path("schema"), true, Set.of());
                demandIf(parameter, place, route);
            }
        }
        demandIf(operation.path("requestBody"), route + " body", route);
        addContent(route + " body", operation.path("requestBody"), true);
        operation.path("responses").forEachEntry((status, answer) -> addContent(route + " " + status, answer, false));
    }

    private void demandIf(JsonNode described, String place, String whole) {
        if (described.path("required").asBoolean(false)) {
            demands.put(place, whole);
        }
    }

    private void addContent(String place, JsonNode message, boolean sent) {
        if (!message.isMissingNode()) {
            offers.add(place);
        }
        message.path("content")
                .forEachEntry((type, content) ->
                        addSchema(place + " " + type + " $", content.path("schema"), sent, Set.of()));
    }

    /** @param within the schemas that lead here, so that one which holds itself comes to an end */
    private void addSchema(String place, JsonNode schema, boolean sent, Set<String> within) {
        if (schema.has("$ref")) {
            String reference = schema.get("$ref").asString();
            Set<String> deeper = new HashSet<>(within);
            if (deeper.add(reference)) {
                addSchema(place, document.at(reference.substring(1)), sent, deeper);
            }
        } else if (schema.isObject()) {
            offers.add(place);
            offers.add(place + " as " + schema.path("type").asString("anything"));
            schema.path("enum").forEach(value -> offers.add(place + " = " + value.asString()));
            schema.path("properties").forEachEntry((name, field) -> addSchema(place + "." + name, field, sent, within));
            addSchema(place + "[]", schema.path("items"), sent, within);
            addSchema(place + ".*", schema.path("additionalProperties"), sent, within);
            if (sent) {
                schema.path("required").forEach(name -> demands.put(place + "." + name.asString(), place));
            }
        }
    }
}
