package prorata.books.reconciliation;

import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import prorata.platform.store.ChainHead;
import prorata.platform.store.IdGap;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.store.View;

/** Runs the checks against any store. It only reads, and needs no other service. */
public final class Reconciler {
    /** Every check that rests on the walk through the journal. */
    private static final Check[] OF_THE_JOURNAL = EnumSet.complementOf(EnumSet.of(
                    Check.ASSET_SUMS,
                    Check.STORED_BALANCES,
                    Check.DEBT,
                    Check.IMPORTS,
                    Check.RULES,
                    Check.CATALOGUE,
                    Check.PERIODS,
                    Check.AUDIT_CHAIN,
                    Check.EVENTS,
                    Check.IDEMPOTENCY_KEYS,
                    Check.RESTORES,
                    Check.STALLED_WORK))
            .toArray(Check[]::new);

    private final Run run;
    private final Totals totals;
    private final Chain journal;
    private final Chain audit;
    private final PayoutCheck payouts;
    private final EscrowCheck escrows;
    private final CreditCheck credits;
    private final RewardCheck rewards;
    private final MergeCheck merges;

    private Reconciler(Run run) {
        this.merges = new MergeCheck(run);
        this.run = run;
        this.totals = new Totals(run);
        this.journal = new Chain(run, Check.HASH_CHAIN, "entries", gapsIn(run, IdGap.In.ENTRIES));
        this.audit = new Chain(run, Check.AUDIT_CHAIN, "audit_records", gapsIn(run, IdGap.In.AUDIT_RECORDS));
        this.payouts = new PayoutCheck(run, totals);
        this.escrows = new EscrowCheck(run);
        this.credits = new CreditCheck(run);
        this.rewards = new RewardCheck(run);
    }

    /** Every check, for a ledger in service. */
    public static Report checkAll(Store store, NotedHeads noted) {
        return check(store, noted, EnumSet.allOf(Check.class));
    }

    /** Every check but that of stalled work, which says nothing of whether a copy of the ledger is sound. */
    public static Report checkBooks(Store store) {
        return check(store, NotedHeads.NONE, EnumSet.complementOf(EnumSet.of(Check.STALLED_WORK)));
    }

    private static Report check(Store store, NotedHeads noted, Set<Check> checks) {
        Findings findings = new Findings();
        Instant start = store.read(View::now);
        ChainHead head = headOf(store, findings, "entries", Check.HASH_CHAIN);
        ChainHead auditHead = headOf(store, findings, "audit_records", Check.AUDIT_CHAIN);
        Run run = new Run(store, store.pace(), findings, head.id().value());
        Reconciler reconciler = new Reconciler(run);
        run.guard(reconciler::walkJournal, OF_THE_JOURNAL);
        reconciler.examineBalances();
        reconciler.examineLogs(noted);
        List<String> warnings = new ArrayList<>();
        if (checks.contains(Check.STALLED_WORK)) {
            run.guard(new WorkCheck(run, warnings)::examine, Check.STALLED_WORK);
        }
        List<Report.CheckResult> results = checks.stream().map(findings::of).toList();
        return new Report(
                results.stream().allMatch(result -> result.status() == Report.Status.OK)
                        ? Report.Status.OK
                        : Report.Status.FAILED,
                head,
                auditHead,
                results,
                List.copyOf(warnings),
                start,
                run.read(View::now));
    }

    private static ChainHead headOf(Store store, Findings findings, String table, Check check) {
        return findings.attempt(
                        () -> store.read(OperationClass.RECONCILIATION, view -> Chain.headOf(view, table)), check)
                .orElse(ChainHead.EMPTY);
    }

    private static List<IdGap> gapsIn(Run run, IdGap.In table) {
        List<IdGap> gaps = new ArrayList<>();
        run.guard(() -> gaps.addAll(run.read(table::gaps)), Check.RESTORES);
        return gaps;
    }

    /** Every check that concerns an entry sees it in one pass. */
    private void walkJournal() {
        merges.load();
        totals.ruleTotals().begin();
        Replay replay = new Replay(run);
        JournalCheck entries = new JournalCheck(run, journal);
        PartCheck parts = new PartCheck(run);
        EarningCheck earnings = new EarningCheck(run, totals, merges);
        ReversalCheck reversals = new ReversalCheck(run);
        CorrectionCheck corrections = new CorrectionCheck(run, merges);
        AdjustmentCheck adjustments = new AdjustmentCheck(run);
        DealEntryCheck deals = new DealEntryCheck(run);
        run.sweep(new Range(Long.MIN_VALUE, run.head()), Stretch.QUOTAS, (view, range) -> {
            Stretch stretch = new Stretch(run, view, range);
            replay.post(stretch);
            run.guard(() -> entries.examine(stretch), Check.ENTRY_SUMS, Check.HASH_CHAIN, Check.LINKS);
            run.guard(
                    () -> parts.examine(stretch),
                    Check.PARTS,
                    Check.CLAWBACKS,
                    Check.REVERSALS,
                    Check.CORRECTIONS,
                    Check.LINKS);
            run.guard(() -> reversals.examine(stretch), Check.REVERSALS);
            run.guard(() -> corrections.examine(stretch), Check.CORRECTIONS);
            run.guard(() -> merges.examine(stretch), Check.MERGES);
            run.guard(() -> earnings.examine(stretch), Check.PENDING, Check.CLAWBACKS, Check.LINKS);
            run.guard(() -> totals.add(stretch), Check.PAID_OUT, Check.ROLL_UPS, Check.TURNOVER, Check.TIERS);
            run.guard(() -> payouts.examine(stretch), Check.PAYOUTS);
            run.guard(() -> escrows.examine(stretch), Check.ESCROWS);
            run.guard(() -> credits.examine(stretch), Check.CREDITS);
            run.guard(() -> rewards.examine(stretch), Check.REWARDS);
            run.guard(() -> adjustments.examine(stretch), Check.ADJUSTMENTS);
            run.guard(() -> deals.examine(stretch), Check.DEALS);
        });
        entries.examineBeyondTheEnd();
    }

    private void examineBalances() {
        run.guard(payouts::examineStates, Check.PAYOUTS);
        run.guard(
                new AccountCheck(run, totals)::examine,
                Check.ASSET_SUMS,
                Check.STORED_BALANCES,
                Check.NEGATIVE_BALANCES,
                Check.PENDING,
                Check.DEBT,
                Check.PAYOUTS,
                Check.CREDITS,
                Check.LINKS);
        run.guard(escrows::examineStates, Check.ESCROWS);
        run.guard(credits::examineLots, Check.CREDITS);
        run.guard(rewards::examinePools, Check.REWARDS);
        run.guard(merges::examineNames, Check.MERGES);
        run.guard(new DealTotalCheck(run)::examine, Check.DEALS);
        TotalCheck stored = new TotalCheck(run, totals);
        run.guard(stored::examinePaidOut, Check.PAID_OUT);
        run.guard(stored::examineEarnedToDate, Check.ROLL_UPS);
        run.guard(stored::examineRevenue, Check.ROLL_UPS);
        run.guard(stored::examineTurnover, Check.TURNOVER);
        run.guard(() -> totals.ruleTotals().examine(totals), Check.TIERS);
    }

    private void examineLogs(NotedHeads noted) {
        LogCheck logs = new LogCheck(run);
        run.guard(new ImportCheck(run)::examine, Check.IMPORTS);
        run.guard(new StripeCheck(run)::examineTransactions, Check.IMPORTS);
        run.guard(new StripeCheck(run)::examineTransfers, Check.PAYOUTS);
        run.guard(new RuleCheck(run)::examine, Check.RULES);
        run.guard(new CatalogueCheck(run)::examine, Check.CATALOGUE);
        run.guard(new PeriodCheck(run)::examine, Check.PERIODS);
        run.guard(new BankFileCheck(run)::examine, Check.BANK_FILES);
        run.guard(new ApprovalCheck(run)::examine, Check.APPROVALS);
        run.guard(() -> logs.examineAudit(audit), Check.AUDIT_CHAIN);
        run.guard(logs::examineEvents, Check.EVENTS);
        run.guard(new RestoreCheck(run)::examine, Check.RESTORES);
        run.guard(new KeyCheck(run)::examine, Check.IDEMPOTENCY_KEYS);
        run.guard(() -> requireEarlierHeads(noted), Check.HASH_CHAIN, Check.AUDIT_CHAIN);
    }

    private void requireEarlierHeads(NotedHeads noted) {
        journal.requireHolds(noted.head(), "was noted");
        audit.requireHolds(noted.auditHead(), "was noted");
        run.read(ReconciliationTable::lastPassed).ifPresent(earlier -> {
            String whose = "reconciliation " + earlier.id() + " proved";
            journal.requireHolds(earlier.report().head(), whose);
            audit.requireHolds(earlier.report().auditHead(), whose);
        });
    }
}
