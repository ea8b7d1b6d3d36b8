package prorata.ledger.payee;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Accounts;
import prorata.money.Asset;
import prorata.platform.access.Caller;
import prorata.platform.audit.AuditLog;
import prorata.platform.bank.BankDetails;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.RowCache;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** Payees appear when they first earn, or when their details are first set. */
@Service
public class Payees {
    private final RowCache<Name, Optional<Profile>> profiles =
            new RowCache<>(PayeeTable::find, (tx, id, profile) -> PayeeTable.save(tx, profile.orElseThrow()));
    private final Store store;
    private final Accounts accounts;
    private final AuditLog audit;
    private final Events events;

    Payees(Store store, Accounts accounts, AuditLog audit, Events events) {
        this.store = store;
        this.accounts = accounts;
        this.audit = audit;
        this.events = events;
    }

    public Profile ensure(Transaction tx, Name id) {
        return profiles.get(tx, id).orElseGet(() -> {
            Profile created = Profile.blank(id, tx.now());
            profiles.put(tx, id, Optional.of(created));
            return created;
        });
    }

    public Optional<Profile> find(View view, Name id) {
        return profiles.get(view, id);
    }

    /** Who gets what is meant for a name: its own payee, unless that has been merged into another. */
    public Name current(View view, Name id) {
        Name current = id;
        for (Name next = id;
                next != null;
                next = find(view, current).map(Profile::mergedInto).orElse(null)) {
            current = next;
        }
        return current;
    }

    /** The payee's own name, and every name that has been merged into it. */
    public List<Name> namesOf(View view, Name payee) {
        List<Name> names = new ArrayList<>(List.of(payee));
        for (int i = 0; i < names.size(); i++) {
            names.addAll(view.list("SELECT id FROM payees WHERE merged_into = ?", row -> row.name("id"), names.get(i)));
        }
        return names;
    }

    /** SQL for whether the last completed payout of the payee in one column went elsewhere than the row with that alias says. */
    public static String destinationDiffers(String payee, String alias) {
        String details = "COALESCE(%1$s.destination, '') || '|' || COALESCE(%1$s.pay_to, '')";
        return details.formatted(alias) + " <> (SELECT " + details.formatted("c") + " FROM payouts c WHERE c.payee = "
                + payee + " AND c.state = 'completed' ORDER BY c.updated_at DESC, c.id DESC LIMIT 1)";
    }

    /** Where their last completed payout went. */
    public Optional<Recipient> lastPaid(View view, Name payee) {
        return PayeeTable.lastPaid(view, payee);
    }

    public Profile profile(View view, Name id) {
        return find(view, id).orElseThrow(() -> Refusal.notFound("payee", id));
    }

    /** In order of id, without the cost of balances. */
    public Page<Profile> profiles(View view, Paging paging) {
        return PayeeTable.page(view, null, paging);
    }

    /** Those who are to be sent statements, and have no address. */
    public Page<Profile> withoutEmail(View view, Paging paging) {
        return PayeeTable.withoutEmail(view, paging);
    }

    /** The rails of those whom a run could pay, in no order. */
    public List<RailUse> railUses(View view, Asset asset) {
        return PayeeTable.railUses(view, asset);
    }

    public Payee get(View view, Name id) {
        return withBalances(view, List.of(profile(view, id))).get(0);
    }

    /** @param search part of an id or name, whatever its case and accents */
    public Page<Payee> list(View view, @Nullable String search, Paging paging) {
        Page<Profile> page = PayeeTable.page(view, search, paging);
        return page.with(withBalances(view, page.data())).map(Payee::masked);
    }

    public Payee update(Caller caller, Name id, PayeeChanges changes) {
        return store.write(OperationClass.GOVERNANCE, tx -> {
            update(tx, caller, id, changes);
            return get(tx, id);
        });
    }

    public void update(Transaction tx, Caller caller, Name id, PayeeChanges changes) {
        Profile before = ensure(tx, id);
        before.requireUnmerged();
        Profile after = changes.applyTo(before);
        if (!after.equals(before)) {
            profiles.put(tx, id, Optional.of(after));
            auditChange(tx, caller, id, "name", before.name(), after.name());
            auditChange(tx, caller, id, "email", before.email(), after.email());
            auditChange(tx, caller, id, "house", before.house(), after.house());
            auditChange(tx, caller, id, "destination", before.destination(), after.destination());
            auditChange(tx, caller, id, "pay_to", before.payTo(), after.payTo());
            auditChange(tx, caller, id, "frozen", before.frozen(), after.frozen());
            auditChange(tx, caller, id, "metadata", before.metadata(), after.metadata());
            events.publish(tx, EventType.PAYEE_UPDATED, id);
        }
    }

    /** The caller moves the money. */
    public void markMerged(Transaction tx, Profile payee, Name into) {
        profiles.put(tx, payee.id(), Optional.of(payee.merged(into)));
    }

    /** @param units negative when a bank returns a payout */
    public void addPaidOut(Transaction tx, Name payee, Asset asset, long units) {
        PayeeTable.addPaidOut(tx, payee, asset, units);
    }

    private void auditChange(
            Transaction tx, Caller caller, Name id, String field, @Nullable Object before, @Nullable Object after) {
        if (!Objects.equals(before, after)) {
            audit.record(
                    tx,
                    caller,
                    "payee." + field + "_changed",
                    "payee:" + id,
                    "Changed " + field + " from " + audited(field, before) + " to " + audited(field, after) + ".");
        }
    }

    /** A destination is free text, and often an account number. */
    private static String audited(String field, @Nullable Object value) {
        String text = Objects.toString(value, "nothing");
        return field.equals("destination") ? BankDetails.maskNumbersIn(text) : text;
    }

    private List<Payee> withBalances(View view, List<Profile> page) {
        List<Name> ids = page.stream().map(Profile::id).toList();
        List<Account> pockets = ids.stream()
                .flatMap(id -> Arrays.stream(Account.Pocket.values()).map(pocket -> Account.of(id, pocket)))
                .toList();
        Map<Name, Map<Asset, Map<Account.Pocket, Long>>> held = new HashMap<>();
        for (Accounts.Holding holding : accounts.holdings(view, pockets)) {
            Account.OfPayee owner = holding.account().ofPayee().orElseThrow();
            held.computeIfAbsent(owner.payee(), id -> new HashMap<>())
                    .computeIfAbsent(holding.asset(), asset -> new EnumMap<>(Account.Pocket.class))
                    .put(owner.pocket(), holding.units());
        }
        Map<PayeeTable.Key, Long> paidOut = PayeeTable.paidOut(view, ids);

        Set<Name> redirected = PayeeTable.withChangedDestination(view, ids);
        List<Payee> payees = new ArrayList<>();
        for (Profile payee : page) {
            SortedMap<String, Payee.PayeeBalances> balances = new TreeMap<>();
            held.getOrDefault(payee.id(), Map.of()).forEach((asset, units) -> {
                long paid = paidOut.getOrDefault(new PayeeTable.Key(payee.id(), asset.code()), 0L);
                balances.put(asset.code(), Payee.PayeeBalances.of(asset, units, paid));
            });
            payees.add(payee.with(balances, redirected.contains(payee.id())));
        }
        return payees;
    }
}
