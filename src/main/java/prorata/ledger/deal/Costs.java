package prorata.ledger.deal;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import org.springframework.stereotype.Service;
import prorata.ledger.catalogue.Catalogue;
import prorata.ledger.catalogue.Item;
import prorata.ledger.catalogue.Placement;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.Rules;
import prorata.ledger.governance.Share;
import prorata.ledger.governance.Terms;
import prorata.ledger.journal.Assets;
import prorata.ledger.payee.Payees;
import prorata.money.Asset;
import prorata.money.Fraction;
import prorata.platform.access.Caller;
import prorata.platform.audit.AuditLog;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Divides a cost by the shares in force, and charges each payee's part to the deal that their earnings from it count under. */
@Service
public class Costs {
    static final int MAX_PAYEES = 250;

    private final Action<Cost> sharing = new Action<>("cost", OperationClass.BATCH, this::get);
    private final DealTable table;
    private final Deals deals;
    private final Charges charges;
    private final Covers covers;
    private final Catalogue catalogue;
    private final Rules rules;
    private final Assets assets;
    private final Payees payees;
    private final AuditLog audit;
    private final Events events;

    Costs(
            DealTable table,
            Deals deals,
            Charges charges,
            Covers covers,
            Catalogue catalogue,
            Rules rules,
            Assets assets,
            Payees payees,
            AuditLog audit,
            Events events) {
        this.table = table;
        this.deals = deals;
        this.charges = charges;
        this.covers = covers;
        this.catalogue = catalogue;
        this.rules = rules;
        this.assets = assets;
        this.payees = payees;
        this.audit = audit;
        this.events = events;
    }

    public Once<Cost> create(Call call, CostRequest request) {
        return new Once<>(call, sharing, request, tx -> add(tx, call.caller(), request));
    }

    /** For a caller that has checked the scope. */
    public Cost add(Transaction tx, Caller caller, CostRequest request) {
        Asset asset = assets.get(tx, request.asset());
        long units = asset.positiveUnits("amount", request.amount());
        Name to = payees.current(tx, request.to());
        CostShares shares = new CostShares();
        Cover cover = weigh(tx, request, asset, shares);
        if (shares.payees() > MAX_PAYEES) {
            throw new Refusal(
                    Code.LIMIT_REACHED,
                    "group has more than " + MAX_PAYEES + " payees. Enter the cost for its items one by one.");
        }
        List<CostShares.Part> parts = shares.divide(units).stream()
                .filter(part -> part.units() > 0 && !part.payee().equals(to))
                .toList();
        parts.forEach(part -> part.deal().ifPresent(deal -> Deals.requireRepaidTo(table.standing(tx, deal), to)));

        Id id = tx.nextId("costs");
        assets.markUsed(tx, asset);
        payees.ensure(tx, to);
        CostTable.insert(tx, id, cover, asset, units, to, request.reason(), caller.principal());
        for (CostShares.Part part : parts) {
            Id deal = part.deal()
                    .orElseGet(() -> deals.make(
                            tx,
                            caller,
                            new DealTerms(
                                    DealRequest.nameFrom("Costs of "
                                            + cover.names().iterator().next()),
                                    part.payee(),
                                    to,
                                    asset,
                                    cover,
                                    Fraction.ONE)));
            BigDecimal amount = asset.amount(part.units())
                    .setScale(table.standing(tx, deal).terms().asset().scale(), RoundingMode.DOWN);
            if (amount.signum() > 0) {
                charges.add(tx, caller, deal, new ChargeRequest(amount, Charge.Kind.COST, request.reason()), id);
            }
        }
        audit.record(
                tx,
                caller,
                "cost.created",
                "cost:" + id,
                to + " spent " + asset.format(units) + " on " + cover.describe() + ": " + request.reason());
        events.publish(tx, EventType.COST_CREATED, id);
        return get(tx, id);
    }

    /** The costs, oldest first, that were for the same thing, amount and reason as this one, itself included. */
    public List<Id> alike(View view, Id cost) {
        return CostTable.alike(view, cost);
    }

    public Cost get(View view, Id id) {
        return CostTable.get(view, assets, id);
    }

    public Page<Cost> list(View view, Paging paging) {
        return CostTable.page(view, assets, paging);
    }

    /** Adds the shares of what the cost is for, and gives that as the cover of any deal that must be made. */
    private Cover weigh(Transaction tx, CostRequest request, Asset asset, CostShares shares) {
        if (request.rule() != null) {
            String rule = request.rule().value();
            Terms terms =
                    rules.forSale(tx, request.rule(), tx.now(), Roles.NONE).terms();
            weigh(tx, terms, Roles.NONE, new Source(null, null, rule), asset, shares);
            return Cover.of(Cover.Kind.RULES, List.of(rule));
        }
        String group = request.group();
        List<Item> items = group == null
                ? List.of(covers.item(tx, "item", requireNonNull(request.item())))
                : covers.group(tx, group);
        for (Item item : items) {
            Placement placed = catalogue.place(tx, item.id(), tx.now(), Roles.NONE);
            Source source = new Source(
                    item.id().value(), item.group(), placed.version().name().value());
            weigh(tx, placed.version().terms(), placed.roles(), source, asset, shares);
        }
        return group == null
                ? Cover.of(Cover.Kind.ITEMS, List.of(items.get(0).id().value()))
                : Cover.of(Cover.Kind.GROUPS, List.of(group));
    }

    private void weigh(View view, Terms terms, Roles roles, Source source, Asset asset, CostShares shares) {
        for (Share share : terms.shares()) {
            if (share.role() != null
                    && share.fallback() == null
                    && !roles.payees().containsKey(share.role())) {
                throw new Refusal(
                        Code.MISSING_ROLE,
                        (source.item() == null
                                        ? "rule " + Refusal.quote(requireNonNull(source.rule()))
                                        : "item " + Refusal.quote(source.item()))
                                + " leaves the role " + Refusal.quote(share.role())
                                + " to each sale, so nobody can bear its part of a cost. Charge that payee's deal instead.");
            }
            Name payee = payees.current(view, share.payeeGiven(roles));
            shares.add(
                    payee,
                    Standing.covering(table.of(view, payee, asset), source).map(Standing::id),
                    share.share());
        }
    }
}
