package prorata.ledger.distribution;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.catalogue.Catalogue;
import prorata.ledger.catalogue.Placement;
import prorata.ledger.credit.Spending;
import prorata.ledger.earning.Earnings;
import prorata.ledger.earning.NewPart;
import prorata.ledger.earning.Part;
import prorata.ledger.earning.StoredPart;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.governance.Rules;
import prorata.ledger.governance.Terms;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Journal;
import prorata.ledger.journal.Origin;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Profile;
import prorata.money.Asset;
import prorata.platform.access.Caller;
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
import prorata.refusal.Code;
import prorata.refusal.Refusal;

@Service
public class Distributions {
    /** Where a sale's money is taken from, and whom a clawback returns it to: an account, or a payer's lots. */
    private record Funding(
            Account from,
            @Nullable Account source,
            @Nullable Name payer,
            @Nullable Id escrow) {}

    /** A sale, and the version that splits it. */
    private record Placed(
            Sale sale,
            RuleVersion version,
            Sold sold,
            @Nullable Id follows) {}

    private final Action<Distribution> distributing = new Action<>("distribution", OperationClass.MONEY, this::get);
    private final Assets assets;
    private final Journal journal;
    private final Payees payees;
    private final Rules rules;
    private final Splitter splitter;
    private final Earnings earnings;
    private final Spending spending;
    private final Events events;
    private final Catalogue catalogue;
    private final RuleTotals totals;

    Distributions(
            Assets assets,
            Journal journal,
            Payees payees,
            Rules rules,
            Splitter splitter,
            Earnings earnings,
            Spending spending,
            Events events,
            Catalogue catalogue,
            RuleTotals totals) {
        this.assets = assets;
        this.journal = journal;
        this.payees = payees;
        this.rules = rules;
        this.splitter = splitter;
        this.earnings = earnings;
        this.spending = spending;
        this.events = events;
        this.catalogue = catalogue;
        this.totals = totals;
    }

    public Once<Distribution> create(Call call, DistributionRequest request) {
        return new Once<>(call, distributing, request, tx -> post(tx, call.caller(), request));
    }

    /** For a caller that keeps its own record of what it has posted. */
    public Distribution post(Transaction tx, Caller caller, DistributionRequest request) {
        Origin origin = Origin.of(tx, caller, request);
        Account source = Account.source(request.source());
        Placed sale = place(tx, origin, request);
        Name payer = request.payer() == null ? null : payees.current(tx, request.payer());
        if (payer == null) {
            return distribute(tx, origin, sale, new Funding(source, source, null, null));
        }
        payees.find(tx, payer).ifPresent(Profile::requireUnfrozen);
        List<Spending.Draw> draws =
                spending.choose(tx, payer, sale.sale().asset(), sale.sale().units());
        Distribution distribution =
                distribute(tx, origin, sale, new Funding(Account.of(payer, Account.Pocket.CREDITS), null, payer, null));
        spending.spend(tx, distribution.id(), draws);
        return distribution;
    }

    /** Splits money from the world under one version of the rule, for money that goes back to an earlier sale's payees. An item must be named by its id. */
    public Distribution postUnder(
            Transaction tx, Caller caller, DistributionRequest request, Id version, Id earlierSale) {
        Asset asset = assets.get(tx, request.asset());
        RuleVersion terms = rules.version(tx, version);
        Sale sale = new Sale(
                terms.name(), asset, asset.positiveUnits("amount", request.amount()), Roles.orNone(request.roles()));
        return distribute(
                tx,
                Origin.of(tx, caller, request),
                new Placed(sale, terms, request.sold(), earlierSale),
                new Funding(Account.WORLD, Account.WORLD, null, null));
    }

    /** Splits money held in an escrow. A clawback will return it to the account that funded the escrow. */
    public Distribution release(Transaction tx, Origin origin, Sale sale, Id escrow, Account funder) {
        return distribute(
                tx,
                origin,
                underRule(tx, origin, sale, Sold.UNSAID),
                new Funding(Account.escrow(escrow), funder, null, escrow));
    }

    public Distribution get(View view, Id id) {
        return withParts(
                        view,
                        List.of(DistributionTable.find(view, id)
                                .orElseThrow(() -> Refusal.notFound("distribution", id))))
                .get(0);
    }

    public Page<Distribution> list(View view, ListFilter filter, Paging paging) {
        return list(view, null, null, filter, paging);
    }

    public Page<Distribution> list(
            View view, @Nullable Name rule, @Nullable Name item, ListFilter filter, Paging paging) {
        Page<DistributionTable.Stored> page = DistributionTable.page(
                view, rule, item == null ? null : catalogue.get(view, item).id(), filter, paging);
        boolean heavy = paging.isTooHeavy(() -> page.data().stream()
                .map(sale -> rules.version(view, sale.rule()).terms())
                .mapToLong(Terms::parts)
                .sum());
        return heavy ? list(view, rule, item, filter, paging.halved()) : page.with(withParts(view, page.data()));
    }

    private Placed place(Transaction tx, Origin origin, DistributionRequest request) {
        Asset asset = assets.get(tx, request.asset());
        long units = asset.positiveUnits("amount", request.amount());
        Roles roles = Roles.orNone(request.roles());
        if (request.item() == null) {
            return underRule(tx, origin, new Sale(requireNonNull(request.rule()), asset, units, roles), request.sold());
        }
        Placement item = catalogue.place(tx, request.item(), origin.occurredAt(), roles);
        return new Placed(
                new Sale(item.version().name(), asset, units, item.roles()),
                item.version(),
                request.sold().as(item.item()),
                null);
    }

    private Placed underRule(Transaction tx, Origin origin, Sale sale, Sold sold) {
        return new Placed(sale, rules.forSale(tx, sale.rule(), origin.occurredAt(), sale.roles()), sold, null);
    }

    private Distribution distribute(Transaction tx, Origin origin, Placed placed, Funding funding) {
        Sale sale = placed.sale();
        Asset asset = sale.asset();
        RuleTotal.Count count = RuleTotal.Count.of(sale.units(), placed.sold().quantity());
        BigDecimal reached = totals.reached(tx, placed.version(), asset);
        RuleVersion version = totals.at(tx, placed.version(), reached, asset, count);
        Split split = splitter.split(tx, version, Splitter.Flow.SALES, sale);
        List<Part> parts = earnings.forCurrentPayees(tx, split.parts());
        if (funding.payer() != null
                && parts.stream().anyMatch(part -> part.payee().equals(funding.payer()))) {
            throw new Refusal(
                    Code.PAYER_IS_PAYEE,
                    "payer would receive a part of this sale, which would turn their credits into money.");
        }

        Entry entry = journal.post(
                tx, EntryKind.DISTRIBUTION, funding.escrow(), origin, Earnings.postings(asset, funding.from(), parts));
        splitter.keepCarry(tx, version, Splitter.Flow.SALES, asset, split);
        totals.add(tx, RuleTotals.LIVE, version.name(), asset, count);
        List<NewPart> earned = Reserves.setAside(version, parts, origin.occurredAt());
        earnings.record(tx, entry, asset, earned);
        DistributionTable.Stored stored = new DistributionTable.Stored(
                entry.id(),
                version.id(),
                placed.sold(),
                reached,
                asset.code(),
                sale.units(),
                sale.roles(),
                funding.source() == null ? null : funding.source().name(),
                funding.payer(),
                null,
                origin,
                entry.recordedAt());
        DistributionTable.insert(tx, stored, placed.follows());
        events.publish(tx, EventType.DISTRIBUTION_CREATED, entry.id());
        return describe(tx, stored, earned.stream().map(NewPart::part).toList(), 0);
    }

    private List<Distribution> withParts(View view, List<DistributionTable.Stored> sales) {
        Map<Id, List<StoredPart>> partsBySale = earnings.partsOf(
                view, sales.stream().map(DistributionTable.Stored::id).toList());
        return sales.stream()
                .map(sale -> {
                    List<StoredPart> parts = partsBySale.getOrDefault(sale.id(), List.of());
                    return describe(
                            view,
                            sale,
                            parts.stream().map(StoredPart::part).toList(),
                            sale.units()
                                    - earnings.holdingsOf(view, sale.id(), parts).stream()
                                            .mapToLong(StoredPart::remaining)
                                            .sum());
                })
                .toList();
    }

    private Distribution describe(View view, DistributionTable.Stored sale, List<Part> parts, long clawedBack) {
        Asset asset = assets.get(view, sale.asset());
        RuleVersion version = rules.version(view, sale.rule());
        return new Distribution(
                sale.id(),
                version.name(),
                version.id(),
                version.version(),
                sale.sold(),
                sale.tierTotal(),
                asset.code(),
                asset.amount(sale.units()),
                asset.amount(clawedBack),
                parts.stream()
                        .map(part -> Distribution.DistributionPart.of(asset, part))
                        .toList(),
                sale.roles().unlessEmpty(),
                sale.source(),
                sale.payer(),
                sale.undoneBy(),
                sale.origin(),
                sale.recordedAt());
    }
}
