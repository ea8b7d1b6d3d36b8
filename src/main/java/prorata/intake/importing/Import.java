package prorata.intake.importing;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.Fault;
import prorata.intake.salesfile.Remark;
import prorata.intake.salesfile.Warning;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Resource;

/**
 * An import as it now stands. In a dry run, the figures are those that it would end with.
 *
 * @param rows the file's rows of data, each of which is in one of the seven counts that follow
 * @param failed those with a fault
 * @param pending those not posted yet, which in a rejected or abandoned import stay so
 * @param unmatched the rows that wait for an item
 * @param totals what this import has posted, by asset. An undo does not change them
 * @param carried by asset, what its rows came to beyond those totals, if fractions are carried
 * @param rates by the currency converted
 * @param payees in a dry run, the 1,000 largest changes to what payees have earned
 * @param ruleVersions in a dry run, those that would split a row, apart from those that items choose
 * @param skippedRows why rows were skipped
 * @param otherRows titles, blank rows, totals and the like, which are not among {@code rows}
 * @param faults the first 100
 * @param sendAgain whether it left out rows of an import that has since been undone
 * @param rule absent if all its rows are split by the catalogue
 * @param options as they were given
 */
public record Import(
        Id id,
        ImportState state,
        long rows,
        long distributed,
        long refunded,
        long skipped,
        long alreadyImported,
        long failed,
        long pending,
        long unmatched,
        SortedMap<String, ImportTotals> totals,
        @Nullable SortedMap<String, BigDecimal> carried,
        @Nullable SortedMap<String, BigDecimal> rates,
        List<Warning> warnings,
        @Nullable List<ImportPreview.PayeeAmount> payees,
        @Nullable List<ImportPreview.RuleVersionUse> ruleVersions,
        List<Remark> skippedRows,
        List<Remark> otherRows,
        List<Fault> faults,
        boolean sendAgain,
        @Nullable ImportUndo undo,
        @Nullable Name rule,
        @Nullable Name feed,
        @Nullable String preset,
        @Nullable String fileName,
        @Nullable SortedMap<String, List<String>> options,
        Name principal,
        Instant createdAt,
        @Nullable Instant finishedAt)
        implements Resource {
    public static final int FAULTS_SHOWN = 100;

    /** The id of a dry run, which is not stored. */
    static final Id NO_ID = new Id(0);

    public enum ImportState {
        /** Checked, and being stored. */
        STAGING,
        RUNNING,
        COMPLETED,
        COMPLETED_WITH_ERRORS,
        REJECTED,
        /** Broke off while staging, so that nothing was posted. */
        ABANDONED,
        UNDOING,
        UNDONE;

        public boolean isFinished() {
            return !isPosting() && this != UNDOING;
        }

        public boolean canBeUndone() {
            return this == COMPLETED || this == COMPLETED_WITH_ERRORS;
        }

        boolean isPosting() {
            return this == STAGING || this == RUNNING;
        }
    }

    public record ImportTotals(BigDecimal sales, BigDecimal refunds, BigDecimal net) {
        /** @param amount negative for a refund */
        static ImportTotals of(BigDecimal amount) {
            BigDecimal zero = BigDecimal.ZERO.setScale(amount.scale());
            return new ImportTotals(amount.max(zero), amount.negate().max(zero), amount);
        }

        public ImportTotals plus(ImportTotals other) {
            return new ImportTotals(sales.add(other.sales), refunds.add(other.refunds), net.add(other.net));
        }
    }

    @JsonProperty("id")
    @Nullable
    Id idIfStored() {
        return id.equals(NO_ID) ? null : id;
    }

    static Import describe(View view, StoredImport stored) {
        UndoProgress undo = stored.undo();
        return of(
                stored,
                ImportTable.firstFaults(view, stored),
                stored.state().canBeUndone() && OverlapTable.lacksRows(view, stored.id()),
                undo == null ? null : ImportUndo.of(undo, OverlapTable.relyingOn(view, stored.id()), null),
                null);
    }

    static Import ofDryRun(StoredImport outcome, List<Fault> faults, @Nullable ImportUndo undo, ImportPreview preview) {
        return of(outcome, faults.stream().limit(FAULTS_SHOWN).toList(), false, undo, preview);
    }

    private static Import of(
            StoredImport stored,
            List<Fault> faults,
            boolean sendAgain,
            @Nullable ImportUndo undo,
            @Nullable ImportPreview preview) {
        PostingPlan plan = stored.plan();
        ImportProgress progress = stored.progress();
        List<Remark> skippedRows = Stream.concat(plan.skippedRows().stream(), Stream.ofNullable(progress.dismissed()))
                .toList();
        long skipped = Remark.rowsIn(skippedRows);
        // A zero row whose id was posted before is both skipped and failed.
        long pending =
                Math.max(0, plan.rows() - skipped - progress.inLedger() - progress.failed() - progress.unmatched());
        return new Import(
                stored.id(),
                stored.state(),
                plan.rows(),
                progress.distributed(),
                progress.refunded(),
                skipped,
                progress.alreadyImported(),
                progress.failed(),
                pending,
                progress.unmatched(),
                progress.totals(),
                progress.carried(),
                plan.rates(),
                plan.warningsOrNone(),
                preview == null ? null : preview.payees(),
                preview == null ? null : preview.ruleVersions(),
                skippedRows,
                plan.otherRows(),
                faults,
                sendAgain,
                undo,
                plan.rule(),
                plan.feed(),
                plan.preset(),
                plan.fileName(),
                plan.options(),
                plan.principal(),
                stored.createdAt(),
                stored.state().isPosting() ? null : stored.updatedAt());
    }
}
