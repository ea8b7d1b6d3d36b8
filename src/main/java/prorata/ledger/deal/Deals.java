package prorata.ledger.deal;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Journal;
import prorata.ledger.payee.Payees;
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
import prorata.platform.value.Words;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Makes deals, and looks them up. */
@Service
public class Deals {
    static final int MAX_FOR_A_PAYEE = 1000;

    private final Action<Deal> making = new Action<>("deal", OperationClass.BATCH, this::get);
    private final DealTable table;
    private final Covers covers;
    private final Counting counting;
    private final Recoupments recoupments;
    private final Assets assets;
    private final Journal journal;
    private final Payees payees;
    private final AuditLog audit;
    private final Events events;

    Deals(
            DealTable table,
            Covers covers,
            Counting counting,
            Recoupments recoupments,
            Assets assets,
            Journal journal,
            Payees payees,
            AuditLog audit,
            Events events) {
        this.table = table;
        this.covers = covers;
        this.counting = counting;
        this.recoupments = recoupments;
        this.assets = assets;
        this.journal = journal;
        this.payees = payees;
        this.audit = audit;
        this.events = events;
    }

    public Once<Deal> create(Call call, DealRequest request) {
        return new Once<>(call, making, request, tx -> get(tx, make(tx, call.caller(), termsOf(tx, request))));
    }

    /** The deal that has these payees and lists this, which is made if there is none. For a caller that has checked the scope. */
    public Id findOrMake(Transaction tx, Caller caller, DealRequest request) {
        DealTerms terms = termsOf(tx, request);
        Optional<Standing> same = table.of(tx, terms.payee(), terms.asset()).stream()
                .filter(deal -> deal.terms().cover().tieWith(terms.cover()).isPresent())
                .findFirst();
        same.ifPresent(deal -> requireRepaidTo(deal, terms.to()));
        return same.map(Standing::id).orElseGet(() -> make(tx, caller, terms));
    }

    public Deal get(View view, Id id) {
        return table.get(view, id);
    }

    /** Another payee's deal is, to a payee key, one that does not exist. */
    public Deal getFor(View view, Caller caller, Id id) {
        Deal deal = get(view, id);
        if (!caller.sees(deal.payee())) {
            throw Refusal.notFound("deal", id);
        }
        return deal;
    }

    public Page<Deal> list(View view, @Nullable Name payee, @Nullable Name to, Paging paging) {
        return table.page(view, payee, to, paging);
    }

    public Page<Recoupment> recoupmentsFor(View view, Caller caller, Id deal, Paging paging) {
        return RecoupmentTable.page(view, assets, getFor(view, caller, deal).id(), paging);
    }

    /** The recoupment that an entry is, if it is one. */
    public Optional<Recoupment> recoupment(View view, Id entry) {
        return RecoupmentTable.find(view, assets, entry);
    }

    /** The changes to the payee's earnings that made a recoupment, if any did. */
    public List<EarningChange> earningsBehind(View view, Recoupment recoupment) {
        Id cause = recoupment.causeEntry();
        return cause == null ? List.of() : CountedTable.causedBy(view, assets, cause, recoupment.deal());
    }

    public Forecast forecast() {
        return new Forecast(table, assets);
    }

    /** Moves a merged name's deals, on either side, once its money has moved. */
    public void handOver(Transaction tx, Name from, Name into) {
        if (table.isEmpty(tx)) {
            return;
        }
        List<Standing> moving = table.of(tx, from);
        List<Standing> both =
                Stream.concat(moving.stream(), table.of(tx, into).stream()).toList();
        for (Standing deal : both) {
            if (deal.terms().to().equals(from) || deal.terms().to().equals(into)) {
                throw new Refusal(
                        Code.INVALID_DEAL,
                        "into: deal " + deal.id()
                                + " is between these two payees, and would be repaid to its own payee.");
            }
        }
        requireRoom("into", into, both.size());
        moving.forEach(deal -> requireNoTie(tx, "into", into, deal.terms()));
        table.handOver(tx, from, into, journal.head(tx).id());
        both.stream()
                .map(deal -> deal.terms().asset())
                .distinct()
                .forEach(asset -> recoupments.afterLoss(tx, into, asset));
    }

    Id make(Transaction tx, Caller caller, DealTerms terms) {
        if (terms.payee().equals(terms.to())) {
            throw new Refusal(
                    Code.INVALID_DEAL,
                    "to is " + Refusal.quote(terms.to()) + ", the deal's own payee. Name the payee who is repaid.");
        }
        requireRoom("payee", terms.payee(), table.of(tx, terms.payee()).size() + 1);
        Cover.Kind kind = terms.cover().kind();
        requireNoTie(tx, kind == Cover.Kind.EVERYTHING ? "payee" : Words.of(kind), terms.payee(), terms);
        assets.markUsed(tx, terms.asset());
        payees.ensure(tx, terms.payee());
        payees.ensure(tx, terms.to());
        Standing deal = table.insert(tx, terms, journal.head(tx).id(), caller.principal());
        counting.catchUp(tx, deal);
        audit.record(
                tx,
                caller,
                "deal.created",
                "deal:" + deal.id(),
                terms.payee() + " repays " + terms.to() + " in " + terms.asset().code() + " out of " + terms.rate()
                        + " of " + terms.cover().describe() + ": " + terms.name());
        events.publish(tx, EventType.DEAL_CREATED, deal.id());
        return deal.id();
    }

    DealTerms termsOf(View view, DealRequest request) {
        return new DealTerms(
                request.name(),
                payees.current(view, request.payee()),
                payees.current(view, request.to()),
                assets.get(view, request.asset()),
                covers.of(view, request),
                requireNonNullElse(request.rate(), Fraction.ONE));
    }

    static void requireRepaidTo(Standing deal, Name to) {
        DealTerms terms = deal.terms();
        if (!terms.to().equals(to)) {
            throw new Refusal(
                    Code.INVALID_DEAL,
                    "to is " + Refusal.quote(to) + ", but these earnings of " + Refusal.quote(terms.payee()) + " repay "
                            + Refusal.quote(terms.to()) + " under deal " + deal.id() + ", "
                            + Refusal.quote(terms.name())
                            + ". Correct it, or first make them a more specific deal.");
        }
    }

    private void requireNoTie(View view, String field, Name payee, DealTerms terms) {
        for (Standing other : table.of(view, payee, terms.asset())) {
            terms.cover().tieWith(other.terms().cover()).ifPresent(shared -> {
                throw new Refusal(
                        Code.OVERLAPPING_DEAL,
                        field + ": deal " + other.id() + " of " + Refusal.quote(payee) + ", "
                                + Refusal.quote(other.terms().name()) + ", already covers " + shared + " in "
                                + other.terms().asset().code() + ". An earning can repay only one deal.");
            });
        }
    }

    private static void requireRoom(String field, Name payee, int deals) {
        if (deals > MAX_FOR_A_PAYEE) {
            throw new Refusal(
                    Code.LIMIT_REACHED,
                    field + ": " + Refusal.quote(payee) + " would have more than " + MAX_FOR_A_PAYEE
                            + " deals. One deal can cover many items.");
        }
    }
}
