package prorata.ledger.catalogue;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.ledger.governance.Fee;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.Share;
import prorata.ledger.governance.Tiers;
import prorata.platform.value.Name;
import prorata.refusal.Limits;

/**
 * Something that is sold. Its splits are its own {@code shares}, a shared {@code rule}, or the mean of the items that it
 * {@code contains}. In a change, whatever an existing item leaves out stays as it is.
 *
 * @param title in a change, an empty one clears it; likewise {@code group}
 * @param group its release or series
 * @param aliases its other identifiers; in a change, the whole list
 */
public record Item(
        Name id,
        @Nullable String title,
        @Nullable String group,
        @Nullable List<Name> aliases,
        @Nullable List<Share> shares,
        @Nullable List<Fee> fees,
        @Nullable Duration hold,
        @Nullable Name rule,
        @Nullable Roles roles,
        @Nullable List<Name> contains,
        @Nullable Tiers tiers) {
    public static final int MAX_ALIASES = 50;
    public static final int MAX_TEXT = 255;

    public Item {
        Limits.text("title", title == null || title.isEmpty() ? null : title, MAX_TEXT);
        Limits.text("group", group == null || group.isEmpty() ? null : group, MAX_TEXT);
        Limits.count("aliases", requireNonNullElse(aliases, List.of()), 0, MAX_ALIASES);
    }

    public static Item of(
            Name id, @Nullable String title, @Nullable String group, @Nullable List<Name> aliases, Splits splits) {
        return new Item(
                id,
                title,
                group,
                aliases,
                splits.shares(),
                splits.fees(),
                splits.hold(),
                splits.rule(),
                splits.roles(),
                splits.contains(),
                splits.tiers());
    }

    public Splits splits() {
        return new Splits(shares, fees, hold, rule, roles, contains, tiers);
    }

    /** The id, and then the aliases. */
    public List<Name> identifiers() {
        return Stream.concat(Stream.of(id), requireNonNullElse(aliases, List.<Name>of()).stream())
                .toList();
    }

    Set<ItemKey> keys() {
        return identifiers().stream().map(ItemKey::of).collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** What it weighs in a page. */
    int lines() {
        return identifiers().size()
                + Stream.of(shares, fees, contains)
                        .mapToInt(list -> list == null ? 0 : list.size())
                        .sum()
                + (tiers == null ? 0 : (int) tiers.shares().count());
    }
}
