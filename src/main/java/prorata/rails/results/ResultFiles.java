package prorata.rails.results;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.io.function.IOSupplier;
import org.springframework.stereotype.Service;
import prorata.ledger.payout.Payouts;
import prorata.ledger.payoutrun.BankFiles;
import prorata.ledger.payoutrun.PayoutRuns;
import prorata.ledger.payoutrun.RunOutcomes;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.Store;
import prorata.platform.table.Upload;
import prorata.platform.value.Id;
import prorata.rails.ach.ReturnsFile;
import prorata.rails.bank.ResultsTable;
import prorata.rails.format.Notice;
import prorata.rails.sepa.StatusReport;
import prorata.refusal.Refusal;

/** A bank's file on its way back. It is read to its end before anything is recorded, and sending it again finishes what a crash cut short. */
@Service
public class ResultFiles {
    private static final int SNIFFED_BYTES = 8 << 10;

    private final Store store;
    private final PayoutRuns runs;
    private final Payouts payouts;
    private final RunOutcomes outcomes;
    private final BankFiles files;

    ResultFiles(Store store, PayoutRuns runs, Payouts payouts, RunOutcomes outcomes, BankFiles files) {
        this.store = store;
        this.runs = runs;
        this.payouts = payouts;
        this.outcomes = outcomes;
        this.files = files;
    }

    /** A table must be about this run. A bank's own file names payments by their keys, and may be about any. */
    public Reply<ResultsReport> record(Call call, Id run, IOSupplier<InputStream> file) {
        store.read(view -> runs.get(view, run));
        try (Upload upload = receive(file)) {
            ResultsReport.Format format = formatOf(upload);
            read(format, upload, notice -> {});
            Reply<?> reply = Once.noteKey(store, call, "payout_run.results_file", List.of(run, upload.hash()));

            Recording recording = new Recording(
                    store, payouts, outcomes, call.caller(), format == ResultsReport.Format.TABLE ? run : null);
            read(format, upload, recording::take);
            return reply.with(recording.finish(format));
        }
    }

    private void read(ResultsReport.Format format, Upload upload, Consumer<Notice> notices) {
        switch (format) {
            case SEPA_STATUS_REPORT -> StatusReport.read(upload, files, notices);
            case ACH_RETURNS -> ReturnsFile.read(upload, notices);
            case TABLE -> ResultsTable.read(upload, notices);
        }
    }

    private static Upload receive(IOSupplier<InputStream> file) {
        try (InputStream content = file.get()) {
            return Upload.receive(content);
        } catch (IOException e) {
            throw Refusal.malformed("The upload broke off before its end, and nothing was recorded; send it again.");
        }
    }

    private static ResultsReport.Format formatOf(Upload upload) {
        String start;
        try (InputStream content = upload.stream(0)) {
            start = new String(content.readNBytes(SNIFFED_BYTES), ISO_8859_1).replaceFirst("^[^\\x00-\\x7F]{2,3}", "");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        // Without its zeros and byte order mark, markup in UTF-16 looks like any other.
        if (StatusReport.begins(start.replace("\0", ""))) {
            return ResultsReport.Format.SEPA_STATUS_REPORT;
        }
        return ReturnsFile.begins(start) ? ResultsReport.Format.ACH_RETURNS : ResultsReport.Format.TABLE;
    }
}
