package prorata.ledger.clawback;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.credit.Spending;
import prorata.ledger.distribution.Distribution;
import prorata.ledger.distribution.Distributions;
import prorata.ledger.distribution.Sale;
import prorata.ledger.distribution.Split;
import prorata.ledger.distribution.Splitter;
import prorata.ledger.earning.Earnings;
import prorata.ledger.earning.Part;
import prorata.ledger.earning.StoredPart;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.governance.Rules;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Journal;
import prorata.ledger.journal.Origin;
import prorata.ledger.journal.Postings;
import prorata.ledger.payee.Funds;
import prorata.money.Asset;
import prorata.money.Proportions;
import prorata.platform.access.Caller;
import prorata.platform.access.Scope;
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
public class Clawbacks {
    private final Action<Clawback> clawingBack = new Action<>("clawback", OperationClass.MONEY, this::get);
    private final Assets assets;
    private final Journal journal;
    private final Funds funds;
    private final Earnings earnings;
    private final Rules rules;
    private final Splitter splitter;
    private final Distributions distributions;
    private final Spending spending;
    private final Events events;

    Clawbacks(
            Assets assets,
            Journal journal,
            Funds funds,
            Earnings earnings,
            Rules rules,
            Splitter splitter,
            Distributions distributions,
            Spending spending,
            Events events) {
        this.assets = assets;
        this.journal = journal;
        this.funds = funds;
        this.earnings = earnings;
        this.rules = rules;
        this.splitter = splitter;
        this.distributions = distributions;
        this.spending = spending;
        this.events = events;
    }

    public Once<Clawback> create(Call call, ClawbackRequest request) {
        if (request.distribution() == null) {
            call.caller().require(Scope.ADJUST, "claw back without naming a distribution");
        } else {
            call.caller().require(Scope.WRITE, "claw back a distribution");
        }
        return new Once<>(call, clawingBack, request, tx -> post(tx, call.caller(), request));
    }

    /** For a caller that has checked the scope, and keeps its own record of what it has posted. */
    public Clawback post(Transaction tx, Caller caller, ClawbackRequest request) {
        Origin origin = Origin.of(tx, caller, request);
        Id distribution = request.distribution();
        return distribution == null
                ? byRule(tx, origin, request)
                : ofSale(tx, origin, distributions.get(tx, distribution), request);
    }

    public Clawback get(View view, Id id) {
        return describe(view, ClawbackTable.get(view, id));
    }

    public Page<Clawback> list(View view, @Nullable Id distribution, ListFilter filter, Paging paging) {
        return ClawbackTable.page(view, distribution, filter, paging).map(stored -> describe(view, stored));
    }

    /** Divides the amount over what each payee has not yet given back, so that partial refunds never drift. */
    private Clawback ofSale(Transaction tx, Origin origin, Distribution sale, ClawbackRequest request) {
        Asset asset = assets.get(tx, sale.asset());
        long units = unitsToTake(asset, sale, request.amount());
        Map<Name, List<StoredPart>> byPayee = partsOf(tx, sale.id()).stream()
                .collect(Collectors.groupingBy(
                        earning -> earning.part().payee(), LinkedHashMap::new, Collectors.toList()));
        Iterator<Long> amounts = Proportions.ofUnits(byPayee.values().stream()
                        .map(own ->
                                own.stream().mapToLong(StoredPart::remaining).sum())
                        .toList())
                .divide(units)
                .iterator();

        Refunds refunds = new Refunds(
                sale.source() == null
                        ? spending.giveBack(tx, sale.id(), units)
                        : List.of(new Spending.Refund(new Account(sale.source()), units)));
        Postings postings = new Postings(asset);
        Map<Name, Long> taken = new LinkedHashMap<>();
        byPayee.forEach((payee, own) -> {
            long amount = amounts.next();
            taken.put(payee, amount);
            take(tx, postings, own, amount, refunds);
        });
        Entry entry = journal.post(tx, EntryKind.CLAWBACK, sale.id(), origin, postings);
        return record(tx, entry, sale.ruleId(), taken, request.reason());
    }

    /** Takes from an earning itself while it is pending, and afterwards from what the payee has available. */
    private void take(Transaction tx, Postings postings, List<StoredPart> own, long units, Refunds refunds) {
        long left = units;
        for (StoredPart earning : own) {
            long amount = Math.min(left, earning.remaining());
            Name payee = earning.part().payee();
            if (amount > 0) {
                refunds.fill(
                        amount,
                        earning.isPending()
                                ? (to, piece) -> postings.move(Account.of(payee, Account.Pocket.PENDING), to, piece)
                                : (to, piece) -> funds.take(tx, postings, payee, to, piece));
                earnings.clawBack(tx, earning, amount);
                left -= amount;
            }
        }
    }

    private Clawback byRule(Transaction tx, Origin origin, ClawbackRequest request) {
        Asset asset = assets.get(tx, requireNonNull(request.asset()));
        Sale refund = new Sale(
                requireNonNull(request.rule()),
                asset,
                asset.positiveUnits("amount", requireNonNull(request.amount())),
                Roles.orNone(request.roles()));
        RuleVersion version = rules.forSale(tx, refund.rule(), origin.occurredAt(), refund.roles());
        Split split = splitter.split(tx, version, Splitter.Flow.REFUNDS, refund);
        Map<Name, Long> taken = split.parts().stream()
                .collect(Collectors.toMap(Part::payee, Part::units, Long::sum, LinkedHashMap::new));
        Postings postings = new Postings(asset);
        taken.forEach((payee, units) -> funds.take(tx, postings, payee, Account.WORLD, units));

        Entry entry = journal.post(tx, EntryKind.CLAWBACK, null, origin, postings);
        splitter.keepCarry(tx, version, Splitter.Flow.REFUNDS, asset, split);
        return record(tx, entry, version.id(), taken, request.reason());
    }

    private Clawback record(Transaction tx, Entry entry, Id rule, Map<Name, Long> taken, String reason) {
        List<Part> parts = taken.entrySet().stream()
                .map(part -> new Part(part.getKey(), -part.getValue(), Part.Kind.CLAWBACK, null))
                .toList();
        earnings.record(tx, entry, assets.get(tx, entry.asset()), parts, tx.now());
        long units = taken.values().stream().mapToLong(Long::longValue).sum();
        ClawbackTable.insert(tx, entry, rule, units, reason);
        events.publish(tx, EventType.CLAWBACK_CREATED, entry.id());
        return get(tx, entry.id());
    }

    private Clawback describe(View view, ClawbackTable.Stored stored) {
        Asset asset = assets.get(view, stored.asset());
        RuleVersion version = rules.version(view, stored.rule());
        List<Clawback.ClawbackPart> parts = partsOf(view, stored.id()).stream()
                .map(StoredPart::part)
                .map(part -> new Clawback.ClawbackPart(part.payee(), asset.amount(-part.units())))
                .toList();
        return new Clawback(
                stored.id(),
                stored.distribution(),
                version.name(),
                version.version(),
                asset.code(),
                asset.amount(stored.units()),
                parts,
                stored.reason(),
                stored.origin(),
                stored.recordedAt());
    }

    private List<StoredPart> partsOf(View view, Id entry) {
        return earnings.partsOf(view, List.of(entry)).getOrDefault(entry, List.of());
    }

    private static long unitsToTake(Asset asset, Distribution sale, @Nullable BigDecimal amount) {
        long left = asset.units("amount", sale.amount().subtract(sale.clawedBack()));
        long units = amount == null ? left : asset.positiveUnits("amount", amount);
        if (units > left || left == 0) {
            throw new Refusal(
                    Code.EXCEEDS_DISTRIBUTION,
                    "amount is more than the " + asset.format(left) + " of distribution " + sale.id()
                            + " that has not been clawed back.");
        }
        return units;
    }
}
