package prorata.ledger.deal;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entry;
import prorata.ledger.payee.Funds;
import prorata.money.Asset;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/**
 * Keeps deals true as money moves. Whatever takes from a payee's available money, or brings a payout back, tells it once
 * the entry is posted. A release never changes what is recouped, and recouped money is no earning, so one pass settles
 * everything, even between two payees who owe each other.
 */
@Service
public class Recoupments {
    private final DealTable table;
    private final Repayments repayments;
    private final Assets assets;
    private final Funds funds;

    Recoupments(DealTable table, Repayments repayments, Assets assets, Funds funds) {
        this.table = table;
        this.repayments = repayments;
        this.assets = assets;
        this.funds = funds;
    }

    /** @param hold the entry that has held a payout */
    public void afterHold(Transaction tx, Entry hold, Name payee, Asset asset) {
        release(tx, payee, asset, (deal, amount) -> ReleaseTable.addForPayout(tx, deal, hold, amount));
    }

    /** For money that has left in any other way. */
    public void afterLoss(Transaction tx, Name payee, Asset asset) {
        release(tx, payee, asset, (deal, amount) -> ReleaseTable.addForGood(tx, deal, amount));
    }

    /** @param entry the one that has given a cancelled, failed or returned payout back */
    public void afterReturn(Transaction tx, Entry entry) {
        if (table.isEmpty(tx)) {
            return;
        }
        Id payout = requireNonNull(entry.subject());
        List<Standing> changed = withoutReleasesOf(tx, payout);
        if (!changed.isEmpty()) {
            ReleaseTable.remove(tx, payout);
            settle(tx, changed, List.of(), assets.get(tx, entry.asset()), Cause.of(entry));
        }
    }

    /** What the payee's deals would recoup if a payout came back now. */
    public BigDecimal dueOnReturn(View view, Id payout) {
        return withoutReleasesOf(view, payout).stream().map(Standing::owing).reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    /**
     * Stores some deals' new totals, and does what follows from them.
     *
     * @param changed in order of id, and all in the currency of {@code asset}
     * @param touched any other payees whose money has changed
     */
    void settle(Transaction tx, List<Standing> changed, Collection<Name> touched, Asset asset, Cause cause) {
        Set<Name> payees = new TreeSet<>(touched);
        for (Standing deal : changed) {
            BigDecimal change = deal.owing();
            table.save(tx, deal.recouping());
            payees.add(deal.terms().payee());
            if (change.signum() != 0) {
                repayments.post(tx, deal, change, cause);
                payees.add(deal.terms().to());
            }
        }
        payees.forEach(payee -> afterLoss(tx, payee, asset));
    }

    private List<Standing> withoutReleasesOf(View view, Id payout) {
        return ReleaseTable.ofPayout(view, payout).stream()
                .map(release -> table.standing(view, release.deal())
                        .releasing(release.amount().negate()))
                .toList();
    }

    /** Gives up, oldest deal first, whatever claims the payee's money no longer covers. So all other money leaves first. */
    private void release(Transaction tx, Name payee, Asset asset, BiConsumer<Id, BigDecimal> note) {
        List<Standing> claimants = table.of(tx, payee, asset).stream()
                .filter(deal -> deal.claim().signum() > 0)
                .toList();
        if (claimants.isEmpty()) {
            return;
        }
        BigDecimal excess = claimants.stream()
                .map(Standing::claim)
                .reduce(
                        funds.position(tx, payee, asset)
                                .net()
                                .max(BigDecimal.ZERO)
                                .negate(),
                        BigDecimal::add);
        for (Standing deal : claimants) {
            if (excess.signum() > 0) {
                BigDecimal givenUp =
                        deal.claim().min(excess.setScale(deal.terms().asset().scale(), RoundingMode.UP));
                BigDecimal amount = deal.releaseToGiveUp(givenUp);
                table.save(tx, deal.releasing(amount));
                note.accept(deal.id(), amount);
                excess = excess.subtract(givenUp);
            }
        }
    }
}
