package prorata.intake.importing;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.Fault;
import prorata.intake.salesfile.Remark;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Resource;

/**
 * An import as it now stands. In a dry run, the figures are those that it would end with.
 *
 * @param rows the file's rows of data, each of which is in one of the six counts that follow
 * @param failed those with a fault
 * @param pending those not posted yet, which in a rejected or abandoned import stay so
 * @param totals what this import has posted, by asset
 * @param skippedRows why rows were skipped
 * @param otherRows titles, blank rows, totals and the like, which are not among {@code rows}
 * @param faults the first 100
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
        SortedMap<String, ImportTotals> totals,
        List<Remark> skippedRows,
        List<Remark> otherRows,
        List<Fault> faults,
        Name rule,
        @Nullable Name feed,
        @Nullable String preset,
        @Nullable String fileName,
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
        ABANDONED;

        public boolean isFinished() {
            return this != STAGING && this != RUNNING;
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

    static Import of(StoredImport stored, List<Fault> faults) {
        PostingPlan plan = stored.plan();
        ImportProgress progress = stored.progress();
        long skipped = Remark.rowsIn(plan.skippedRows());
        // A zero row whose id was posted before is both skipped and failed.
        long pending = Math.max(0, plan.rows() - skipped - progress.inLedger() - progress.failed());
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
                progress.totals(),
                plan.skippedRows(),
                plan.otherRows(),
                faults,
                plan.rule(),
                plan.feed(),
                plan.preset(),
                plan.fileName(),
                plan.principal(),
                stored.createdAt(),
                stored.state().isFinished() ? stored.updatedAt() : null);
    }
}
