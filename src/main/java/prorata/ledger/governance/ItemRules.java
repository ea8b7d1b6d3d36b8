package prorata.ledger.governance;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.springframework.stereotype.Service;
import prorata.platform.access.Caller;
import prorata.platform.json.Json;
import prorata.platform.store.RowCache;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** The rules that are made for items. A version is stored when the first sale needs it, so that the sale can name it. */
@Service
public class ItemRules {
    private static final String PREFIX = "item:";

    /** An item's versions, oldest first. */
    private final RowCache<Name, List<RuleVersion>> versions = RowCache.readOnly((view, item) -> view.list(
            "SELECT id FROM rules WHERE item = ? ORDER BY version",
            row -> RuleTable.version(view, row.id("id")),
            item));

    /** The stored version with these terms, or else one with the id 0 that shows what it would be. */
    public RuleVersion preview(View view, Name item, Terms terms) {
        List<RuleVersion> stored = versions.get(view, item);
        for (RuleVersion version : stored) {
            if (version.terms().equals(terms)) {
                return version;
            }
        }
        return RuleVersion.of(
                new Id(0),
                stored.isEmpty() ? freeName(view, item) : stored.get(0).name(),
                stored.size() + 1,
                terms);
    }

    /** Stores what {@link #preview} gave, unless it is stored. The catalogue vouches for the terms. */
    public RuleVersion keep(Transaction tx, Name item, Terms terms, BiConsumer<Id, Hash> whenNew) {
        RuleVersion version = preview(tx, item, terms);
        if (version.id().value() != 0) {
            return version;
        }
        Id id = tx.nextId("rules");
        tx.update(
                "INSERT INTO rules (id, name, version, state, terms, proposed_by, proposed_at, item) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                id,
                version.name(),
                version.version(),
                Rule.State.CATALOGUE,
                Json.text(terms),
                Caller.SYSTEM.principal(),
                tx.now(),
                item);
        versions.forget(tx, item);
        whenNew.accept(id, RuleTable.termsHash(tx, id));
        return RuleTable.version(tx, id);
    }

    static void requireNotOwned(View view, Name rule) {
        if (view.exists("SELECT 1 FROM rules WHERE name = ? AND item IS NOT NULL", rule)) {
            throw Refusal.invalidState("The rule " + Refusal.quote(rule)
                    + " is an item's own. Change the item's splits in the catalogue.");
        }
    }

    /** A rule of the user's may have the usual name already, and a long id is cut. */
    private static Name freeName(View view, Name item) {
        String id = item.value();
        String stem =
                PREFIX + id.substring(0, id.offsetByCodePoints(0, Math.min(id.codePointCount(0, id.length()), 110)));
        return Stream.iterate(1, count -> count + 1)
                .map(count -> new Name(count == 1 ? stem : stem + " " + count))
                .filter(name -> !view.exists("SELECT 1 FROM rules WHERE name = ?", name))
                .findFirst()
                .orElseThrow();
    }
}
