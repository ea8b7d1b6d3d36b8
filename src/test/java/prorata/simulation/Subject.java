package prorata.simulation;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import tools.jackson.databind.node.ObjectNode;

/** What a sale names to be split by: a rule or an item, with the roles as it fills them. */
record Subject(String field, String name, Map<String, String> roles, BiFunction<Plan, Instant, Placement> placing) {
    /**
     * @param item null for a sale by rule
     * @param given the roles that the sale itself fills
     * @param deciders the versions and catalogue changes that its splits come from
     */
    record Placement(
            Version version, Map<String, String> roles, Item item, Map<String, String> given, List<Thing> deciders) {}

    /** For a sale of that time. It is of no use if the plan now refuses. */
    Placement place(Plan plan, Instant time) {
        return placing.apply(plan, time);
    }

    ObjectNode addTo(ObjectNode body) {
        ObjectNode filled = body.put(field, name).putObject("roles");
        roles.forEach(filled::put);
        return body;
    }
}
