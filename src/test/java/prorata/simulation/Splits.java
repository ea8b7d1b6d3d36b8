package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.util.List;
import java.util.Map;
import tools.jackson.databind.node.ObjectNode;

/** Who is paid for an item. */
sealed interface Splits {
    ObjectNode json();

    /** Equal for splits that pay alike, however they are spelt. */
    Object meaning();

    record Own(Version.Terms terms) implements Splits {
        @Override
        public ObjectNode json() {
            ObjectNode json =
                    terms.json().put("hold", terms.holdOrDefault().toString()).without("rounding");
            // Tiers that are left out would stay.
            return terms.tiers() == null ? json.set("tiers", object("by", "amount", "steps", List.of())) : json;
        }

        @Override
        public Object meaning() {
            return terms.meaning();
        }
    }

    record Shared(String rule, Map<String, String> roles) implements Splits {
        @Override
        public ObjectNode json() {
            return new Subject("rule", rule, roles, null).addTo(object());
        }

        @Override
        public Object meaning() {
            return this;
        }
    }

    record Mean(List<Item> items) implements Splits {
        @Override
        public ObjectNode json() {
            return object("contains", items.stream().map(item -> item.id).toList());
        }

        @Override
        public Object meaning() {
            return items.stream().map(item -> item.id.number()).sorted().toList();
        }
    }
}
