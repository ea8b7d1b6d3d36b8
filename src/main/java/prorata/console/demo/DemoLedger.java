package prorata.console.demo;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.springframework.context.annotation.Lazy;
import org.springframework.stereotype.Component;
import prorata.books.period.PeriodRequest;
import prorata.books.period.Periods;
import prorata.console.page.Days;
import prorata.console.page.Formats;
import prorata.console.signin.DemoGuests;
import prorata.ledger.clawback.ClawbackRequest;
import prorata.ledger.clawback.Clawbacks;
import prorata.ledger.clawback.ReversalRequest;
import prorata.ledger.clawback.Reversals;
import prorata.ledger.distribution.Distribution;
import prorata.ledger.distribution.DistributionRequest;
import prorata.ledger.distribution.Distributions;
import prorata.ledger.governance.Fee;
import prorata.ledger.governance.Governance;
import prorata.ledger.governance.RuleRequest;
import prorata.ledger.governance.Share;
import prorata.ledger.journal.Annotations;
import prorata.ledger.payee.PayeeChanges;
import prorata.ledger.payee.Payees;
import prorata.ledger.payout.Payout;
import prorata.ledger.payout.PayoutNote;
import prorata.ledger.payout.PayoutOutcome;
import prorata.ledger.payout.Payouts;
import prorata.ledger.payoutrun.BankFiles;
import prorata.ledger.payoutrun.ExportOptions;
import prorata.ledger.payoutrun.PayoutRunRequest;
import prorata.ledger.payoutrun.PayoutRuns;
import prorata.ledger.payoutrun.RunOutcomes;
import prorata.ledger.payoutrun.RunResults;
import prorata.ledger.settlement.Settlements;
import prorata.money.Fraction;
import prorata.platform.access.Caller;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.keys.ApiKey;
import prorata.platform.keys.KeyRequest;
import prorata.platform.keys.Keys;
import prorata.platform.store.ListFilter;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Times;
import prorata.platform.workflow.WorkflowWorkers;

/** Plays ninety days of a marketplace into an empty ledger, and leaves a proposal and a payout for the visitor to decide. */
@Component
@Lazy
public class DemoLedger {
    public static final int DAYS = 90;
    private static final Caller PROPOSER = caller("proposer", Scope.PROPOSE);
    private static final Caller APPROVER = caller("approver", Scope.APPROVE);
    private static final Caller OPERATOR = caller("operator", Scope.ADMIN);
    private static final Caller SHOP = caller("shop", Scope.WRITE, Scope.IMPORT);
    private static final Name PLATFORM = new Name("platform");
    private static final Name PROCESSOR = new Name("processor");
    private static final Set<Integer> PAY_DAYS = Set.of(28, 56, 84);

    private final Store store;
    private final Keys keys;
    private final Governance governance;
    private final Payees payees;
    private final Distributions distributions;
    private final Clawbacks clawbacks;
    private final Reversals reversals;
    private final Settlements settlements;
    private final Periods periods;
    private final PayoutRuns runs;
    private final Payouts payouts;
    private final BankFiles files;
    private final RunOutcomes outcomes;
    private final WorkflowWorkers workers;

    DemoLedger(
            Store store,
            Keys keys,
            Governance governance,
            Payees payees,
            Distributions distributions,
            Clawbacks clawbacks,
            Reversals reversals,
            Settlements settlements,
            Periods periods,
            PayoutRuns runs,
            Payouts payouts,
            BankFiles files,
            RunOutcomes outcomes,
            WorkflowWorkers workers) {
        this.store = store;
        this.keys = keys;
        this.governance = governance;
        this.payees = payees;
        this.distributions = distributions;
        this.clawbacks = clawbacks;
        this.reversals = reversals;
        this.settlements = settlements;
        this.periods = periods;
        this.runs = runs;
        this.payouts = payouts;
        this.files = files;
        this.outcomes = outcomes;
        this.workers = workers;
    }

    /** @param setClock moves the ledger's clock, which must begin at least {@link #DAYS} days before {@code now} */
    public DemoGuests fill(Consumer<Instant> setClock, Instant now) {
        DemoGuests guests = new DemoGuests(List.of(
                guest(OPERATOR.principal(), "Does everything: imports, payouts, keys", "admin"),
                guest(PROPOSER.principal(), "Proposes rules", "propose"),
                guest(APPROVER.principal(), "Approves and rejects rules", "approve"),
                guest(
                        DemoSales.SELLERS.get(0),
                        "A payee, who sees only their own pages",
                        "payee:" + DemoSales.SELLERS.get(0))));
        governance.approve(Call.by(APPROVER), propose("65%", "30%"));
        List<Name> everyone = Stream.of(DemoSales.SELLERS, DemoSales.REFERRERS, List.of(PLATFORM, PROCESSOR))
                .flatMap(List::stream)
                .toList();
        for (int i = 0; i < everyone.size(); i++) {
            payees.update(OPERATOR, everyone.get(i), PayeeChanges.ofDestination("Demo account " + (4101 + i)));
        }

        DemoSales sales = new DemoSales();
        List<Id> firstOfEachDay = new ArrayList<>();
        for (int day = 1; day <= DAYS; day++) {
            LocalDate date = Times.day(now).minusDays(DAYS - day);
            Instant evening = day == DAYS ? now : Days.startOf(date.plusDays(1)).minusSeconds(1);
            setClock.accept(evening);
            workers.runDue();
            sell(sales, sales.ofDay(date, (double) day / DAYS)).ifPresent(firstOfEachDay::add);
            settlements.settleAll();
            if (day == DAYS / 2) {
                governance.approve(Call.by(APPROVER), propose("70%", "25%"));
            }
            if (PAY_DAYS.contains(day)) {
                periods.close(Call.by(OPERATOR), new PeriodRequest("Four weeks to " + Formats.SHOW.day(date)));
                payOut(date, day == Collections.max(PAY_DAYS), firstOfEachDay.get(day - 20));
            }
        }
        propose("75%", "20%");
        return guests;
    }

    private DemoGuests.Guest guest(Name principal, String may, String scope) {
        ApiKey key = keys.issue(Call.by(Caller.COMMAND_LINE), new KeyRequest(principal, List.of(scope)))
                .value();
        return new DemoGuests.Guest(principal, may, requireNonNull(key.secret()));
    }

    private Id propose(String sellers, String platforms) {
        List<Share> shares = List.of(
                new Share(null, new Name("seller"), null, Fraction.parse(sellers)),
                new Share(null, new Name("referrer"), PLATFORM, Fraction.parse("5%")),
                new Share(PLATFORM, null, null, Fraction.parse(platforms)));
        List<Fee> fees = List.of(new Fee(PROCESSOR, DemoSales.ASSET, new BigDecimal("0.30")));
        return governance
                .propose(Call.by(PROPOSER), new RuleRequest(DemoSales.RULE, shares, fees, null, null, null, null, null))
                .value()
                .id();
    }

    /** @return the first sale that was not refunded */
    private Optional<Id> sell(DemoSales sales, List<DistributionRequest> day) {
        List<Distribution> sold = store.write(
                OperationClass.BATCH,
                tx -> day.stream()
                        .filter(sale -> requireNonNull(sale.occurredAt()).isBefore(tx.now()))
                        .map(sale -> distributions.post(tx, SHOP, sale))
                        .toList());
        List<Distribution> refunded =
                sold.stream().filter(sale -> sales.isRefunded()).toList();
        store.change(
                OperationClass.BATCH,
                tx -> refunded.forEach(sale -> clawbacks.post(
                        tx,
                        SHOP,
                        ClawbackRequest.ofSale(sale.id(), null, "The buyer asked for a refund.", Annotations.NONE))));
        return sold.stream()
                .filter(sale -> !refunded.contains(sale))
                .map(Distribution::id)
                .findFirst();
    }

    /**
     * A dispute cuts some payouts of each run, and is then won. The bank turns one payout down; in the last run it says
     * nothing of it, which leads to a review.
     */
    private void payOut(LocalDate date, boolean last, Id disputed) {
        Call call = Call.by(OPERATOR);
        Id run = runs.start(
                        call,
                        PayoutRunRequest.of(DemoSales.ASSET, null)
                                .withMinimum(BigDecimal.TEN)
                                .withReference("Payday " + date))
                .value()
                .id();
        Id dispute = clawbacks
                .create(
                        call,
                        ClawbackRequest.ofSale(disputed, null, "The buyer disputed the charge.", Annotations.NONE))
                .in(store)
                .value()
                .id();
        files.export(call, run, ExportOptions.NONE);
        reversals.reverse(call, dispute, ReversalRequest.because("The dispute was won."));
        List<RunResults.RunResult> results = new ArrayList<>();
        for (Payout payout : store.read(view -> payouts.list(
                        view,
                        new Payouts.Criteria(null, Payout.State.PROCESSING, run),
                        ListFilter.NONE,
                        Paging.first(Paging.MAX_LIMIT)))
                .data()) {
            if (!payout.payee().equals(DemoSales.SELLERS.get(4))) {
                results.add(RunResults.RunResult.of(
                        payout.id(),
                        PayoutOutcome.COMPLETED,
                        new PayoutNote("BANK-" + (7000 + payout.id().value()), null, payout.providerKey())));
            } else if (!last) {
                results.add(RunResults.RunResult.of(
                        payout.id(), PayoutOutcome.FAILED, PayoutNote.because("The account is closed.")));
            }
        }
        outcomes.record(call, run, new RunResults(results));
    }

    private static Caller caller(String principal, Scope... scopes) {
        return new Caller(new Name(principal), Set.of(scopes), Set.of());
    }
}
