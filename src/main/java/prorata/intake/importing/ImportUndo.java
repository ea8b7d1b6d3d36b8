package prorata.intake.importing;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/**
 * The undoing of an import.
 *
 * @param batches how many transactions it has taken
 * @param entries how many of its entries have been taken back
 * @param laterImports the first 1,000 that left out rows because this import had them, and so should be sent again
 * @param debts in a dry run, the 1,000 largest sums that would become debt because they have been paid out
 */
public record ImportUndo(
        String reason,
        Name principal,
        long batches,
        long entries,
        List<Id> laterImports,
        @Nullable List<ImportPreview.PayeeAmount> debts,
        Instant requestedAt,
        @Nullable Instant finishedAt) {
    static ImportUndo of(UndoProgress undo, List<Id> laterImports, @Nullable List<ImportPreview.PayeeAmount> debts) {
        return new ImportUndo(
                undo.reason(),
                undo.principal(),
                undo.batches(),
                undo.entries(),
                laterImports,
                debts,
                undo.requestedAt(),
                undo.finishedAt());
    }
}
