package prorata.ledger.deal;

import java.util.ArrayList;
import java.util.List;
import org.springframework.stereotype.Component;
import prorata.ledger.catalogue.Catalogue;
import prorata.ledger.catalogue.Item;
import prorata.ledger.catalogue.ItemKey;
import prorata.ledger.governance.Rules;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.View;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Reads the items, groups and rules that a request names. One that does not exist would never earn, so it is refused. */
@Component
class Covers {
    static final int MAX_GROUP = 1000;

    private final Catalogue catalogue;
    private final Rules rules;

    Covers(Catalogue catalogue, Rules rules) {
        this.catalogue = catalogue;
        this.rules = rules;
    }

    Cover of(View view, DealRequest request) {
        if (request.items() != null) {
            return Cover.of(
                    Cover.Kind.ITEMS,
                    request.items().stream()
                            .map(item -> item(view, "items", item).id().value())
                            .toList());
        }
        if (request.groups() != null) {
            request.groups().forEach(group -> itemsOf(view, "groups", group, 1));
            return Cover.of(Cover.Kind.GROUPS, request.groups());
        }
        if (request.rules() != null) {
            request.rules().forEach(rule -> requireRule(view, rule));
            return Cover.of(
                    Cover.Kind.RULES, request.rules().stream().map(Name::value).toList());
        }
        return Cover.EVERYTHING;
    }

    Item item(View view, String field, Name identifier) {
        if (catalogue.find(view, ItemKey.of(identifier)).isEmpty()) {
            throw new Refusal(
                    Code.UNKNOWN_ITEM, field + ": no item has the id or alias " + Refusal.quote(identifier) + ".");
        }
        return catalogue.get(view, identifier);
    }

    /** In order of id. */
    List<Item> group(View view, String group) {
        List<Item> items = itemsOf(view, "group", group, MAX_GROUP + 1);
        if (items.size() > MAX_GROUP) {
            throw new Refusal(
                    Code.LIMIT_REACHED,
                    "group " + Refusal.quote(group) + " has more than " + MAX_GROUP
                            + " items. Charge its deals instead.");
        }
        return items;
    }

    private List<Item> itemsOf(View view, String field, String group, int enough) {
        List<Item> items = new ArrayList<>();
        String cursor = null;
        do {
            Page<Item> page = catalogue.list(
                    view, null, group, Paging.first(Math.min(enough, 100)).resume(cursor));
            items.addAll(page.data());
            cursor = page.nextCursor();
        } while (cursor != null && items.size() < enough);
        if (items.isEmpty()) {
            throw new Refusal(
                    Code.INVALID_DEAL,
                    field + ": no item is in the group " + Refusal.quote(group) + ". Spell it as the catalogue does.");
        }
        return items;
    }

    private void requireRule(View view, Name rule) {
        try {
            rules.inForce(view, rule, view.now());
        } catch (Refusal unknown) {
            throw unknown.at("rules");
        }
    }
}
