package prorata.intake.importing;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;
import prorata.ledger.clawback.Undoing;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Journal;
import prorata.platform.store.Page;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

/** Refuses to undo an import while a refund that it did not post stands against one of its sales. */
@Component
final class ForeignRefunds {
    private static final int MAX_NAMED = 20;

    private final Store store;
    private final Journal journal;
    private final Undoing undoing;

    ForeignRefunds(Store store, Journal journal, Undoing undoing) {
        this.store = store;
        this.journal = journal;
        this.undoing = undoing;
    }

    /** Takes many reads, and gives the entry up to which they have seen every refund. */
    Id requireNone(Id importId) {
        Id head = store.read(view -> journal.head(view).id());
        refuseAny(importId, store.<String>walk((view, paging) -> {
            Page<Id> sales = ImportEntryTable.page(view, importId, EntryKind.DISTRIBUTION, paging);
            return sales.with(describe(view, importId, sales.data()));
        }));
        return head;
    }

    void requireNoneSince(View view, Id importId, Id entry) {
        refuseAny(
                importId,
                ImportEntryTable.refundedAfter(view, importId, entry).stream()
                        .flatMap(sale -> describe(view, importId, List.of(sale)).stream()));
    }

    private List<String> describe(View view, Id importId, List<Id> sales) {
        return undoing.standingRefunds(view, sales).stream()
                .sorted(Comparator.comparingLong(refund -> refund.clawback().value()))
                .flatMap(refund -> {
                    Optional<Id> postedBy = ImportEntryTable.importOf(view, refund.clawback());
                    return postedBy.equals(Optional.of(importId))
                            ? Stream.empty()
                            : Stream.of("clawback " + refund.clawback() + " of distribution " + refund.sale()
                                    + postedBy.map(other -> ", from import " + other)
                                            .orElse(""));
                })
                .toList();
    }

    private static void refuseAny(Id importId, Stream<String> refunds) {
        List<String> first = refunds.limit(MAX_NAMED + 1).toList();
        if (!first.isEmpty()) {
            throw Refusal.invalidState(
                    "Import " + importId + " cannot be undone while refunds from elsewhere stand against its sales: "
                            + first.stream().limit(MAX_NAMED).collect(Collectors.joining("; "))
                            + (first.size() > MAX_NAMED ? "; and more" : "")
                            + ". First undo the import that posted each, or reverse it, and post it again afterwards.");
        }
    }
}
