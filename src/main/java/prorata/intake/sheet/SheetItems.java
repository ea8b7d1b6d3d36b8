package prorata.intake.sheet;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.ledger.catalogue.Catalogue;
import prorata.ledger.catalogue.Item;
import prorata.ledger.catalogue.ItemKey;
import prorata.ledger.catalogue.Splits;
import prorata.ledger.governance.Fee;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.Share;
import prorata.platform.store.View;
import prorata.platform.table.Header;
import prorata.platform.table.Table;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** Makes the items of a change from a split sheet's rows and from what the catalogue already has. */
final class SheetItems {
    private final Catalogue catalogue;
    private final SplitColumns columns;
    private final ShareSums sums;

    SheetItems(Catalogue catalogue, SplitColumns columns, ShareSums sums) {
        this.catalogue = catalogue;
        this.columns = columns;
        this.sums = sums;
    }

    /** A sheet may know an item by any of its aliases. */
    Item of(View view, ItemRows rows) {
        Item present = catalogue
                .find(view, ItemKey.of(rows.id))
                .filter(owner -> !rows.isNewAlbum)
                .map(owner -> catalogue.get(view, owner))
                .orElseGet(() -> Item.of(rows.id, null, null, List.of(), Splits.UNCHANGED));
        return Item.of(
                present.id(),
                changed(rows.title, present.title()),
                changed(rows.release, present.group()),
                aliases(rows, present),
                splits(rows, present));
    }

    /** Only a column of aliases gives the whole list; other identifiers are added to it. */
    private List<Name> aliases(ItemRows rows, Item present) {
        Set<ItemKey> seen = new HashSet<>(rows.givenUp);
        seen.add(ItemKey.of(present.id()));
        boolean whole = columns.aliases != Header.NONE && rows.isListed();
        return Stream.of(whole ? List.<Name>of() : present.identifiers(), List.of(rows.id), rows.aliases)
                .flatMap(List::stream)
                .filter(alias -> seen.add(ItemKey.of(alias)))
                .toList();
    }

    private Splits splits(ItemRows rows, Item present) {
        UnaryOperator<Name> spelt = spellingOf(present);
        List<ShareLine> lines = rows.shares().stream()
                .map(line -> new ShareLine(
                        line.row(),
                        line.payee() == null ? null : spelt.apply(line.payee()),
                        line.role() == null ? null : spelt.apply(line.role()),
                        line.share()))
                .toList();
        boolean paidOtherwise = rows.rule != null
                || !rows.contains.isEmpty()
                || present.rule() != null
                || present.contains() != null
                || columns.takers.isEmpty();
        List<Share> shares = lines.isEmpty() && paidOtherwise ? null : sums.of(present.id(), lines);
        if (shares == null && !rows.hasSplits() && present.splits().equals(Splits.UNCHANGED)) {
            throw Table.invalid(Refusal.quote(rows.id) + " is a new item, and has no shares.");
        }
        List<Fee> fees = rows.fees.stream()
                .map(fee -> new Fee(spelt.apply(fee.payee()), fee.asset(), fee.amount()))
                .toList();
        SortedMap<Name, Name> roles = new TreeMap<>();
        Roles.orNone(rows.roles).payees().forEach((role, payee) -> roles.put(spelt.apply(role), spelt.apply(payee)));
        return new Splits(
                shares == null ? null : withReserves(shares, present),
                !fees.isEmpty() || (shares != null && columns.fee != Header.NONE) ? fees : null,
                rows.hold,
                rows.rule == null ? null : spelt.apply(rows.rule),
                !roles.isEmpty() || (rows.rule != null && columns.role != Header.NONE) ? new Roles(roles) : null,
                rows.contains.isEmpty() ? null : rows.contains);
    }

    /** A table's cells have only plain spaces, which must not turn a payee with a no-break space into another. */
    private static UnaryOperator<Name> spellingOf(Item present) {
        List<Name> names = present.splits().names().toList();
        return name -> names.contains(name)
                ? name
                : names.stream()
                        .filter(known -> SheetText.standsFor(name.value(), known))
                        .findFirst()
                        .orElse(name);
    }

    /** A sheet has no column for reserves, so each payee and role keeps those that they have. */
    private static List<Share> withReserves(List<Share> shares, Item present) {
        List<Share> unused = new ArrayList<>(requireNonNullElse(present.shares(), List.of()));
        return shares.stream()
                .map(share -> {
                    Optional<Share> before = unused.stream()
                            .filter(each -> Objects.equals(each.payee(), share.payee())
                                    && Objects.equals(each.role(), share.role()))
                            .findFirst();
                    before.ifPresent(unused::remove);
                    return share.with(before.map(Share::reserve).orElse(null));
                })
                .toList();
    }

    private static @Nullable String changed(@Nullable String read, @Nullable String present) {
        return read != null && present != null && SheetText.standsFor(read, present) ? null : read;
    }
}
