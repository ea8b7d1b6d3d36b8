package prorata.ledger.clawback;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.springframework.stereotype.Component;
import prorata.ledger.credit.Spending;
import prorata.ledger.distribution.Distribution;
import prorata.ledger.distribution.Distributions;
import prorata.ledger.distribution.RuleTotals;
import prorata.ledger.distribution.Splitter;
import prorata.ledger.earning.EarningPostings;
import prorata.ledger.earning.Earnings;
import prorata.ledger.earning.Part;
import prorata.ledger.earning.StoredPart;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.journal.Account;
import prorata.ledger.payee.Payees;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** Moves a sale's money back to where it came from, and out to its payees again. The caller posts the entry. */
@Component
class SaleRefunds {
    private final Payees payees;
    private final Earnings earnings;
    private final Distributions distributions;
    private final Spending spending;
    private final Splitter splitter;
    private final Bases bases;
    private final RuleTotals totals;

    SaleRefunds(
            Payees payees,
            Earnings earnings,
            Distributions distributions,
            Spending spending,
            Splitter splitter,
            Bases bases,
            RuleTotals totals) {
        this.payees = payees;
        this.earnings = earnings;
        this.distributions = distributions;
        this.spending = spending;
        this.splitter = splitter;
        this.bases = bases;
        this.totals = totals;
    }

    SaleShares sharesOf(View view, Id distribution) {
        Distribution sale = distributions.get(view, distribution);
        return new SaleShares(
                sale,
                bases.of(view, distribution),
                earnings.holdingsOf(view, distribution, earnings.partsOf(view, distribution)));
    }

    /** Takes from an earning itself while it is pending, and afterwards from what the payee has available. */
    List<Part> take(
            Transaction tx, EarningPostings postings, SaleShares shares, Map<Name, Long> amounts, Part.Kind kind) {
        Distribution sale = shares.sale();
        long total = amounts.values().stream().mapToLong(Long::longValue).sum();
        Refunds refunds = new Refunds(
                sale.source() == null ? spending.giveBack(tx, sale.id(), total) : toSource(sale.source(), total));
        List<Part> parts = new ArrayList<>();
        amounts.forEach((name, units) -> {
            Name payee = payees.current(tx, name);
            long left = units;
            for (StoredPart earning : shares.earningsOf(name)) {
                long amount = Math.min(left, earning.remaining());
                if (amount > 0) {
                    long pending = earnings.clawBack(tx, earning, amount);
                    refunds.fill(pending, (to, piece) -> postings.takePending(payee, to, piece));
                    refunds.fill(
                            amount - pending,
                            (to, piece) -> postings.take(tx, earning.entry(), name, payee, to, piece));
                    left -= amount;
                }
            }
            parts.add(Part.change(name, payee, -units, kind));
        });
        if (shares.isRestated()) {
            // An undo has taken back the sale's corrections by now.
            Basis basis = kind == Part.Kind.UNDO ? shares.bases().asPosted() : shares.basis();
            Map<Name, Long> taken =
                    parts.stream().collect(Collectors.toMap(Part::payee, part -> -part.units(), Long::sum));
            splitter.anew(tx).countHeld(tx, basis.version(), basis.flow(), basis.toSplit(), taken, -1);
        } else {
            splitter.noteRefund(
                    tx,
                    shares.bases().asPosted().version(),
                    Splitter.Flow.REFUNDS,
                    shares.asset(),
                    shares.parts(),
                    amounts);
        }
        count(tx, shares, total);
        return parts;
    }

    /**
     * Undoes {@link #take}, last earning first. What was never settled waits out the rest of its hold.
     *
     * @param parts positive, and for the payees as they now are
     */
    void giveBack(Transaction tx, EarningPostings postings, SaleShares shares, List<Part> parts) {
        Distribution sale = shares.sale();
        long total = parts.stream().mapToLong(Part::units).sum();
        Refunds sources = new Refunds(
                sale.source() == null ? spending.takeAgain(tx, sale.id(), total) : toSource(sale.source(), total));
        RuleVersion version = shares.basis().version();
        // A restated sale's carries are seen to by the correction that follows.
        if (!shares.isRestated()) {
            splitter.noteRefund(
                    tx,
                    version,
                    Splitter.Flow.SALES,
                    shares.asset(),
                    shares.parts(),
                    parts.stream().collect(Collectors.toMap(Part::nameInSale, Part::units)));
        }
        Instant holdEnds = sale.occurredAt().plus(version.terms().hold());
        for (Part part : parts) {
            Deque<StoredPart> own =
                    new ArrayDeque<>(part.units() == 0 ? List.of() : shares.earningsOf(part.nameInSale()));
            for (long left = part.units(); left > 0; ) {
                StoredPart earning = own.removeLast();
                long amount = Math.min(left, earning.clawedBack());
                if (amount > 0) {
                    long pending = earnings.restore(tx, earning, amount, holdEnds);
                    sources.fill(
                            amount - pending,
                            (from, piece) ->
                                    postings.give(tx, from, earning.entry(), part.nameInSale(), part.payee(), piece));
                    sources.fill(pending, (from, piece) -> postings.addPending(from, part.payee(), piece));
                    left -= amount;
                }
            }
        }
        count(tx, shares, -total);
    }

    private void count(Transaction tx, SaleShares shares, long refunded) {
        Basis basis = shares.basis();
        totals.add(
                tx,
                RuleTotals.LIVE,
                basis.version().name(),
                basis.asset(),
                basis.change(shares.refunded(), shares.refunded() + refunded));
    }

    private static List<Spending.Refund> toSource(String source, long units) {
        return List.of(new Spending.Refund(new Account(source), units));
    }
}
