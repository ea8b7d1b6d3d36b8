package prorata.ledger.clawback;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.distribution.RuleTotals;
import prorata.ledger.distribution.Splitter;
import prorata.ledger.earning.EarningPostings;
import prorata.ledger.earning.Earnings;
import prorata.ledger.earning.Part;
import prorata.ledger.earning.StoredPart;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Origin;
import prorata.ledger.payee.Payees;
import prorata.money.Asset;
import prorata.platform.access.Scope;
import prorata.platform.audit.AuditLog;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

/** Gives a clawback back, once: for a dispute that was won, or a refund that was a mistake. */
@Service
public class Reversals {
    private final Action<Reversal> reversing = new Action<>("clawback.reversal", OperationClass.MONEY, this::get);
    private final Store store;
    private final Assets assets;
    private final Payees payees;
    private final Earnings earnings;
    private final Splitter splitter;
    private final SaleRefunds sales;
    private final AuditLog audit;
    private final Events events;
    private final Bases bases;
    private final Holdings holdings;
    private final Corrections corrections;
    private final RuleTotals totals;

    Reversals(
            Store store,
            Assets assets,
            Payees payees,
            Earnings earnings,
            Splitter splitter,
            SaleRefunds sales,
            AuditLog audit,
            Events events,
            Bases bases,
            Holdings holdings,
            Corrections corrections,
            RuleTotals totals) {
        this.store = store;
        this.assets = assets;
        this.payees = payees;
        this.earnings = earnings;
        this.splitter = splitter;
        this.sales = sales;
        this.audit = audit;
        this.events = events;
        this.bases = bases;
        this.holdings = holdings;
        this.corrections = corrections;
        this.totals = totals;
    }

    public Reply<Reversal> reverse(Call call, Id id, ReversalRequest request) {
        call.caller().require(store.read(view -> scopeFor(view, id)), "reverse this clawback, as it was to make it");
        return new Once<>(call, reversing, List.of(id, request), tx -> {
                    Origin asked = Origin.of(tx, call.caller(), request);
                    ClawbackTable.Stored clawback = ClawbackTable.get(tx, id);
                    if (clawback.reversedBy() != null) {
                        throw Refusal.invalidState("Clawback " + id + " has already been reversed, by entry "
                                + clawback.reversedBy() + ".");
                    }
                    Origin origin = asked.orReferenceOf(clawback.origin()).notBefore(clawback.origin());
                    Id entry = post(tx, clawback, EntryKind.CLAWBACK_REVERSAL, origin, request.reason());
                    audit.record(
                            tx,
                            call.caller(),
                            "clawback.reversed",
                            "clawback:" + id,
                            "Gave back " + assets.get(tx, clawback.asset()).format(clawback.units())
                                    + (request.reason() == null ? "." : ": " + request.reason()));
                    events.publish(tx, EventType.CLAWBACK_REVERSED, id);
                    return get(tx, entry);
                })
                .in(store);
    }

    /** The scope that the clawback needed. */
    public Scope scopeFor(View view, Id clawback) {
        return ClawbackTable.get(view, clawback).scope();
    }

    public Reversal of(View view, Id clawback) {
        Id reversal = ClawbackTable.get(view, clawback).reversedBy();
        if (reversal == null) {
            throw Refusal.notFound("reversal of clawback", clawback);
        }
        return get(view, reversal);
    }

    /** @param kind a reversal or an undo */
    Id post(Transaction tx, ClawbackTable.Stored clawback, EntryKind kind, Origin origin, @Nullable String reason) {
        Asset asset = assets.get(tx, clawback.asset());
        List<Part> parts = earnings.partsOf(tx, clawback.id()).stream()
                .map(StoredPart::part)
                .map(taken -> Part.change(
                        taken.nameInSale(),
                        payees.current(tx, taken.payee()),
                        -taken.units(),
                        kind == EntryKind.UNDO ? Part.Kind.UNDO : Part.Kind.REVERSAL))
                .toList();
        EarningPostings postings = earnings.changes(asset);
        Id sale = clawback.distribution();
        Consumer<Entry> keep = entry -> {
            earnings.record(tx, entry, asset, parts, tx.now());
            ReversalTable.insert(tx, entry, sale, reason);
        };
        if (sale == null) {
            Bases.Found found = bases.of(tx, clawback.id());
            corrections.unwind(tx, found, origin.principal(), kind == EntryKind.UNDO);
            parts.forEach(part ->
                    postings.give(tx, Account.WORLD, clawback.id(), part.nameInSale(), part.payee(), part.units()));
            splitter.forget(tx, found.asPosted().version(), Splitter.Flow.REFUNDS, asset, parts);
            totals.add(
                    tx,
                    RuleTotals.LIVE,
                    found.now().version().name(),
                    asset,
                    found.now().count().negate());
            return postings.post(tx, kind, clawback.id(), origin, keep).id();
        }
        SaleShares shares = sales.sharesOf(tx, sale);
        Holdings.Held before = shares.isRestated() ? holdings.held(tx, shares.basis()) : null;
        sales.giveBack(tx, postings, shares, parts);
        Entry entry = postings.post(tx, kind, clawback.id(), origin, keep);
        if (before != null) {
            corrections.afterReversal(tx, shares.basis(), before, origin);
        }
        return entry.id();
    }

    private Reversal get(View view, Id id) {
        return ReversalTable.get(view, assets, id, earnings.partsOf(view, id));
    }
}
