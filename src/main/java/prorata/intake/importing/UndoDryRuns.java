package prorata.intake.importing;

import static java.util.Objects.requireNonNullElse;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;
import prorata.ledger.clawback.Bases;
import prorata.ledger.clawback.Clawback;
import prorata.ledger.clawback.Clawbacks;
import prorata.ledger.clawback.CorrectionReader;
import prorata.ledger.deal.Deals;
import prorata.ledger.deal.Forecast;
import prorata.ledger.earning.Earnings;
import prorata.ledger.earning.Part;
import prorata.ledger.earning.SettledEarnings;
import prorata.ledger.earning.StoredPart;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Journal;
import prorata.ledger.payee.Payees;
import prorata.money.Asset;
import prorata.money.Proportions;
import prorata.platform.access.Caller;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.table.Chunker;
import prorata.platform.table.Scratch;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** Works out what undoing an import would take from each payee, by reading alone. */
@Component
final class UndoDryRuns {
    private static final int ENTRIES_A_READ = 100;
    private static final int PAYEES_A_READ = 250;

    private final Store store;
    private final Assets assets;
    private final Journal journal;
    private final Payees payees;
    private final Earnings earnings;
    private final Clawbacks clawbacks;
    private final CorrectionReader corrections;
    private final Bases bases;
    private final Deals deals;

    UndoDryRuns(
            Store store,
            Assets assets,
            Journal journal,
            Payees payees,
            Earnings earnings,
            Clawbacks clawbacks,
            CorrectionReader corrections,
            Bases bases,
            Deals deals) {
        this.store = store;
        this.assets = assets;
        this.journal = journal;
        this.payees = payees;
        this.earnings = earnings;
        this.clawbacks = clawbacks;
        this.corrections = corrections;
        this.bases = bases;
        this.deals = deals;
    }

    /** @param unrecorded more imports that may have left out its rows */
    Import of(StoredImport subject, Caller caller, UndoRequest request, List<Id> unrecorded) {
        try (Scratch scratch = new Scratch()) {
            PayeeAmounts earned = new PayeeAmounts(scratch, "earned");
            PayeeAmounts settled = new PayeeAmounts(scratch, "settled");
            Forecast recoupments = deals.forecast();
            long entries = store.<Id>walk(Paging.first(ENTRIES_A_READ), (view, paging) -> {
                        Page<Id> page = ImportEntryTable.page(view, subject.id(), null, paging);
                        earnings.partsOf(view, page.data())
                                .forEach((entry, parts) -> takeBack(view, entry, parts, earned, settled, recoupments));
                        List<StoredPart> corrected = corrections.partsOf(view, page.data());
                        recoupments.removeAll(view, page.data());
                        OperationClass.inBatches(corrected.stream()
                                        .map(StoredPart::entry)
                                        .distinct()
                                        .toList())
                                .forEach(some -> recoupments.removeAll(view, some));
                        corrected.forEach(
                                part -> add(view, earned, part, -part.part().units()));
                        return page;
                    })
                    .count();
            store.read(recoupments::gains).forEach(gain -> settled.add(gain.payee(), gain.asset(), gain.units()));
            List<ImportPreview.PayeeAmount> debts = debts(settled, new PayeeAmounts(scratch, "debts"));
            ImportPreview preview = new ImportPreview(earned.largest(), List.of());
            ImportProgress progress = subject.progress();
            return store.read(view -> {
                UndoProgress undo = new UndoProgress(
                        request.reason(), caller.principal(), view.now(), 0, entries, null, null, null, view.now());
                List<Id> later = Stream.concat(OverlapTable.relyingOn(view, subject.id()).stream(), unrecorded.stream())
                        .distinct()
                        .sorted(Comparator.comparingLong(Id::value))
                        .limit(OverlapTable.MAX_NAMED)
                        .toList();
                return Import.ofDryRun(
                        subject.with(subject.state(), progress.plusWaiting(-progress.unmatched()), subject.updatedAt())
                                .with(undo),
                        ImportTable.firstFaults(view, subject),
                        ImportUndo.of(undo, later, debts),
                        preview);
            });
        }
    }

    /** @param settled takes the changes to money that is not pending, which alone can become debt */
    private void takeBack(
            View view,
            Id entry,
            List<StoredPart> parts,
            PayeeAmounts earned,
            PayeeAmounts settled,
            Forecast recoupments) {
        Clawback refund = parts.get(0).part().kind() == Part.Kind.CLAWBACK ? clawbacks.get(view, entry) : null;
        if (refund != null && refund.reversedBy() != null) {
            return;
        }
        Id sale = refund == null ? null : refund.distribution();
        if (sale != null && !ImportEntryTable.importOf(view, sale).equals(ImportEntryTable.importOf(view, entry))) {
            giveBack(view, sale, parts, earned, settled, recoupments);
            return;
        }
        parts.forEach(part -> add(view, earned, part, -part.part().units()));
        if (refund == null) {
            // What its own refunds took is given back and then taken again, so only what is left counts.
            earnings.holdingsOf(view, entry, parts)
                    .forEach(held -> add(view, settled, held, held.pending() - held.remaining()));
        } else if (sale == null) {
            Stream.concat(parts.stream(), corrections.partsOf(view, List.of(entry)).stream())
                    .filter(part -> !part.isPending())
                    .forEach(part -> add(view, settled, part, -part.part().units()));
        }
    }

    /** For a refund whose sale stays. */
    private void giveBack(
            View view,
            Id sale,
            List<StoredPart> refund,
            PayeeAmounts earned,
            PayeeAmounts settled,
            Forecast recoupments) {
        Asset asset = assets.get(view, refund.get(0).asset());
        Map<Name, Long> due = dueOnceReversed(view, sale, refund);
        due.forEach((payee, units) -> earned.add(payee, asset, units));
        Set<Name> settledInSale = earnings.holdingsOf(view, sale, earnings.partsOf(view, sale)).stream()
                .filter(held -> held.settledIn() != null)
                .map(held -> held.part().payee())
                .collect(Collectors.toSet());
        for (StoredPart stored : refund) {
            Part part = stored.part();
            Name payee = payees.current(view, part.payee());
            long kept = Math.min(-part.units(), due.getOrDefault(payee, 0L));
            due.merge(payee, -kept, Long::sum);
            if (settledInSale.contains(part.nameInSale())) {
                settled.add(payee, asset, kept);
                recoupments.add(view, asset, new SettledEarnings.Change(sale, part.nameInSale(), payee, kept));
            }
        }
    }

    /** It goes back to those who gave it. If the sale has been corrected since, another correction then passes it on, give or take a unit. */
    private Map<Name, Long> dueOnceReversed(View view, Id sale, List<StoredPart> refund) {
        long refundId = refund.get(0).entry().value();
        List<Part> taken = refund.stream().map(StoredPart::part).toList();
        List<Part> weights = corrections.partsOf(view, List.of(sale)).stream()
                        .anyMatch(part -> part.entry().value() > refundId)
                ? requireNonNullElse(bases.of(view, sale).now().restatedParts(), taken)
                : taken;
        Iterator<Long> units = Proportions.ofUnits(
                        weights.stream().map(part -> Math.abs(part.units())).toList())
                .divide(-taken.stream().mapToLong(Part::units).sum())
                .iterator();
        Map<Name, Long> due = new HashMap<>();
        weights.forEach(part -> due.merge(payees.current(view, part.payee()), units.next(), Long::sum));
        return due;
    }

    private void add(View view, PayeeAmounts amounts, StoredPart part, long units) {
        amounts.add(payees.current(view, part.part().payee()), assets.get(view, part.asset()), units);
    }

    private List<ImportPreview.PayeeAmount> debts(PayeeAmounts changes, PayeeAmounts debts) {
        Chunker<ImportPreview.PayeeAmount> chunks = new Chunker<>(
                PAYEES_A_READ,
                (chunk, number) -> store.read(view -> {
                    for (ImportPreview.PayeeAmount change : chunk) {
                        Asset asset = assets.get(view, change.asset());
                        long available =
                                journal.balance(view, Account.of(change.payee(), Account.Pocket.AVAILABLE), asset);
                        debts.add(
                                change.payee(),
                                asset,
                                Math.max(0, -asset.units("amount", change.amount()) - available));
                    }
                    return true;
                }));
        changes.each(chunks::add);
        chunks.flush();
        return debts.largest();
    }
}
