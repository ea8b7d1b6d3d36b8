package prorata.ledger.clawback;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.springframework.stereotype.Service;
import prorata.ledger.distribution.Distribution;
import prorata.ledger.distribution.Splitter;
import prorata.ledger.earning.EarningPostings;
import prorata.ledger.earning.Earnings;
import prorata.ledger.earning.Part;
import prorata.ledger.governance.Rules;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Origin;
import prorata.money.Asset;
import prorata.platform.access.Caller;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

/**
 * Takes back a sale or a clawback that should never have been posted. The new entry is dated as the original was, so
 * revenue, the leaderboard and the rule's carry are as if neither had been. Money already paid becomes debt.
 */
@Service
public class Undoing {
    /** A clawback of a sale, neither reversed nor undone. */
    public record StandingRefund(Id clawback, Id sale) {}

    private final Earnings earnings;
    private final Rules rules;
    private final Splitter splitter;
    private final SaleRefunds sales;
    private final Reversals reversals;
    private final Events events;
    private final Corrections corrections;
    private final Bases bases;

    Undoing(
            Earnings earnings,
            Rules rules,
            Splitter splitter,
            SaleRefunds sales,
            Reversals reversals,
            Events events,
            Corrections corrections,
            Bases bases) {
        this.earnings = earnings;
        this.rules = rules;
        this.splitter = splitter;
        this.sales = sales;
        this.reversals = reversals;
        this.events = events;
        this.corrections = corrections;
        this.bases = bases;
    }

    /**
     * For a caller that has checked the scope. It does nothing to an entry that is already undone or reversed, and
     * refuses a sale while a refund stands against it.
     */
    public void undo(Transaction tx, Caller caller, Id entry, String reason) {
        Optional<ClawbackTable.Stored> clawback = ClawbackTable.find(tx, entry);
        if (clawback.isEmpty()) {
            undoSale(tx, caller, sales.sharesOf(tx, entry), reason);
        } else if (clawback.get().reversedBy() == null) {
            reversals.post(
                    tx,
                    clawback.get(),
                    EntryKind.UNDO,
                    origin(caller, clawback.get().origin(), reason),
                    null);
            events.publish(tx, EventType.CLAWBACK_UNDONE, entry);
        }
    }

    /** Whether undoing any of up to a page of entries moves a total that tiers go by, so that later sales must be restated. */
    public boolean movesTiers(View view, List<Id> entries) {
        List<Id> split = entries.stream()
                .map(entry -> ClawbackTable.find(view, entry)
                        .map(ClawbackTable.Stored::distribution)
                        .orElse(entry))
                .toList();
        return bases.of(view, split).values().stream()
                .map(basis -> basis.version().name())
                .distinct()
                .anyMatch(rule -> rules.hasTiers(view, rule));
    }

    /** Of up to a page of sales. */
    public List<StandingRefund> standingRefunds(View view, Collection<Id> distributions) {
        return ClawbackTable.standing(view, distributions);
    }

    private void undoSale(Transaction tx, Caller caller, SaleShares found, String reason) {
        Distribution sale = found.sale();
        if (sale.undoneBy() != null) {
            return;
        }
        if (sale.clawedBack().signum() > 0) {
            throw Refusal.invalidState(
                    "Distribution " + sale.id() + " has a refund that still stands. Reverse that first.");
        }
        corrections.unwind(tx, found.bases(), caller.principal(), true);
        SaleShares shares = found.isRestated() ? sales.sharesOf(tx, sale.id()) : found;
        Asset asset = shares.asset();
        EarningPostings postings = earnings.changes(asset);
        List<Part> parts = sales.take(tx, postings, shares, shares.divide(null), Part.Kind.UNDO);
        postings.post(tx, EntryKind.UNDO, sale.id(), origin(caller, sale.origin(), reason), entry -> {
            earnings.record(tx, entry, asset, parts, tx.now());
            ReversalTable.insert(tx, entry, sale.id(), null);
        });
        splitter.forget(
                tx,
                shares.bases().asPosted().version(),
                Splitter.Flow.SALES,
                asset,
                shares.parts().stream()
                        .filter(part -> part.kind() == Part.Kind.SHARE)
                        .toList());
        events.publish(tx, EventType.DISTRIBUTION_UNDONE, sale.id());
    }

    private static Origin origin(Caller caller, Origin original, String reason) {
        return new Origin(caller.principal(), original.reference(), reason, null, original.occurredAt());
    }
}
