package prorata.ledger.catalogue;

import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.governance.ItemRules;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.governance.Rules;
import prorata.ledger.governance.Terms;
import prorata.platform.access.Caller;
import prorata.platform.audit.AuditLog;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Looks items up, and says how their sales are split. */
@Service
public class Catalogue {
    /** A box of albums of tracks, and one level more. */
    static final int MAX_DEPTH = 3;

    private final Rules rules;
    private final ItemRules itemRules;
    private final AuditLog audit;

    Catalogue(Rules rules, ItemRules itemRules, AuditLog audit) {
        this.rules = rules;
        this.itemRules = itemRules;
        this.audit = audit;
    }

    /** The id of the item that has this id or alias. */
    public Optional<Name> find(View view, ItemKey key) {
        return ItemTable.owner(view, key);
    }

    public boolean isEmpty(View view) {
        return ItemTable.isEmpty(view);
    }

    /** With the splits that are in force. */
    public Item get(View view, Name identifier) {
        Name id = find(view, ItemKey.of(identifier)).orElseThrow(() -> Refusal.notFound("item", identifier));
        return ItemTable.details(view, id).with(splitsAt(view, id, view.now()));
    }

    /** @param search part of an id, alias, title or group, whatever its case and accents */
    public Page<Item> list(View view, @Nullable String search, @Nullable String group, Paging paging) {
        Page<Item> page = ItemTable.page(view, search, group, paging)
                .map(item -> item.with(splitsAt(view, item.id(), view.now())));
        return paging.isTooHeavy(
                        () -> page.data().stream().mapToLong(Item::lines).sum())
                ? list(view, search, group, paging.halved())
                : page;
    }

    /** Oldest first, without those whose change was rejected. */
    public List<ItemVersion> versions(View view, Name item) {
        return ItemTable.versions(view, item).stream()
                .filter(version -> version.number() == 1
                        || !ChangeTable.start(view, version.change()).rejected())
                .map(version -> new ItemVersion(
                        version.number(),
                        version.change(),
                        version.number() == 1
                                ? null
                                : ChangeTable.start(view, version.change()).at(),
                        version.splits()))
                .toList();
    }

    /** The shares that a sale of that time would pay, a contained item's and a shared rule's spelt out. */
    public Terms termsAt(View view, Name item, Instant time) {
        return termsOf(
                splitsAt(view, item, time),
                inside -> splitsAt(view, inside, time),
                rule -> rules.inForce(view, rule, time),
                0);
    }

    /** The times at which any item or rule changes. From one to the next, every sale of an item is split alike. */
    public NavigableSet<Instant> turningPoints(View view) {
        NavigableSet<Instant> times = new TreeSet<>(rules.startTimes(view));
        times.addAll(ChangeTable.startTimes(view));
        return times;
    }

    /** As {@link #place}, by reading alone. */
    public Placement preview(View view, Name identifier, Instant occurredAt, Roles given) {
        Name item = require(view, identifier);
        Splits splits = splitsAt(view, item, occurredAt);
        RuleVersion version = splits.rule() == null
                ? itemRules.preview(view, item, termsAt(view, item, occurredAt))
                : rules.inForce(view, splits.rule(), occurredAt);
        return new Placement(item, version, Roles.orNone(splits.roles()).or(given));
    }

    /** For a sale that is about to be posted. It cannot replace a payee that the item names for a role. */
    public Placement place(Transaction tx, Name identifier, Instant occurredAt, Roles given) {
        Name item = require(tx, identifier);
        Splits splits = splitsAt(tx, item, occurredAt);
        Roles roles = Roles.orNone(splits.roles()).or(given);
        if (splits.rule() != null) {
            return new Placement(item, rules.forSale(tx, splits.rule(), occurredAt, roles), roles);
        }
        catchUp(tx, splits, occurredAt, 0);
        Terms terms = termsAt(tx, item, occurredAt);
        for (Name role : given.payees().keySet()) {
            if (!terms.roleNames().contains(role)) {
                throw new Refusal(
                        Code.UNKNOWN_ROLE,
                        "roles has " + Refusal.quote(role) + ", which the item " + Refusal.quote(item)
                                + " does not know.");
            }
        }
        return new Placement(
                item,
                itemRules.keep(tx, item, terms, (rule, hash) -> {
                    // An item's own shares were approved as they are. Reconciliation reads the hash of a mean at the
                    // end.
                    if (splits.contains() != null) {
                        audit.record(
                                tx,
                                Caller.SYSTEM,
                                "rule.derived",
                                "rule:" + rule,
                                "Worked out the shares of " + item + " from the items that it contains. Their hash is "
                                        + hash + ".");
                    }
                }),
                roles);
    }

    /** As {@link #preview}, under a revision. Empty if that decides nothing about the item, or anything that it draws on. */
    public Optional<Placement> revise(View view, Name item, Instant time, Roles given, Revision revision) {
        Set<Name> revised = new HashSet<>();
        Function<Name, Splits> splitsOf = each -> {
            Splits other = revision.ofItem(view, each, time);
            return other == null ? splitsAt(view, each, time) : noting(revised, each, other);
        };
        Function<Name, RuleVersion> versionOf = rule -> {
            RuleVersion other = revision.ofRule(view, rule, time);
            return other == null ? rules.inForce(view, rule, time) : noting(revised, rule, other);
        };
        Splits splits = splitsOf.apply(item);
        Terms terms = termsOf(splits, splitsOf, versionOf, 0);
        if (revised.isEmpty()) {
            return Optional.empty();
        }
        RuleVersion version =
                splits.rule() == null ? itemRules.preview(view, item, terms) : versionOf.apply(splits.rule());
        SortedMap<Name, Name> roles = new TreeMap<>(given.payees());
        roles.keySet().retainAll(version.roles());
        // A posted sale's roles include those that its item filled, which the item alone now decides. A role that
        // names another payee was the sale's own.
        ItemTable.versions(view, item).stream()
                .filter(earlier -> earlier.number() == 1
                        || ChangeTable.start(view, earlier.change()).covers(time, view.now()))
                .forEach(earlier -> Roles.orNone(earlier.splits().roles())
                        .payees()
                        .forEach((role, payee) -> roles.remove(role, payee)));
        return Optional.of(
                new Placement(item, version, Roles.orNone(splits.roles()).or(new Roles(roles))));
    }

    /** The item's splits at a time, if they are those that a change gave it. */
    public @Nullable Splits givenBy(View view, Id change, Name item, Instant time) {
        ItemTable.StoredVersion version = versionAt(view, item, time);
        return version.number() > 1 && version.change().equals(change) ? version.splits() : null;
    }

    Page<Item> albums(View view, Paging paging) {
        return ItemTable.albums(view, paging).map(item -> item.with(splitsAt(view, item.id(), view.now())));
    }

    Splits splitsAt(View view, Name item, Instant time) {
        return versionAt(view, item, time).splits();
    }

    /** All that it has had for sales since a time. */
    Stream<Splits> splitsSince(View view, Name item, Instant since) {
        return Stream.concat(
                        Stream.of(since),
                        ItemTable.versions(view, item).stream()
                                .map(version -> ChangeTable.start(view, version.change()))
                                .flatMap(start -> Stream.of(start.at(), start.restateFrom()))
                                .filter(time -> time != null && time.isAfter(since) && !time.isAfter(view.now())))
                .map(time -> splitsAt(view, item, time));
    }

    /** Of the versions that had started by then, the one approved last. A sale of this moment takes any that has been applied. */
    private ItemTable.StoredVersion versionAt(View view, Name item, Instant time) {
        List<ItemTable.StoredVersion> versions = ItemTable.versions(view, item);
        for (int i = versions.size() - 1; i > 0; i--) {
            if (ChangeTable.start(view, versions.get(i).change()).covers(time, view.now())) {
                return versions.get(i);
            }
        }
        return versions.get(0);
    }

    private static <T> T noting(Set<Name> revised, Name name, T value) {
        revised.add(name);
        return value;
    }

    Terms termsOf(Splits splits, Function<Name, Splits> splitsOf, Function<Name, RuleVersion> versionOf, int depth) {
        if (splits.rule() != null) {
            return versionOf.apply(splits.rule()).terms();
        }
        if (splits.contains() == null) {
            return splits.terms();
        }
        if (depth == MAX_DEPTH) {
            throw new Refusal(
                    Code.INVALID_ITEM, "contains goes more than " + MAX_DEPTH + " levels deep, or round in a circle.");
        }
        MeanShares mean = new MeanShares();
        for (Name inside : splits.contains()) {
            Splits own = splitsOf.apply(inside);
            Terms terms = termsOf(own, splitsOf, versionOf, depth + 1);
            if (terms.tiers() != null) {
                throw new Refusal(
                        Code.INVALID_ITEM,
                        "contains has " + Refusal.quote(inside) + ", whose shares have tiers, and so no mean.");
            }
            mean.add(terms, Roles.orNone(own.roles()));
        }
        return mean.terms(splits.hold());
    }

    /** Brings in the versions of contained items' shared rules that are due, since their timers may be late. */
    private void catchUp(Transaction tx, Splits splits, Instant time, int depth) {
        if (splits.rule() != null) {
            rules.forSale(tx, splits.rule(), time, Roles.NONE);
        } else if (splits.contains() != null && depth < MAX_DEPTH) {
            splits.contains().forEach(inside -> catchUp(tx, splitsAt(tx, inside, time), time, depth + 1));
        }
    }

    private Name require(View view, Name identifier) {
        return find(view, ItemKey.of(identifier))
                .orElseThrow(() -> new Refusal(
                        Code.UNKNOWN_ITEM,
                        "No item has the id or alias " + Refusal.quote(identifier)
                                + ". Add it to the catalogue, and have that change approved."));
    }
}
