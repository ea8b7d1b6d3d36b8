package prorata.ledger.deal;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** What an earning came from. A reward has none of the three. */
record Source(
        @Nullable String item,
        @Nullable String group,
        @Nullable String rule) {
    static final Source NONE = new Source(null, null, null);

    /** The tables that give the rule and item of an entry that holds earnings. */
    static final List<String> TABLES = List.of("distributions", "clawbacks", "corrections");

    static Source of(View view, Name rule, @Nullable Name item) {
        if (item == null) {
            return new Source(null, null, rule.value());
        }
        String group = view.one(
                        "SELECT item_group FROM items WHERE id = ? AND item_group IS NOT NULL",
                        row -> row.text("item_group"),
                        item)
                .orElse(null);
        return new Source(item.value(), group, rule.value());
    }

    /** Of a page of entries, with their items' present groups. */
    static Function<Id, Source> of(View view, Collection<Id> entries) {
        Map<Id, Source> sources = new HashMap<>();
        for (String table : TABLES) {
            view.listIn(
                            "SELECT s.id, s.item, (SELECT i.item_group FROM items i WHERE i.id = s.item) AS item_group,"
                                    + " (SELECT r.name FROM rules r WHERE r.id = s.rule_id) AS rule_name FROM " + table
                                    + " s WHERE s.id IN (?)",
                            row -> Map.entry(
                                    row.id("id"),
                                    new Source(
                                            row.textOrNull("item"),
                                            row.textOrNull("item_group"),
                                            row.text("rule_name"))),
                            entries.stream()
                                    .filter(entry -> !sources.containsKey(entry))
                                    .toList())
                    .forEach(found -> sources.put(found.getKey(), found.getValue()));
        }
        return entry -> sources.getOrDefault(entry, NONE);
    }
}
