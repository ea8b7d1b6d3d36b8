package prorata.ledger.clawback;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.catalogue.Catalogue;
import prorata.ledger.catalogue.Placement;
import prorata.ledger.distribution.Distribution;
import prorata.ledger.distribution.RuleTotal;
import prorata.ledger.distribution.RuleTotals;
import prorata.ledger.distribution.Sale;
import prorata.ledger.distribution.Split;
import prorata.ledger.distribution.Splitter;
import prorata.ledger.earning.EarningPostings;
import prorata.ledger.earning.Earnings;
import prorata.ledger.earning.Part;
import prorata.ledger.earning.ReserveDraws;
import prorata.ledger.earning.StoredPart;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.governance.Rules;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Origin;
import prorata.ledger.payee.Payees;
import prorata.money.Asset;
import prorata.platform.access.Caller;
import prorata.platform.access.Scope;
import prorata.platform.audit.AuditLog;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.store.ListFilter;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

@Service
public class Clawbacks {
    private final Action<Clawback> clawingBack = new Action<>("clawback", OperationClass.MONEY, this::get);
    private final Assets assets;
    private final Payees payees;
    private final Earnings earnings;
    private final Rules rules;
    private final Splitter splitter;
    private final SaleRefunds sales;
    private final List<SalesBeingUndone> undos;
    private final AuditLog audit;
    private final Events events;
    private final Catalogue catalogue;
    private final RuleTotals totals;

    Clawbacks(
            Assets assets,
            Payees payees,
            Earnings earnings,
            Rules rules,
            Splitter splitter,
            SaleRefunds sales,
            List<SalesBeingUndone> undos,
            AuditLog audit,
            Events events,
            Catalogue catalogue,
            RuleTotals totals) {
        this.assets = assets;
        this.payees = payees;
        this.earnings = earnings;
        this.rules = rules;
        this.splitter = splitter;
        this.sales = sales;
        this.undos = undos;
        this.audit = audit;
        this.events = events;
        this.catalogue = catalogue;
        this.totals = totals;
    }

    public Once<Clawback> create(Call call, ClawbackRequest request) {
        Caller caller = call.caller();
        if (request.distribution() == null) {
            caller.require(Scope.ADJUST, "claw back without naming a distribution");
        } else if (request.parts() != null) {
            caller.require(Scope.ADJUST, "choose who gives back what");
        } else {
            caller.require(Scope.WRITE, "claw back a distribution");
        }
        return new Once<>(call, clawingBack, request, tx -> {
            Clawback clawback = post(tx, caller, request);
            if (request.distribution() == null || request.parts() != null) {
                audit.record(
                        tx,
                        caller,
                        "clawback.created",
                        "clawback:" + clawback.id(),
                        "Took back " + clawback.amount().toPlainString() + " " + clawback.asset() + ": "
                                + request.reason());
            }
            return clawback;
        });
    }

    /** For a caller that has checked the scope, and keeps its own record of what it has posted. */
    public Clawback post(Transaction tx, Caller caller, ClawbackRequest request) {
        Origin origin = Origin.of(tx, caller, request);
        Id distribution = request.distribution();
        return distribution == null
                ? byRule(tx, origin, request)
                : ofSale(tx, origin, sales.sharesOf(tx, distribution), request);
    }

    public Clawback get(View view, Id id) {
        return describe(view, ClawbackTable.get(view, id), earnings.partsOf(view, id));
    }

    public Page<Clawback> list(View view, @Nullable Id distribution, ListFilter filter, Paging paging) {
        Page<ClawbackTable.Stored> page = ClawbackTable.page(view, distribution, filter, paging);
        if (paging.isTooHeavy(() -> page.data().stream()
                .mapToLong(stored -> rules.version(view, stored.rule()).terms().parts())
                .sum())) {
            return list(view, distribution, filter, paging.halved());
        }
        Map<Id, List<StoredPart>> parts = earnings.partsOf(
                view, page.data().stream().map(ClawbackTable.Stored::id).toList());
        return page.map(stored -> describe(view, stored, parts.getOrDefault(stored.id(), List.of())));
    }

    /** What each name in a sale has not given back, in the sale's order. */
    public List<Clawback.ClawbackPart> leftOf(View view, Id distribution) {
        return sales.sharesOf(view, distribution).left();
    }

    private Clawback ofSale(Transaction tx, Origin asked, SaleShares shares, ClawbackRequest request) {
        Distribution sale = shares.sale();
        if (sale.undoneBy() == null && undos.stream().anyMatch(undo -> undo.includes(tx, sale.id()))) {
            throw Refusal.invalidState("Distribution " + sale.id()
                    + " is being undone with its import. If it is imported again, refund the new sale.");
        }
        Map<Name, Long> amounts = request.parts() == null
                ? shares.divide(request.amount())
                : shares.assign(request.parts(), name -> payees.current(tx, name));
        EarningPostings postings = earnings.changes(shares.asset());
        List<Part> parts = sales.take(tx, postings, shares, amounts, Part.Kind.CLAWBACK);
        Origin origin = asked.orReferenceOf(sale.origin()).notBefore(sale.origin());
        return get(
                tx,
                postings.post(
                                tx,
                                EntryKind.CLAWBACK,
                                sale.id(),
                                origin,
                                entry -> record(
                                        tx, entry, shares.basis().version().id(), null, parts, request))
                        .id());
    }

    private Clawback byRule(Transaction tx, Origin origin, ClawbackRequest request) {
        Asset asset = assets.get(tx, requireNonNull(request.asset()));
        long amount = asset.positiveUnits("amount", requireNonNull(request.amount()));
        Roles roles = Roles.orNone(request.roles());
        Placement placed =
                request.item() == null ? null : catalogue.place(tx, request.item(), origin.occurredAt(), roles);
        RuleVersion terms = placed == null
                ? rules.forSale(tx, requireNonNull(request.rule()), origin.occurredAt(), roles)
                : placed.version();
        RuleTotal.Count count = RuleTotal.Count.of(amount, request.quantity()).negate();
        BigDecimal reached = totals.reached(tx, terms, asset);
        RuleVersion version = totals.at(tx, terms, reached, asset, count);
        Sale refund = new Sale(version.name(), asset, amount, placed == null ? roles : placed.roles());
        Split split = splitter.split(tx, version, Splitter.Flow.REFUNDS, refund);
        Map<Name, Long> taken = earnings.forCurrentPayees(tx, split.parts()).stream()
                .collect(Collectors.toMap(Part::payee, Part::units, Long::sum, LinkedHashMap::new));
        EarningPostings postings = earnings.changes(asset);
        ReserveDraws draws = new ReserveDraws(tx, payees, postings, version.name(), asset, taken);
        taken.forEach((payee, units) -> postings.take(tx, null, payee, payee, Account.WORLD, units));
        List<Part> parts = taken.entrySet().stream()
                .map(part -> new Part(part.getKey(), -part.getValue(), Part.Kind.CLAWBACK, null))
                .toList();
        ClawbackTable.ByRule byRule =
                new ClawbackTable.ByRule(placed == null ? null : placed.item(), refund.roles(), reached);
        Entry posted = postings.post(tx, EntryKind.CLAWBACK, null, origin, entry -> {
            splitter.keepCarry(tx, version, Splitter.Flow.REFUNDS, asset, split);
            totals.add(tx, RuleTotals.LIVE, version.name(), asset, count);
            draws.record(tx, entry.id());
            record(tx, entry, version.id(), byRule, parts, request);
        });
        return get(tx, posted.id());
    }

    private void record(
            Transaction tx,
            Entry entry,
            Id rule,
            ClawbackTable.@Nullable ByRule byRule,
            List<Part> parts,
            ClawbackRequest request) {
        earnings.record(tx, entry, assets.get(tx, entry.asset()), parts, tx.now());
        ClawbackTable.insert(
                tx, entry, rule, byRule, -parts.stream().mapToLong(Part::units).sum(), request);
        events.publish(tx, EventType.CLAWBACK_CREATED, entry.id());
    }

    private Clawback describe(View view, ClawbackTable.Stored stored, List<StoredPart> parts) {
        Asset asset = assets.get(view, stored.asset());
        RuleVersion version = rules.version(view, stored.rule());
        return new Clawback(
                stored.id(),
                stored.distribution(),
                version.name(),
                version.version(),
                stored.item(),
                asset.code(),
                asset.amount(stored.units()),
                Clawback.ClawbackPart.of(asset, parts),
                stored.reason(),
                stored.reversedBy(),
                stored.origin(),
                stored.recordedAt());
    }
}
