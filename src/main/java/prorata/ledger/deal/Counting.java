package prorata.ledger.deal;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.springframework.stereotype.Component;
import prorata.books.reports.Statement.Change;
import prorata.ledger.earning.SettledEarnings;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.payee.Payees;
import prorata.money.Asset;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** Decides which deal each settled earning counts under, once and for all, and keeps deals' {@code earned}. */
@Component
class Counting implements SettledEarnings {
    private static final int ENTRIES_A_QUERY = 500;

    private final DealTable table;
    private final Recoupments recoupments;
    private final Assets assets;
    private final Payees payees;

    Counting(DealTable table, Recoupments recoupments, Assets assets, Payees payees) {
        this.table = table;
        this.recoupments = recoupments;
        this.assets = assets;
        this.payees = payees;
    }

    @Override
    public void changed(Transaction tx, Entry entry, List<Change> all) {
        if (table.isEmpty(tx)) {
            return;
        }
        Asset asset = assets.get(tx, entry.asset());
        List<Change> changes = all.stream()
                .filter(change -> !table.of(tx, change.payee(), asset).isEmpty())
                .toList();
        if (changes.isEmpty()) {
            return;
        }
        Map<EarningKey, Counted> counted = CountedTable.of(tx, entriesOf(changes));
        Map<EarningKey, Long> sums = changes.stream()
                .collect(Collectors.toMap(Counting::keyOf, Change::units, Long::sum, LinkedHashMap::new));
        Map<EarningKey, Counted> fresh = firstCounts(
                tx,
                sums,
                asset,
                changes.stream()
                        .filter(change -> isNewMoney(entry, change) && !counted.containsKey(keyOf(change)))
                        .toList());
        Map<Id, Long> earned = new TreeMap<>(Comparator.comparingLong(Id::value));
        sums.forEach((key, units) -> {
            Counted before = counted.getOrDefault(key, fresh.get(key));
            if (before != null) {
                Counted after = before.plus(units);
                CountedTable.add(tx, key, asset.code(), counted.get(key), after, entry.id());
                earned.merge(after.deal(), after.units() - before.units(), Long::sum);
            }
        });
        List<Standing> changed = new ArrayList<>();
        earned.forEach((id, units) -> {
            Standing before = table.standing(tx, id);
            Standing after = before.earning(asset.amount(units));
            ReleaseTable.lower(tx, id, before.released().subtract(after.released()));
            changed.add(after);
        });
        recoupments.settle(tx, changed, changes.stream().map(Change::payee).toList(), asset, Cause.of(entry));
    }

    /** Gives a new deal, which has no charges yet, the earnings that were settled since its payee's last payout. */
    void catchUp(Transaction tx, Standing deal) {
        DealTerms terms = deal.terms();
        List<Name> names = payees.namesOf(tx, terms.payee());
        long lastHold = names.stream()
                .flatMap(name -> CountedTable.lastHolds(tx, name).stream())
                .filter(hold -> assets.get(tx, hold.getKey()).paysOutLike(terms.asset()))
                .mapToLong(Map.Entry::getValue)
                .max()
                .orElse(0);
        BigDecimal earned = BigDecimal.ZERO;
        for (Name name : names) {
            List<Id> entries = CountedTable.uncountedSince(tx, name, lastHold, terms.cover());
            for (int i = 0; i < entries.size(); i += ENTRIES_A_QUERY) {
                List<Id> page = entries.subList(i, Math.min(entries.size(), i + ENTRIES_A_QUERY));
                earned = earned.add(takeOver(tx, deal, name, page, lastHold));
            }
        }
        table.save(tx, deal.earning(earned));
        recoupments.afterLoss(tx, terms.payee(), terms.asset());
    }

    private BigDecimal takeOver(Transaction tx, Standing deal, Name name, List<Id> entries, long lastHold) {
        List<Standing> rivals = table.of(tx, deal.terms().payee(), deal.terms().asset());
        Function<Id, Source> sources = Source.of(tx, entries);
        List<Id> won = entries.stream()
                .filter(entry -> Standing.covering(rivals, sources.apply(entry))
                        .filter(winner -> winner.id().equals(deal.id()))
                        .isPresent())
                .toList();
        Map<EarningKey, List<CountedTable.Settled>> settled = CountedTable.settledIn(tx, won);
        BigDecimal earned = BigDecimal.ZERO;
        for (Id entry : won) {
            EarningKey key = new EarningKey(entry, name);
            List<CountedTable.Settled> rows = requireNonNull(settled.get(key));
            Asset asset = assets.get(tx, rows.get(0).asset());
            if (asset.paysOutLike(deal.terms().asset())) {
                Counted counted = new Counted(deal.id(), settledBy(rows, lastHold), settledBy(rows, Long.MAX_VALUE));
                CountedTable.add(tx, key, asset.code(), null, counted, null);
                earned = earned.add(asset.amount(counted.units()));
            }
        }
        return earned;
    }

    /** The earnings that a deal now takes on, as they stood before the entry. */
    private Map<EarningKey, Counted> firstCounts(
            View view, Map<EarningKey, Long> sums, Asset asset, List<Change> changes) {
        Function<Id, Source> sources = Source.of(view, entriesOf(changes));
        Map<EarningKey, List<CountedTable.Settled>> settled = CountedTable.settledIn(view, entriesOf(changes));
        Map<EarningKey, Counted> fresh = new HashMap<>();
        for (Change change : changes) {
            EarningKey key = keyOf(change);
            long before = change.units() < 0
                    ? 0
                    : settledBy(settled.getOrDefault(key, List.of()), Long.MAX_VALUE) - requireNonNull(sums.get(key));
            Standing.covering(table.of(view, change.payee(), asset), sources.apply(change.earnedIn()))
                    .ifPresent(deal -> fresh.put(key, new Counted(deal.id(), before, before)));
        }
        return fresh;
    }

    /** Otherwise it takes back or restores money that has had its chance to count. */
    private static boolean isNewMoney(Entry entry, Change change) {
        return change.earnedIn().equals(entry.id())
                || (change.units() > 0
                        && entry.kind() != EntryKind.CLAWBACK_REVERSAL
                        && entry.kind() != EntryKind.UNDO);
    }

    private static long settledBy(List<CountedTable.Settled> rows, long entry) {
        return rows.stream()
                .filter(row -> row.since() <= entry)
                .mapToLong(CountedTable.Settled::units)
                .sum();
    }

    private static List<Id> entriesOf(List<Change> changes) {
        return changes.stream().map(Change::earnedIn).distinct().toList();
    }

    private static EarningKey keyOf(Change change) {
        return new EarningKey(change.earnedIn(), change.nameInSale());
    }
}
