package prorata.simulation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Which deal each earning counts under, and the step that follows every entry. */
final class Recouping {
    private record Hold(Attempt attempt, long entry) {}

    /** In order of id. */
    final List<Deal> all = new ArrayList<>();
    /** Those that have changed since they were last compared with the server's. */
    final Set<Deal> unchecked = new LinkedHashSet<>();
    /** How many recoupments the last step posted. */
    int posted;

    private final Books books;
    private final Map<String, List<Deal>> byPayee = new HashMap<>();
    private final Set<Deal> changed = new TreeSet<>(Comparator.comparingLong(deal -> Long.parseLong(deal.id)));
    private final Set<Stake> uncounted = new LinkedHashSet<>();
    private final List<Hold> holds = new ArrayList<>();
    /** Orders settlements and holds, which the clock cannot. */
    private long entries;

    Recouping(Books books) {
        this.books = books;
    }

    List<Deal> of(String payee) {
        return byPayee.getOrDefault(payee, List.of());
    }

    /** The most specific, or null. */
    Deal covering(String payee, Coin coin, Item item, String rule) {
        Deal best = null;
        for (Deal deal : of(payee)) {
            if (deal.coin.twins().contains(coin)
                    && deal.covers(item, rule)
                    && (best == null || deal.scope.compareTo(best.scope) > 0)) {
                best = deal;
            }
        }
        return best;
    }

    /** An earning has settled, or a loss is posted; {@code line} is null for the second. */
    void settled(Stake stake, EarningModel.Line line, long units) {
        if (units == 0) {
            return;
        }
        if (stake.deal == null) {
            stake.deal = covering(stake);
            books.reached.addIf(stake.deal != null && !stake.uncounted.isEmpty(), Milestone.EARNING_COUNTED_IN_PART);
        }
        if (stake.deal == null) {
            stake.uncounted.add(new Stake.Settled(line, entries, units));
            uncounted.add(stake);
        } else {
            count(stake, units);
        }
    }

    /** A refund, undo or reversal of settled money. */
    void changed(Stake stake, EarningModel.Line line, long units) {
        if (units == 0) {
            return;
        }
        if (stake.deal != null) {
            books.reached.addIf(stake.deal != covering(stake), Milestone.EARNING_STAYED_WITH_ITS_DEAL);
            count(stake, units);
            return;
        }
        List<Stake.Settled> steps =
                stake.uncounted.stream().filter(settled -> settled.line == line).toList();
        // A reserve may have settled in steps. Refunds take the last first, and reversals refill the first.
        long left = units + steps.stream().mapToLong(step -> step.units).sum();
        for (int i = 0; i < steps.size(); i++) {
            Stake.Settled step = steps.get(i);
            step.units = i == steps.size() - 1 ? left : Math.max(0, Math.min(left, step.atFirst));
            left -= step.units;
        }
    }

    /** It takes what no deal counts, and was settled since its payee's last payout. */
    void add(Deal deal) {
        all.add(deal);
        byPayee.computeIfAbsent(deal.payee, payee -> new ArrayList<>()).add(deal);
        long paidAt = lastPayout(deal);
        uncounted.removeIf(stake -> stake.deal != null);
        for (Stake stake : uncounted) {
            if (covering(stake) == deal) {
                List<Stake.Settled> since = stake.uncounted.stream()
                        .filter(settled -> settled.entry > paidAt)
                        .toList();
                books.reached.add(
                        since.isEmpty() ? Milestone.NEW_DEAL_LEFT_PAID_EARNINGS : Milestone.NEW_DEAL_TOOK_EARNINGS);
                if (!since.isEmpty()) {
                    stake.deal = deal;
                    stake.count(since.stream()
                            .mapToLong(settled -> stake.isLoss ? settled.units : Math.max(0, settled.units))
                            .sum());
                }
            }
        }
        changed.add(deal);
        books.endEntry(null);
    }

    void charge(Deal deal, long units) {
        long before = deal.recouped;
        deal.charged += units * deal.coin.inFinest();
        changed.add(deal);
        books.endCuttingEntry(null);
        books.reached.addIf(deal.recouped > before, Milestone.CHARGE_RECOUPED_AT_ONCE);
        books.reached.addIf(deal.recouped < before, Milestone.FORGIVING_GAVE_MONEY_BACK);
    }

    /** The payout was cancelled, has failed or has come back. */
    void takeReleaseBack(Attempt hold) {
        for (Deal deal : of(books.current(hold.payment.payee))) {
            for (Deal.Release release : List.copyOf(deal.releases)) {
                if (release.hold == hold) {
                    books.reached.add(Milestone.RELEASE_TAKEN_BACK);
                    deal.released -= release.units;
                    deal.releases.remove(release);
                    changed.add(deal);
                }
            }
        }
    }

    Plan checkMerge(Plan plan, String old, String into) {
        return plan.refuseIf(
                        of(old).stream().anyMatch(deal -> deal.to.equals(into))
                                || of(into).stream().anyMatch(deal -> deal.to.equals(old)),
                        "invalid_deal")
                .refuseIf(
                        of(old).stream().anyMatch(deal -> of(into).stream().anyMatch(deal::wouldTieWith)),
                        "overlapping_deal");
    }

    void merge(String old, String into) {
        for (Deal deal : all) {
            books.reached.addIf(deal.payee.equals(old), Milestone.MERGE_OF_A_DEALS_PAYEE);
            books.reached.addIf(deal.to.equals(old), Milestone.MERGE_OF_WHOM_A_DEAL_REPAYS);
            deal.payee = books.current(deal.payee);
            deal.to = books.current(deal.to);
        }
        byPayee.remove(old);
        byPayee.put(
                into,
                new ArrayList<>(
                        all.stream().filter(deal -> deal.payee.equals(into)).toList()));
        changed.addAll(of(into));
    }

    /**
     * @param cause the entry's asset; null after a charge, a new deal or a merge
     * @param hold null unless the entry holds a payout
     */
    void step(Coin cause, Attempt hold) {
        posted = 0;
        if (hold != null) {
            holds.add(new Hold(hold, entries));
        }
        for (Deal deal : changed) {
            books.touch(deal.payee, deal.coin);
            books.reached.addIf(deal.keepReleasedWithinEarned(), Milestone.RELEASED_FELL_WITH_EARNED);
            long due = Math.min(deal.charged, deal.reach(deal.earned - deal.released));
            books.reached.addIf(due < deal.recouped && cause != null, Milestone.RECOUPMENT_GIVEN_BACK);
            if (due > deal.recouped) {
                recoup(deal.payee, deal.to, deal, cause, due - deal.recouped);
            } else {
                recoup(deal.to, deal.payee, deal, cause, deal.recouped - due);
            }
            deal.recouped = due;
        }
        unchecked.addAll(changed);
        changed.clear();
        books.touched().forEach(purse -> release(purse.payee(), purse.coin(), hold));
        entries++;
    }

    private void recoup(String from, String to, Deal deal, Coin cause, long finest) {
        Map<Coin, Long> moved = new LinkedHashMap<>();
        long left = finest;
        if (cause != null) {
            moved.put(cause, left / cause.inFinest());
            left %= cause.inFinest();
        } else {
            for (Coin twin : Stream.concat(Stream.of(deal.coin), deal.coin.twins().stream())
                    .distinct()
                    .toList()) {
                long step = Math.max(twin.inFinest(), deal.coin.inFinest());
                long available = Math.max(0, books.balance(Books.net(from), twin)) * twin.inFinest();
                long piece = Math.min(left, available) / step * step;
                moved.put(twin, piece / twin.inFinest());
                left -= piece;
            }
        }
        moved.merge(deal.coin, left / deal.coin.inFinest(), Long::sum);
        moved.values().removeIf(units -> units == 0);
        moved.forEach((coin, units) -> {
            books.reached.addIf(coin != deal.coin, Milestone.RECOUPED_IN_A_TWIN);
            books.move(Books.net(from), Books.net(to), coin, units);
            posted++;
        });
    }

    /** Money that no deal could claim leaves first, and then the oldest deal's. */
    private void release(String payee, Coin coin, Attempt hold) {
        List<Deal> claiming = of(payee).stream()
                .filter(deal -> deal.coin.twins().contains(coin) && deal.claim() > 0)
                .toList();
        long excess = claiming.stream().mapToLong(Deal::claim).sum() - Math.max(0, books.worth(Books.net(payee), coin));
        for (Deal deal : claiming) {
            if (excess > 0) {
                books.reached.add(hold == null ? Milestone.RELEASED_TO_REPAY_DEBT : Milestone.RELEASED_FOR_A_PAYOUT);
                excess -= deal.giveUp(excess, hold);
                unchecked.add(deal);
            }
        }
    }

    private Deal covering(Stake stake) {
        return covering(books.current(stake.name), stake.coin, stake.item, stake.rule);
    }

    private void count(Stake stake, long units) {
        stake.count(units);
        changed.add(stake.deal);
    }

    private long lastPayout(Deal deal) {
        for (int i = holds.size() - 1; i >= 0; i--) {
            Attempt attempt = holds.get(i).attempt;
            if ((attempt.isUnderWay() || attempt.state.equals("completed"))
                    && deal.coin.twins().contains(attempt.payment.coin)
                    && books.current(attempt.payment.payee).equals(deal.payee)) {
                return holds.get(i).entry;
            }
        }
        return -1;
    }
}
