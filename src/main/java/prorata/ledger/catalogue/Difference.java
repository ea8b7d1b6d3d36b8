package prorata.ledger.catalogue;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import prorata.platform.json.Json;
import prorata.platform.value.Hash;
import prorata.platform.value.Name;
import prorata.platform.value.Sha256;
import prorata.platform.value.Times;

/**
 * What a change does to one item.
 *
 * @param before as it was when the change was proposed; absent for a new item
 * @param resplit whether an existing item gets other splits, which wait out the cooldown
 */
public record Difference(@Nullable Item before, Item after, boolean resplit) {
    /** Up to 50, which are applied together. */
    public record Block(List<Difference> differences) {
        public static Block ofColumn(String json) {
            return Json.stored(json, Block.class);
        }

        public static Hash hashBefore(@Nullable Instant restateFrom) {
            return restateFrom == null
                    ? Hash.ZERO
                    : new Sha256().number(Times.micros(restateFrom)).finish();
        }

        /** Ties a change's blocks to its proposal in the audit log. Stored ledgers depend on this layout. */
        public static Hash hashAfter(Hash previous, String json) {
            return new Sha256().bytes(previous.bytes()).text(json).finish();
        }
    }

    public boolean makesVersion() {
        return before == null || resplit;
    }

    Set<ItemKey> keysAdded() {
        Set<ItemKey> keys = after.keys();
        keys.removeAll(before == null ? Set.of() : before.keys());
        return keys;
    }

    Set<ItemKey> keysDropped() {
        Set<ItemKey> keys = before == null ? new HashSet<>() : before.keys();
        keys.removeAll(after.keys());
        return keys;
    }

    /** Changes only what this changes, so that another change to the item's title or aliases meanwhile is not lost. */
    Item applyTo(ItemTable.Details present) {
        Item was = requireNonNull(before);
        List<Name> aliases = new ArrayList<>(present.aliases());
        aliases.removeIf(alias ->
                was.identifiers().contains(alias) && !after.identifiers().contains(alias));
        Set<ItemKey> kept = aliases.stream().map(ItemKey::of).collect(Collectors.toCollection(HashSet::new));
        after.identifiers().stream()
                .filter(alias -> !was.identifiers().contains(alias) && kept.add(ItemKey.of(alias)))
                .forEach(aliases::add);
        return Item.of(
                after.id(),
                Objects.equals(was.title(), after.title()) ? present.title() : after.title(),
                Objects.equals(was.group(), after.group()) ? present.group() : after.group(),
                aliases,
                after.splits());
    }
}
