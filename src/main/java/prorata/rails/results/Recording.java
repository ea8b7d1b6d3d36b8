package prorata.rails.results;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.ledger.payout.Payout;
import prorata.ledger.payout.PayoutOutcome;
import prorata.ledger.payout.Payouts;
import prorata.ledger.payoutrun.RunOutcomes;
import prorata.ledger.payoutrun.RunResults;
import prorata.platform.access.Caller;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Outcome;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.value.Id;
import prorata.rails.format.Notice;
import prorata.rails.results.ResultRemark.Cause;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Takes the notices of one file, records them a batch at a time, and keeps count. */
final class Recording {
    private static final int MOST_REMARKS = 1000;

    private final Store store;
    private final Payouts payouts;
    private final RunOutcomes outcomes;
    private final Caller caller;
    private final @Nullable Id onlyRun;
    private final List<Notice> waiting = new ArrayList<>();
    private final List<ResultRemark> problems = new ArrayList<>();
    private final List<ResultRemark> repeats = new ArrayList<>();
    private long recorded;
    private long repeated;
    private long noResult;
    private long notApplied;

    /** @param onlyRun null if the file may be about any */
    Recording(Store store, Payouts payouts, RunOutcomes outcomes, Caller caller, @Nullable Id onlyRun) {
        this.store = store;
        this.payouts = payouts;
        this.outcomes = outcomes;
        this.caller = caller;
        this.onlyRun = onlyRun;
    }

    void take(Notice notice) {
        if (notice.kind() == Notice.Kind.NO_RESULT) {
            noResult++;
            return;
        }
        waiting.add(notice);
        if (waiting.size() == OperationClass.BATCH_SIZE) {
            flush();
        }
    }

    ResultsReport finish(ResultsReport.Format format) {
        if (!waiting.isEmpty()) {
            flush();
        }
        return new ResultsReport(
                format,
                recorded,
                repeated,
                noResult,
                notApplied,
                Stream.concat(problems.stream(), repeats.stream())
                        .limit(MOST_REMARKS)
                        .toList());
    }

    private void flush() {
        List<Notice> batch = List.copyOf(waiting);
        waiting.clear();
        store.write(
                        OperationClass.BATCH,
                        tx -> batch.stream().map(notice -> apply(tx, notice)).toList())
                .forEach(remark -> remark.ifPresentOrElse(this::count, () -> recorded++));
    }

    private void count(ResultRemark remark) {
        boolean isRepeat = remark.cause() == Cause.REPEATED;
        if ((isRepeat ? ++repeated : ++notApplied) <= MOST_REMARKS) {
            (isRepeat ? repeats : problems).add(remark);
        }
    }

    /** Empty if it changed its payout. What the file calls a payment is never quoted, since it could be anything. */
    private Optional<ResultRemark> apply(Transaction tx, Notice notice) {
        String key = notice.key() == null
                ? null
                : payouts.keyInRuns(tx, notice.key()).orElse(null);
        Id id = key == null ? notice.payout() : payouts.findInRuns(tx, key).orElseThrow();
        String text = String.valueOf(notice.text());
        return switch (notice.kind()) {
            case COMPLETED -> record(tx, notice, id, key, PayoutOutcome.COMPLETED);
            case FAILED -> record(tx, notice, id, key, PayoutOutcome.FAILED);
            case DUPLICATE ->
                remark(
                        notice,
                        id,
                        Cause.DUPLICATE,
                        "The bank refused a copy, so the first may have been paid, and nothing was changed. " + text);
            case NOTICE_OF_CHANGE -> remark(notice, id, Cause.NOTICE_OF_CHANGE, text);
            case UNKNOWN -> remark(notice, id, Cause.UNKNOWN_PAYMENT, text);
            case UNCLEAR, NO_RESULT -> remark(notice, id, Cause.UNCLEAR, text);
        };
    }

    private Optional<ResultRemark> record(
            Transaction tx, Notice notice, @Nullable Id id, @Nullable String key, PayoutOutcome outcome) {
        Payout payout =
                id == null ? null : tx.attempt(() -> payouts.get(tx, id)).value();
        if (payout == null) {
            return remark(notice, null, Cause.UNKNOWN_PAYMENT, "No payout of a run has its id.");
        }
        if (key != null && !key.equals(payout.providerKey())) {
            return remark(
                    notice,
                    id,
                    Cause.EARLIER_ATTEMPT,
                    "It is about an earlier attempt at payout " + id + ", which has been retried since.");
        }
        if (!hasAmountOf(notice, payout)) {
            return remark(
                    notice,
                    id,
                    Cause.OTHER_AMOUNT,
                    "It names another amount than the " + payout.net().toPlainString() + " " + payout.currency()
                            + " of payout " + id + ". Ask the bank what it did.");
        }

        Id run = onlyRun != null ? onlyRun : requireNonNull(payout.run());
        Outcome<Reply<Payout>> done = tx.attempt(() -> outcomes.record(
                tx, caller, run, new RunResults.RunResult(id, outcome, notice.reference(), notice.text(), key)));
        Refusal refusal = done.refusal();
        if (refusal != null) {
            return remark(
                    notice,
                    id,
                    refusal.code() == Code.STALE_ATTEMPT ? Cause.EARLIER_ATTEMPT : Cause.INVALID_STATE,
                    refusal.detail());
        }
        return done.orThrow().kind() == Reply.Kind.REPLAYED
                ? remark(notice, id, Cause.REPEATED, "Payout " + id + " already had this result.")
                : Optional.empty();
    }

    private static boolean hasAmountOf(Notice notice, Payout payout) {
        return (notice.currency() == null || notice.currency().equals(payout.currency()))
                && (notice.amounts().isEmpty()
                        || notice.amounts().stream().anyMatch(amount -> amount.compareTo(payout.net()) == 0));
    }

    private static Optional<ResultRemark> remark(Notice notice, @Nullable Id payout, Cause cause, String detail) {
        return Optional.of(new ResultRemark(notice.place(), payout, cause, detail));
    }
}
