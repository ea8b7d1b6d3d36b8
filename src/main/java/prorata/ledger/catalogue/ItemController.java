package prorata.ledger.catalogue;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.swagger.v3.oas.annotations.Operation;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Name;
import prorata.platform.web.Api;

@RestController
@RequestMapping(Api.V1 + "/items")
class ItemController {
    /** @param earnings what it has earned each payee, net of refunds */
    record ItemWithEarnings(@JsonUnwrapped Item item, List<ItemEarnings.ItemEarning> earnings) {}

    private final Store store;
    private final Catalogue catalogue;
    private final ItemEarnings earnings;

    ItemController(Store store, Catalogue catalogue, ItemEarnings earnings) {
        this.store = store;
        this.catalogue = catalogue;
        this.earnings = earnings;
    }

    @Operation(summary = "List items by id, or search their ids, aliases, titles and groups")
    @GetMapping
    @Requires(Scope.READ)
    Page<Item> listItems(@RequestParam @Nullable String search, @RequestParam @Nullable String group, Paging paging) {
        return store.browse(view -> catalogue.list(view, search, group, paging));
    }

    @Operation(summary = "Get an item by its id or an alias, with its earnings")
    @GetMapping("/{id}")
    @Requires(Scope.READ)
    ItemWithEarnings getItem(@PathVariable Name id) {
        return store.read(view -> {
            Item item = catalogue.get(view, id);
            return new ItemWithEarnings(item, earnings.of(view, item.id()));
        });
    }

    @Operation(summary = "List the versions of an item's splits")
    @GetMapping("/{id}/versions")
    @Requires(Scope.READ)
    Page<ItemVersion> listItemVersions(@PathVariable Name id, Paging paging) {
        return paging.pageOfAll(
                store.read(
                        view -> catalogue.versions(view, catalogue.get(view, id).id())),
                ItemVersion::number);
    }
}
