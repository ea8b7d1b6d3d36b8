package prorata.intake.sheet;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.ledger.catalogue.Item;
import prorata.ledger.catalogue.ItemKey;
import prorata.ledger.governance.Fee;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.Terms;
import prorata.platform.table.Table;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** What a split sheet's rows say of one item. */
final class ItemRows {
    private static final int MAX_LISTINGS = 50;

    /**
     * A track that is on two releases is listed under each, and its shares count once.
     *
     * @param marks what tells listings apart: identifiers and release, each empty until a row gives it
     */
    private record Listing(long row, List<String> marks, List<ShareLine> shares) {
        boolean fits(List<String> others) {
            return IntStream.range(0, marks.size())
                    .allMatch(i -> marks.get(i).isEmpty()
                            || others.get(i).isEmpty()
                            || marks.get(i).equals(others.get(i)));
        }

        List<String> content() {
            return shares.stream().map(ShareLine::content).sorted().toList();
        }
    }

    final long row;
    final Name id;
    final List<Name> aliases = new ArrayList<>();
    final List<Name> contains = new ArrayList<>();
    final List<Fee> fees = new ArrayList<>();
    /** Barcodes that were its aliases, and now name its album. */
    final List<ItemKey> givenUp = new ArrayList<>();

    @Nullable
    String title;

    @Nullable
    String release;

    @Nullable
    Name rule;

    @Nullable
    Roles roles;

    @Nullable
    Duration hold;

    boolean hasIsrc;
    /** If so, its id is a barcode that one of its tracks may still have as an alias. */
    boolean isNewAlbum;
    /** If so, a fault has been named, and its sum would only mislead. */
    boolean faulty;

    private final List<Listing> listings = new ArrayList<>(1);
    private int current;

    ItemRows(long row, Name id) {
        this.row = row;
        this.id = id;
    }

    boolean isKnownAs(ItemKey key) {
        return Stream.concat(Stream.of(id), aliases.stream()).map(ItemKey::of).anyMatch(key::equals);
    }

    void addAlias(Name alias) {
        if (!alias.equals(id) && !aliases.contains(alias)) {
            if (aliases.size() == Item.MAX_ALIASES) {
                throw Table.invalid(Refusal.quote(id) + " has more than " + Item.MAX_ALIASES + " aliases.");
            }
            aliases.add(alias);
        }
    }

    /** Goes to the listing that a row belongs to, and says whether that is the first. */
    boolean turnTo(long number, List<String> marks) {
        if (listings.isEmpty() || !listings.get(current).fits(marks)) {
            current = IntStream.range(0, listings.size())
                    .filter(i -> listings.get(i).fits(marks))
                    .findFirst()
                    .orElseGet(() -> addListing(number, marks));
        }
        for (int i = 0; i < marks.size(); i++) {
            if (!marks.get(i).isEmpty()) {
                listings.get(current).marks().set(i, marks.get(i));
            }
        }
        return current == 0;
    }

    void addShare(ShareLine line) {
        List<ShareLine> shares = listings.get(current).shares();
        if (shares.size() == Terms.MAX_SHARES) {
            throw Table.invalid(Refusal.quote(id) + " has more than " + Terms.MAX_SHARES + " shares.");
        }
        shares.add(line);
    }

    /** Another listing may repeat it. */
    void addFee(Fee fee) {
        if (current == 0 || !fees.contains(fee)) {
            fees.add(fee);
        }
    }

    void fillRole(Name role, Name payee) {
        Roles filled = Roles.orNone(roles);
        agreed("payee for " + Refusal.quote(role), filled.payees().get(role), payee);
        if (filled.payees().size() == Roles.MAX_ROLES) {
            throw Table.invalid(Refusal.quote(id) + " has more than " + Roles.MAX_ROLES + " roles.");
        }
        roles = filled.or(new Roles(new TreeMap<>(Map.of(role, payee))));
    }

    /** What its rows say of one thing, which they must agree on. */
    <T> @Nullable T agreed(String thing, @Nullable T earlier, @Nullable T given) {
        if (earlier != null && given != null && !earlier.equals(given)) {
            throw Table.invalid(Refusal.quote(id) + " has the " + thing + " " + Refusal.quote(given) + " here, but "
                    + Refusal.quote(earlier) + " above. If they are two items, give each its own identifier.");
        }
        return earlier == null ? given : earlier;
    }

    /** Whether it has rows of its own, as an album that is known only from its tracks has not. */
    boolean isListed() {
        return !listings.isEmpty();
    }

    boolean hasSplits() {
        return rule != null
                || !contains.isEmpty()
                || listings.stream().anyMatch(listing -> !listing.shares().isEmpty());
    }

    List<ShareLine> shares() {
        List<Listing> paying =
                listings.stream().filter(listing -> !listing.shares().isEmpty()).toList();
        for (int i = 1; i < paying.size(); i++) {
            if (!paying.get(i).content().equals(paying.get(0).content())) {
                throw Table.invalid(Refusal.quote(id) + " is listed again in row "
                        + paying.get(i).row()
                        + ", under another release or identifier, with other shares. An item has one set of shares.");
            }
        }
        return paying.isEmpty() ? List.of() : paying.get(0).shares();
    }

    private int addListing(long number, List<String> marks) {
        if (listings.size() == MAX_LISTINGS) {
            throw Table.invalid(Refusal.quote(id) + " is listed under more than " + MAX_LISTINGS + " releases.");
        }
        listings.add(new Listing(number, new ArrayList<>(marks), new ArrayList<>(2)));
        return listings.size() - 1;
    }
}
