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
import prorata.ledger.distribution.Splitter;
import prorata.ledger.earning.EarningPostings;
import prorata.ledger.earning.Earnings;
import prorata.ledger.earning.Part;
import prorata.ledger.earning.StoredPart;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.governance.Rules;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Assets;
import prorata.ledger.payee.Payees;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** Moves a sale's money back to where it came from, and out to its payees again. The caller posts the entry. */
@Component
class SaleRefunds {
    private final Assets assets;
    private final Payees payees;
    private final Earnings earnings;
    private final Rules rules;
    private final Distributions distributions;
    private final Spending spending;
    private final Splitter splitter;

    SaleRefunds(
            Assets assets,
            Payees payees,
            Earnings earnings,
            Rules rules,
            Distributions distributions,
            Spending spending,
            Splitter splitter) {
        this.assets = assets;
        this.payees = payees;
        this.earnings = earnings;
        this.rules = rules;
        this.distributions = distributions;
        this.spending = spending;
        this.splitter = splitter;
    }

    SaleShares sharesOf(View view, Id distribution) {
        Distribution sale = distributions.get(view, distribution);
        return new SaleShares(sale, assets.get(view, sale.asset()), earnings.partsOf(view, distribution));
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
                    refunds.fill(
                            amount,
                            earning.isPending()
                                    ? (to, piece) -> postings.takePending(payee, to, piece)
                                    : (to, piece) -> postings.take(tx, earning.entry(), name, payee, to, piece));
                    earnings.clawBack(tx, earning, amount);
                    left -= amount;
                }
            }
            parts.add(Part.change(name, payee, -units, kind));
        });
        splitter.noteRefund(
                tx, rules.version(tx, sale.ruleId()), Splitter.Flow.REFUNDS, shares.asset(), shares.parts(), amounts);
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
        RuleVersion version = rules.version(tx, sale.ruleId());
        splitter.noteRefund(
                tx,
                version,
                Splitter.Flow.SALES,
                shares.asset(),
                shares.parts(),
                parts.stream().collect(Collectors.toMap(Part::nameInSale, Part::units)));
        Instant dueAt = sale.occurredAt().plus(version.terms().hold());
        for (Part part : parts) {
            Deque<StoredPart> own = new ArrayDeque<>(shares.earningsOf(part.nameInSale()));
            for (long left = part.units(); left > 0; ) {
                StoredPart earning = own.removeLast();
                long amount = Math.min(left, earning.clawedBack());
                if (amount > 0) {
                    sources.fill(
                            amount,
                            earning.settledIn() == null
                                    ? (from, piece) -> postings.addPending(from, part.payee(), piece)
                                    : (from, piece) -> postings.give(
                                            tx, from, earning.entry(), part.nameInSale(), part.payee(), piece));
                    earnings.restore(tx, earning, amount, dueAt);
                    left -= amount;
                }
            }
        }
    }

    private static List<Spending.Refund> toSource(String source, long units) {
        return List.of(new Spending.Refund(new Account(source), units));
    }
}
